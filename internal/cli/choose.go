package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/sitefile"
)

// choiceFlags are the flags that say what to choose.
type choiceFlags struct {
	demandPath, weight string
	demand             *pointFile
	hops, effort       float64
	count              int
	keep               []string
	reverse            bool
	flags              *pflag.FlagSet
}

func addChoiceFlags(cmd *cobra.Command) *choiceFlags {
	flags := cmd.Flags()
	f := &choiceFlags{hops: 1, effort: 1, flags: flags}
	flags.Var(countFlag{&f.count, 0, math.MaxInt32}, "count", "choose the `P` sites that reach the most (default as few as reach all)")
	flags.Var(numberFlag{&f.hops, func(h float64) bool { return h >= 1 && h == math.Trunc(h) }, "use a whole number from 1, or inf"},
		"hops", "a chosen site counts for `H` hops, or inf")
	flags.StringArrayVar(&f.keep, "keep", nil, "the `ID` of a site that is chosen already; repeat the flag, or list more ids after it")
	flags.BoolVar(&f.reverse, "reverse", false, "choose gateways: the sites must reach a chosen one")
	flags.Var(positiveFlag(&f.effort), "effort", "multiply the search's work by this `FACTOR`")
	flags.StringVar(&f.demandPath, "demand", "", "reach the points in this `FILE`, not the sites")
	flags.StringVar(&f.weight, "weight", "", "the `COLUMN` of the demand that says how much each point counts")
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if err := f.check(args); err != nil {
			return usageError(cmd, err)
		}
		if len(f.keep) > 0 && len(args) > 0 {
			f.keep = append(f.keep, args[1:]...)
			return nil
		}
		return arguments("SITES")(cmd, args)
	}
	return f
}

func (f *choiceFlags) check(args []string) (err error) {
	switch {
	case f.demandPath == "" && f.flags.Changed("demand"):
		return errors.New("--demand needs a file name, or - for standard input")
	case f.demandPath != "" && f.reverse:
		return errors.New("points have no range, so they cannot reach a gateway; leave out --demand or --reverse")
	case f.demandPath == standard && len(args) > 0 && args[0] == standard:
		return errors.New("the sites and the demand cannot both be standard input")
	}
	f.flags.Visit(func(flag *pflag.Flag) {
		if f.demandPath == "" && (flag.Name == "weight" || strings.HasPrefix(flag.Name, "demand-")) {
			err = fmt.Errorf("--%s describes the file of --demand; give that too, which may be the file of sites itself", flag.Name)
		}
	})
	return err
}

// goal returns all of the goal but for what comes from files.
func (f *choiceFlags) goal() earshot.ChoiceGoal {
	goal := earshot.ChoiceGoal{Hops: earshot.AnyHops, Reverse: f.reverse, Effort: f.effort}
	if f.hops <= math.MaxInt32 {
		goal.Hops = int(f.hops)
	}
	if f.flags.Changed("count") {
		goal.Count = &f.count
	}
	return goal
}

// choiceSummary is the document that --summary writes.
type choiceSummary struct {
	Chosen      int     `json:"chosen"`
	Reached     float64 `json:"reached"`
	Demand      float64 `json:"demand"`
	Unreachable float64 `json:"unreachable"`
	Bound       float64 `json:"bound"`
	Optimal     bool    `json:"optimal"`
}

func (a *app) chooseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "choose SITES",
		Short: "Choose few sites that reach all, or a number that reach the most",
		Long: `Write id,added for as few sites as can be found that together reach all the
demand, each with what it adds to those above it. The demand is the sites
themselves, or the points of --demand. With --count, choose that many sites to
reach the most. A proven bound says how far from the best the answer can be.` + sitesHelp,
		Example: `  earshot choose masts.csv -o chosen.geojson
  earshot choose sirens.csv --demand homes.csv --weight people --count 20
  earshot choose sensors.csv --reverse --hops 3 --keep depot`,
	}
	flags := addChoiceFlags(cmd)
	out := addTableFlags(cmd, export.Points, true)
	summaryPath := cmd.Flags().String("summary", "", "write the counts and the bound to this `FILE`, as JSON")
	sites := a.addSiteFlags(cmd)
	flags.demand = addPointFileFlags(cmd, "demand")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return a.choose(cmd.Context(), args[0], sites, flags, out, *summaryPath)
	}
	return cmd
}

func (a *app) choose(ctx context.Context, path string, sites *sitefile.Options, f *choiceFlags, out *tableOutput, summaryPath string) (err error) {
	var demand input
	if f.demandPath != "" {
		if demand, err = a.openInput(f.demandPath); err != nil {
			return err
		}
		defer demand.Close()
	}
	goal := f.goal()
	net, keep, err := a.loadWithIDs(ctx, path, sites, out, f.keep...)
	if err != nil {
		return err
	}
	goal.Keep = keep
	summaryOut := io.Discard
	if summaryPath != "" {
		if summaryOut, err = a.createOutput(summaryPath); err != nil {
			return err
		}
	}
	if f.demandPath != "" {
		points, err := a.readPoints(ctx, demand, f.demand, f.weight, net)
		if err != nil {
			return err
		}
		goal.Demand, goal.Weights = append([]earshot.Point{}, points.Points...), points.Weights // never nil
	}
	c, err := net.Choose(ctx, goal, a.options("Choosing")...)
	if err != nil {
		return err
	}
	if err := a.writeTable(ctx, out, export.ChoiceTable(net.Graph, c, f.weight != "", net.ids)); err != nil {
		return err
	}
	if err := writeJSON(summaryOut, choiceSummary{len(c.Sites), c.Reached, c.Demand, c.Unreachable, c.Bound, c.Optimal}); err != nil {
		return err
	}
	if err := a.commitOutputs(); err != nil {
		return err
	}
	a.note("%s", describeChoice(c, goal))
	return nil
}

func describeChoice(c *earshot.Choice, goal earshot.ChoiceGoal) string {
	amount := func(v float64) string {
		if v == math.Trunc(v) && v < 1e15 {
			return words.Count(int64(v))
		}
		return decimal.Format(v)
	}
	of := amount(c.Demand) + " in weight"
	if goal.Demand == nil {
		of = words.Counted(int(c.Demand), "site")
	} else if goal.Weights == nil {
		of = words.Counted(int(c.Demand), "point")
	}
	text := fmt.Sprintf("Chose %s, to serve %s of %s.", words.Counted(len(c.Sites), "site"), amount(c.Reached), of)
	if c.Unreachable > 0 {
		text += " No site reaches " + amount(c.Unreachable) + "."
	}
	switch {
	case c.Optimal:
		return text + " That is optimal."
	case goal.Count == nil:
		return text + " No choice has fewer than " + amount(c.Bound) + "; a higher --effort may narrow the gap."
	}
	return text + " No choice serves more than " + amount(c.Bound) + "; a higher --effort may narrow the gap."
}
