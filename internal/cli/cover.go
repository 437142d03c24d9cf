package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
)

func (a *app) coverCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cover SITES --point X,Y",
		Short: "List the sites whose range holds a point",
		Long: `Write id,distance for each site whose range holds the point, in input order.
With --minimal, write only its cover set: a few of those sites, such that each of
the others links to one of them.` + sitesHelp,
		Example: `  earshot cover towers.csv --point -77.03,-12.05
  earshot cover towers.csv --point -77.03,-12.05 --minimal`,
		Args: arguments("SITES"),
	}
	var q ask.Cover
	cmd.Flags().Var(&a.point, "point", "the `POINT`, written as the sites are: x,y or lon,lat")
	cmd.Flags().BoolVar(&q.Minimal, "minimal", false, "write only a few sites, such that each of the others links to one of them")
	coverMethodFlag{&q.Method}.addTo(cmd)
	job := a.addTableJob(cmd, export.Layer, "").withColumns(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case a.point.given() == nil:
			return usageError(cmd, errors.New("give the point, such as --point 4.9,52.3"))
		case cmd.Flags().Changed("method") && !q.Minimal:
			return usageError(cmd, errors.New("--method chooses the cover set, so it needs --minimal"))
		}
		q.Point = a.point.Point
		return answer(cmd.Context(), job, args[0], q, func(found ask.CoverAnswer, _ *ask.Network) string {
			return job.out.wrote(words.Counted(len(found.Sites), "covering site"))
		})
	}
	return cmd
}
