package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/sitefile"
)

type leastRangeJob struct {
	*app
	*sourceFlags
	to           string
	share        float64
	common, json bool
	sites        *sitefile.Options
}

func (a *app) leastRangeCommand() *cobra.Command {
	job := &leastRangeJob{app: a, share: 1}
	cmd := &cobra.Command{
		Use:   "least-range SITES [--from ID... [--to ID]]",
		Short: "Find how much range is enough",
		Long: `Print the least --range-scale at which all sites form one strong component or,
with --from, at which the sources reach every site. With --common, print the
least --fixed-range instead. The number is exact: given back to that flag it
meets the goal, and no smaller one does. If none can, the exit code is 1.` + sitesHelp,
		Example: `  earshot least-range towers.csv --from 17 --share 0.95
  earshot least-range sensors.csv --common --json`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := job.checkFlags(cmd); err != nil {
				return usageError(cmd, err)
			}
			return job.run(cmd.Context(), args[0])
		},
	}
	job.sourceFlags = addSourceFlags(cmd)
	cmd.Flags().Var(idFlag{&job.to}, "to", "only the site with this `ID` must be reached")
	cmd.Flags().Var(numberFlag{&job.share, func(n float64) bool { return n > 0 && n <= 1 }, "use a number above 0 and at most 1, such as 0.95"},
		"share", "this `PART` of the sites is enough, such as 0.95")
	cmd.Flags().BoolVar(&job.common, "common", false, "find one range for every site; the file needs no ranges")
	cmd.Flags().BoolVar(&job.json, "json", false, "print JSON, with the link that decides")
	job.sites = a.addSiteFlags(cmd)
	return cmd
}

func (j *leastRangeJob) checkFlags(cmd *cobra.Command) error {
	given := cmd.Flags().Changed
	switch {
	case given("to") && (len(j.from) == 0 || j.to == ""):
		return errors.New("--to needs an id, and a site to start from, such as --from 0 --to 7")
	case given("to") && given("share"):
		return errors.New("--to and --share are different goals; give one of them")
	case j.common && (given("fixed-range") || given("range")):
		return errors.New("--common finds the range itself, so leave out --fixed-range and --range")
	case j.common && j.sites.RangeScale == 0:
		return errors.New("--range-scale 0 leaves no range to find; leave it out")
	case j.common && given("range-unit") && field.Unit(j.sites.RangeUnit) == "" && j.sites.RangeUnit != "none":
		return fmt.Errorf("--range-unit %q is not a unit; use m, km, mi, nmi or ft", j.sites.RangeUnit)
	}
	return nil
}

func (j *leastRangeJob) run(ctx context.Context, path string) error {
	in, err := j.openInput(path)
	if err != nil {
		return err
	}
	defer in.Close()
	w, err := j.createOutput(standard)
	if err != nil {
		return err
	}
	if j.rangesUnread = j.common; !j.common && j.sites.RangeScale != 1 {
		j.note("The answer takes the place of --range-scale %s.", decimal.Format(j.sites.RangeScale))
		j.sites.RangeScale = 1
	}
	net, err := j.load(ctx, in, *j.sites)
	if err != nil {
		return err
	}
	goal, err := j.goal(net)
	if err != nil {
		return err
	}
	least, err := net.LeastRange(ctx, goal, j.options("Searching")...)
	if e, ok := errors.AsType[*earshot.NoRangeError](err); ok && j.common {
		return failure{fmt.Errorf("no common range meets the goal: the site %q keeps the range that --with gave it; give it more, or add it as --with X,Y", net.ids.At(e.Site))}
	} else if ok {
		return failure{fmt.Errorf("no scale meets the goal: the site %q has a range of 0; give it one, leave it out with --without, or use --share or --common", net.ids.At(e.Site))}
	} else if err != nil {
		return err
	}
	if j.common {
		least.Value = j.asFixedRange(least.Value)
		if err := geom.CheckRange(least.Value); err != nil {
			return fmt.Errorf("the goal is first met at %g, but that %w; change --range-scale or --range-unit", least.Value, err)
		}
	}
	return j.report(w, net, least)
}

func (j *leastRangeJob) goal(net *network) (earshot.RangeGoal, error) {
	goal := earshot.RangeGoal{Reverse: j.reverse, Share: j.share, Common: j.common}
	for _, id := range j.from {
		site, err := net.siteWithID(id)
		if err != nil {
			return goal, err
		}
		goal.From = append(goal.From, site)
	}
	if j.to != "" {
		site, err := net.siteWithID(j.to)
		if err != nil {
			return goal, err
		}
		goal.To = []int{site}
	}
	for i, added := range j.whatIf.with {
		if j.common && added.reach != nil { // --fixed-range leaves it alone too
			goal.Keep = append(goal.Keep, net.Len()-len(j.whatIf.with)+i)
		}
	}
	return goal, nil
}

// asFixedRange returns the least --fixed-range that gives a range, under --range-unit and --range-scale.
func (j *leastRangeJob) asFixedRange(reach float64) float64 {
	lo, hi := uint64(0), math.Float64bits(math.MaxFloat64) // floats rank as their bits do
	for lo < hi {
		mid := lo + (hi-lo)/2
		if geom.Product(j.convert(length{math.Float64frombits(mid), field.Unit(j.sites.RangeUnit)}), j.sites.RangeScale) >= reach {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	return math.Float64frombits(lo)
}

func (j *leastRangeJob) report(w io.Writer, net *network, least earshot.LeastRange) (err error) {
	answer := struct {
		Value  float64  `json:"value"`
		Source *string  `json:"source"`
		Target *string  `json:"target"`
		Length *float64 `json:"length"`
	}{Value: least.Value}
	if least.Value == 0 {
		j.note("The goal is met whatever the ranges are.")
	} else {
		answer.Source, answer.Target, answer.Length = new(net.ids.At(least.Source)), new(net.ids.At(least.Target)), &least.Length
		j.note("The link %s decides, at a length of %s.", pair(net.ids, least.Source, least.Target), j.withUnit(net.Graph, least.Length))
	}
	if j.clearProgress(); j.json {
		return writeJSON(w, answer)
	}
	_, err = fmt.Fprintln(w, decimal.Format(least.Value))
	return err
}
