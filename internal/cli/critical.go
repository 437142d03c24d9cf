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
component fall outside the largest one that is left. The counts are exact.` + sitesHelp,
		Example: `  earshot critical towers.csv -o critical.geojson
  earshot critical nodes.csv --from hill --max-hops 3 --link-rule two-way
  earshot critical sensors.csv --from north south --reverse`,
	}
	var q ask.Critical
	a.addSourceFlags(cmd, &q.From, &q.Reverse)
	cmd.Flags().Var(limitFlag{&q.MaxHops}, "max-hops", "a site counts as reached only within `N` hops (default no limit)")
	job := a.addTableJob(cmd, export.Layer, "").withColumns(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if q.MaxHops != nil && !q.From.Given() {
			return usageError(cmd, errors.New("--max-hops needs the sites to count from, such as --from 0"))
		}
		return answer(cmd.Context(), job, args[0], q, describeCritical)
	}
	return cmd
}

func describeCritical(found ask.CriticalAnswer, _ *ask.Network) string {
	if len(found.Sites) == 0 {
		return "No site's failure cuts off another."
	}
	return fmt.Sprintf("Found %s; the worst cuts off %s.", words.Counted(len(found.Sites), "critical site"), words.Counted(found.Sites[0].CutOff, "other"))
}
