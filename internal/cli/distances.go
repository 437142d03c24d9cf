package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
)

func (a *app) distancesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "distances SITES --from ID",
		Short: "Measure the paths from one site to all, through a spanner",
		Long: `Write id,distance,parent for each site reached, in input order. The paths follow
a spanner's edges, so each is at most T times as long as the shortest. For the
exact distance to one site, use route --by distance.` + sitesHelp,
		Example: `  earshot distances towers.csv --from 17 -t 1.1`,
		Args:    arguments("SITES"),
	}
	q := ask.Distances{Through: ask.Spanner{Stretch: ask.DefaultStretch}}
	cmd.Flags().Var(idFlag{&q.From}, "from", "the `ID` of the source")
	cmd.Flags().VarP(stretchFlag(&q.Through.Stretch), "stretch", "t", "the stretch `T`: above 1, or inf")
	job := a.addTableJob(cmd, export.Network, "").withColumns(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !q.From.Given() {
			return usageError(cmd, errors.New("give the id of the site to start from, such as --from 0"))
		}
		return answer(cmd.Context(), job, args[0], q, func(found ask.DistancesAnswer, n *ask.Network) string {
			return fmt.Sprintf("Found %s of %s, by paths with stretch at most %s.",
				words.Count(found.Len()), words.Counted(n.Len(), "site"), formatStretch(q.Through.Stretch))
		})
	}
	return cmd
}
