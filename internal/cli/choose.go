package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
)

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
	q, flags := ask.Choose{Goal: earshot.ChoiceGoal{Hops: 1, Effort: 1}}, cmd.Flags()
	flags.Var(limitFlag{&q.Goal.Count}, "count", "choose the `P` sites that reach the most (default as few as reach all)")
	flags.Var(hopsFlag{&q.Goal.Hops}, "hops", "a chosen site counts for `H` hops, or inf")
	flags.StringArrayVar(&q.Keep.IDs, "keep", nil, "the `ID` of a site that is chosen already; repeat the flag, or list more ids after it")
	a.addSetFlag(cmd, "keep-where", &q.Keep, "keep")
	flags.BoolVar(&q.Goal.Reverse, "reverse", false, "choose gateways: the sites must reach a chosen one")
	flags.Var(positiveFlag(&q.Goal.Effort), "effort", "multiply the search's work by this `FACTOR`")
	job := a.addTableJob(cmd, export.Layer, "write the counts and the bound to this `FILE`, as JSON").withColumns(cmd)
	demand := a.addDemandFlags(cmd, "reach the points or polygons in this `FILE`, not the sites")
	cmd.Args = sitesAndIDs(&q.Keep)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		q.ForDemand = demand.given()
		if q.ForDemand && q.Goal.Reverse {
			return usageError(cmd, errors.New("points have no range, so they cannot reach a gateway; leave out --demand or --reverse"))
		}
		return answerWithSummary(cmd.Context(), job, args[0], q, func(found *ask.ChooseAnswer, n *ask.Network) (ask.ChooseSummary, string) {
			return found.Summary, describeChoice(found.Summary, q.Goal.Count != nil, n.Demand)
		})
	}
	return cmd
}

// weightRounding is the most that the search adds to a weight with many digits, as a part of all the demand.
const weightRounding = 0x1p-43

func describeChoice(c ask.ChooseSummary, counted bool, demand *ask.Demand) string {
	of, points := words.Counted(int(c.Demand), "site"), 0
	if demand != nil {
		of, points = words.Counted(int(c.Demand), "point"), len(demand.Points)
		if demand.Weights != nil {
			of = words.Amount(c.Demand) + " in weight"
		}
	}
	text := fmt.Sprintf("Chose %s, to serve %s of %s.", words.Counted(c.Chosen, "site"), words.Amount(c.Reached), of)
	if c.Unreachable > 0 {
		text += " No site reaches " + words.Amount(c.Unreachable) + "."
	}
	switch {
	case c.Optimal:
		return text + " That is optimal."
	case !counted:
		return text + " No choice has fewer than " + words.Amount(c.Bound) + "; a higher --effort may narrow the gap."
	case c.Bound-c.Reached <= float64(points)*c.Demand*weightRounding:
		return text + " That is optimal, but for the last digits of the weights."
	}
	return text + " No choice serves more than " + words.Amount(c.Bound) + "; a higher --effort may narrow the gap."
}
