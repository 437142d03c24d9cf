package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/sitefile"
)

type routeJob struct {
	*app
	from, to, by string
	out          *tableOutput
	sites        *sitefile.Options
}

func (a *app) routeCommand() *cobra.Command {
	job := &routeJob{app: a}
	cmd := &cobra.Command{
		Use:   "route SITES --from ID --to ID",
		Short: "Find a best path from one site to another",
		Long: `Write id,distance for each site along a path with the fewest hops or the least
length. The path is exact among all links, and the distance is measured along it
from the start. If there is no path, exit with 1.` + sitesHelp,
		Example: `  earshot route towers.csv --from 17 --to 4021 --by distance`,
		Args:    arguments("SITES"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if job.from == "" || job.to == "" {
				return usageError(cmd, errors.New("give the ids of both ends, such as --from 0 --to 5"))
			}
			if job.by != "hops" && job.by != "distance" {
				return fmt.Errorf("cannot route by %q; --by takes hops or distance", job.by)
			}
			return job.run(cmd.Context(), args[0])
		},
	}
	cmd.Flags().Var(idFlag{&job.from}, "from", "the `ID` of the start")
	cmd.Flags().Var(idFlag{&job.to}, "to", "the `ID` of the end")
	cmd.Flags().StringVar(&job.by, "by", "hops", "the `MEASURE` to make least: hops or distance")
	completeWith(cmd, "by", "hops", "distance")
	job.out = addTableFlags(cmd, export.Route, true)
	job.sites = a.addSiteFlags(cmd)
	return cmd
}

func (j *routeJob) run(ctx context.Context, path string) error {
	net, ends, err := j.loadWithIDs(ctx, path, j.sites, j.out, j.from, j.to)
	if err != nil {
		return err
	}
	find := net.RouteByHops
	if j.by == "distance" {
		find = net.RouteByDistance
	}
	route, err := find(ctx, ends[0], ends[1], j.options("Searching")...)
	if err != nil {
		return err
	}
	if route == nil {
		return failure{fmt.Errorf("there is no route %s", pair(net.ids, ends[0], ends[1]))}
	}
	if err := j.finishTable(ctx, j.out, export.RouteTable(net.Graph, route, net.ids)); err != nil {
		return err
	}
	j.note("The route has %s and length %s.", words.Counted(len(route)-1, "hop"), decimal.Format(export.Along(net.Graph, route)[len(route)-1]))
	return nil
}
