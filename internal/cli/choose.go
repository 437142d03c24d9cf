package cli

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
)

type chooseJob struct {
	*tableJob
	ask.Choose
	demandPath, weight string
	demand             *secondFile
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
	job, flags := &chooseJob{Choose: ask.Choose{Goal: earshot.ChoiceGoal{Hops: 1, Effort: 1}}}, cmd.Flags()
	flags.Var(limitFlag{&job.Goal.Count}, "count", "choose the `P` sites that reach the most (default as few as reach all)")
	flags.Var(hopsFlag{&job.Goal.Hops}, "hops", "a chosen site counts for `H` hops, or inf")
	flags.StringArrayVar(&job.Keep.IDs, "keep", nil, "the `ID` of a site that is chosen already; repeat the flag, or list more ids after it")
	a.addSetFlag(cmd, "keep-where", &job.Keep, "keep")
	flags.BoolVar(&job.Goal.Reverse, "reverse", false, "choose gateways: the sites must reach a chosen one")
	flags.Var(positiveFlag(&job.Goal.Effort), "effort", "multiply the search's work by this `FACTOR`")
	flags.Var(&onceFlag{text: &job.demandPath}, "demand", "reach the points in this `FILE`, not the sites")
	flags.StringVar(&job.weight, "weight", "", "the `COLUMN` of the demand that says how much each point counts")
	job.tableJob = a.addTableJob(cmd, export.Layer, "write the counts and the bound to this `FILE`, as JSON").withColumns(cmd)
	job.demand = addSecondFileFlags(cmd, "demand")
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if err := job.check(flags, args); err != nil {
			return usageError(cmd, err)
		}
		return sitesAndIDs(&job.Keep)(cmd, args)
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return job.run(cmd.Context(), args[0]) }
	return cmd
}

func (j *chooseJob) check(flags *pflag.FlagSet, args []string) error {
	switch {
	case j.demandPath == "" && flags.Changed("demand"):
		return errors.New("--demand needs a file name, or - for standard input")
	case j.demandPath != "" && j.Goal.Reverse:
		return errors.New("points have no range, so they cannot reach a gateway; leave out --demand or --reverse")
	case j.demandPath == standard && len(args) > 0 && args[0] == standard:
		return errors.New("the sites and the demand cannot both be standard input")
	}
	return j.demand.checkGiven(flags, "weight")
}

func (j *chooseJob) run(ctx context.Context, path string) (err error) {
	var demand input
	if j.demandPath != "" {
		if demand, err = j.openInput(j.demandPath); err != nil {
			return err
		}
		defer demand.Close()
	}
	net, err := j.open(ctx, path)
	if err != nil {
		return err
	}
	if j.demandPath != "" {
		points, err := j.readPoints(ctx, demand, j.demand, j.weight, net)
		if err != nil {
			return err
		}
		j.Goal.Demand, j.Goal.Weights = append([]earshot.Point{}, points.Points...), points.Weights // never nil
	}
	n := j.asking(net)
	found, err := j.Ask(ctx, n)
	if err != nil {
		return err
	}
	return j.finish(ctx, found.Table(n), found.Summary, describeChoice(found.Summary, j.Goal))
}

// weightRounding is the most that the search adds to a weight with many digits, as a part of all the demand.
const weightRounding = 0x1p-43

func describeChoice(c ask.ChooseSummary, goal earshot.ChoiceGoal) string {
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
	text := fmt.Sprintf("Chose %s, to serve %s of %s.", words.Counted(c.Chosen, "site"), amount(c.Reached), of)
	if c.Unreachable > 0 {
		text += " No site reaches " + amount(c.Unreachable) + "."
	}
	switch {
	case c.Optimal:
		return text + " That is optimal."
	case goal.Count == nil:
		return text + " No choice has fewer than " + amount(c.Bound) + "; a higher --effort may narrow the gap."
	case c.Bound-c.Reached <= float64(len(goal.Demand))*c.Demand*weightRounding:
		return text + " That is optimal, but for the last digits of the weights."
	}
	return text + " No choice serves more than " + amount(c.Bound) + "; a higher --effort may narrow the gap."
}
