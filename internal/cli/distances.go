package cli

import (
	"context"
	"errors"
	"math"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/sitefile"
)

type distancesJob struct {
	*app
	from    string
	stretch float64
	out     *tableOutput
	sites   *sitefile.Options
}

func (a *app) distancesCommand() *cobra.Command {
	job := &distancesJob{app: a, stretch: defaultStretch}
	cmd := &cobra.Command{
		Use:   "distances SITES --from ID",
		Short: "Measure the paths from one site to all, through a spanner",
		Long: `Write id,distance,parent for each site reached, in input order. The paths follow
a spanner's edges, so each is at most T times as long as the shortest. For the
exact distance to one site, use route --by distance.` + sitesHelp,
		Example: `  earshot distances towers.csv --from 17 -t 1.1`,
		Args:    arguments("SITES"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if job.from == "" {
				return usageError(cmd, errors.New("give the id of the site to start from, such as --from 0"))
			}
			return job.run(cmd.Context(), args[0])
		},
	}
	cmd.Flags().Var(idFlag{&job.from}, "from", "the `ID` of the source")
	cmd.Flags().VarP(stretchFlag(&job.stretch), "stretch", "t", "the stretch `T`: above 1, or inf")
	job.out = addTableFlags(cmd, export.Tree, true)
	job.sites = a.addSiteFlags(cmd)
	return cmd
}

func (j *distancesJob) run(ctx context.Context, path string) error {
	net, source, err := j.loadWithIDs(ctx, path, j.sites, j.out, j.from)
	if err != nil {
		return err
	}
	spanner, err := net.Spanner(ctx, j.stretch, earshot.WithThreads(j.threads), earshot.WithProgress(j.progress("Building")))
	if err != nil {
		return err
	}
	distances, err := spanner.Distances(ctx, source[0])
	if err != nil {
		return err
	}
	if err := j.finishTable(ctx, j.out, export.DistanceTable(net.Graph, distances, net.ids)); err != nil {
		return err
	}
	reached := 0
	for p := range net.Len() {
		if !math.IsInf(distances.To(p), 1) {
			reached++
		}
	}
	j.note("Found %s of %s, by paths with stretch at most %s.", words.Count(reached), words.Counted(net.Len(), "site"), formatStretch(j.stretch))
	return nil
}
