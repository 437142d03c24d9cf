package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// addSourceFlags adds --from and --reverse to a command that also works without them. It
// takes the arguments after SITES as more sources.
func (a *app) addSourceFlags(cmd *cobra.Command, from *ask.Sites, reverse *bool) {
	cmd.Flags().StringArrayVar(&from.IDs, "from", nil, "the `ID` of a source; repeat the flag, or list more ids after it")
	a.addSetFlag(cmd, "from-where", from, "start from")
	cmd.Flags().BoolVar(reverse, "reverse", false, "the sites must reach a source, not be reached by one")
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if *reverse && !from.Given() {
			return usageError(cmd, errors.New("--reverse needs the sites to reach, such as --from 0"))
		}
		return sitesAndIDs(from)(cmd, args)
	}
}

func (a *app) criticalCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "critical SITES [--from ID...]",
		Short: "Find the sites whose failure cuts off others",
		Long: `Write id,cut_off for each site whose failure cuts off others, the worst first.
With --from, cut_off is how many other sites the sources no longer reach; a
source can fail too. Without it, cut_off is how many other sites of its strong
component fall outside the largest one that is left. The counts are exact.
With --demand, cut_off is the demand that loses its cover.` + sitesHelp,
		Example: `  earshot critical towers.csv -o critical.geojson
  earshot critical nodes.csv --from hill --max-hops 3 --link-rule two-way
  earshot critical sensors.csv --from north south --reverse`,
	}
	var q ask.Critical
	a.addSourceFlags(cmd, &q.From, &q.Reverse)
	cmd.Flags().Var(limitFlag{&q.MaxHops}, "max-hops", "a site counts as reached only within `N` hops (default no limit)")
	job := a.addTableJob(cmd, export.Layer, "").withColumns(cmd)
	demand := a.addDemandFlags(cmd, "count the points or polygons in this `FILE` that lose their cover, not the sites")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if q.MaxHops != nil && !q.From.Given() {
			return usageError(cmd, errHopsWithoutSources)
		}
		q.ForDemand = demand.given()
		if q.ForDemand && q.Reverse {
			return usageError(cmd, errors.New("points have no range, so they cannot reach a source; leave out --demand or --reverse"))
		}
		return answer(cmd.Context(), job, args[0], q, describeCritical)
	}
	return cmd
}

func describeCritical(found ask.CriticalAnswer, n *ask.Network) string {
	critical := words.Counted(len(found.Sites), "critical site")
	switch {
	case len(found.Sites) == 0 && n.Demand != nil:
		return "No site's failure leaves any demand without its cover."
	case len(found.Sites) == 0:
		return "No site's failure cuts off another."
	case n.Demand != nil:
		return fmt.Sprintf("Found %s; without the worst, %q, a demand of %s loses its cover.", critical, n.ID(found.Sites[0].Site), words.Amount(found.Sites[0].CutOff))
	}
	return fmt.Sprintf("Found %s; the worst cuts off %s.", critical, words.Counted(int(found.Sites[0].CutOff), "other"))
}
