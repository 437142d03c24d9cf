package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/sitefile"
)

type leastRangeJob struct {
	*app
	ask.LeastRange
	json  bool
	sites *sitefile.Options
}

func (a *app) leastRangeCommand() *cobra.Command {
	job := &leastRangeJob{app: a, LeastRange: ask.LeastRange{Share: 1}}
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
	a.addSourceFlags(cmd, &job.From, &job.Reverse)
	cmd.Flags().Var(idFlag{&job.To}, "to", "only the site with this `ID` must be reached")
	cmd.Flags().Var(numberFlag{&job.Share, func(n float64) bool { return n > 0 && n <= 1 }, "use a number above 0 and at most 1, such as 0.95"},
		"share", "this `PART` of the sites is enough, such as 0.95")
	cmd.Flags().BoolVar(&job.Common, "common", false, "find one range for every site; the file needs no ranges")
	cmd.Flags().BoolVar(&job.json, "json", false, "print JSON, with the link that decides")
	job.sites = a.addSiteFlags(cmd)
	return cmd
}

func (j *leastRangeJob) checkFlags(cmd *cobra.Command) error {
	given := cmd.Flags().Changed
	switch {
	case given("to") && (!j.From.Given() || !j.To.Given()):
		return errors.New("--to needs an id, and a site to start from, such as --from 0 --to 7")
	case given("to") && given("share"):
		return errors.New("--to and --share are different goals; give one of them")
	case j.Common && given("range-for"):
		return errors.New("--common finds one range for every site, so leave out --range-for")
	case j.Common && (given("fixed-range") || given("range")):
		return errors.New("--common finds the range itself, so leave out --fixed-range and --range")
	case j.Common && j.sites.RangeScale == 0:
		return errors.New("--range-scale 0 leaves no range to find; leave it out")
	case j.Common && given("range-unit") && field.Unit(j.sites.RangeUnit) == "" && j.sites.RangeUnit != "none":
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
	if j.rangesUnread = j.Common; !j.Common && j.sites.RangeScale != 1 {
		j.note("The answer takes the place of --range-scale %s.", decimal.Format(j.sites.RangeScale))
		j.sites.RangeScale = 1
	}
	net, err := j.load(ctx, in, *j.sites)
	if err != nil {
		return err
	}
	for i, added := range j.whatIf.with {
		if j.Common && added.reach != nil { // --fixed-range leaves it alone too
			j.Keep.Numbers = append(j.Keep.Numbers, net.Len()-len(j.whatIf.with)+i)
		}
	}
	j.Factors = []float64{field.Length{Amount: 1, Unit: field.Unit(j.sites.RangeUnit)}.In(j.unit), j.sites.RangeScale}
	n := j.asking(net)
	least, err := j.Ask(ctx, n)
	if e, ok := errors.AsType[*earshot.NoRangeError](err); ok && j.Common {
		return failure{fmt.Errorf("no common range meets the goal: the site %q keeps the range that --with gave it; give it more, or add it as --with X,Y", net.ids.At(e.Site))}
	} else if ok {
		return failure{fmt.Errorf("no scale meets the goal: the site %q has a range of 0; give it one, leave it out with --without, or use --share or --common", net.ids.At(e.Site))}
	} else if err != nil {
		return err
	}
	if err := geom.CheckRange(least.Value); j.Common && err != nil {
		return fmt.Errorf("the goal is first met at %g, but that %w; change --range-scale or --range-unit", least.Value, err)
	}
	if least.Value == 0 {
		j.note("The goal is met whatever the ranges are.")
	} else {
		j.note("The link %s decides, at a length of %s.", pair(net.ids, least.Source, least.Target), j.withUnit(net.Graph, least.Length))
	}
	j.clearProgress()
	if j.json {
		return writeJSON(w, least.Summary(n))
	}
	_, err = fmt.Fprintln(w, decimal.Format(least.Value))
	return err
}
