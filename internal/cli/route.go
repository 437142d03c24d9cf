package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
)

func (a *app) routeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "route SITES --from ID (--to ID | --point X,Y)",
		Short: "Find a best path from one site to another, or to a point",
		Long: `Write id,distance for each site along a path with the fewest hops or the least
length. The path is exact among all links, and the distance is measured along it
from the start. If there is no path, exit with 1.

A route to a point goes by hops. It ends at the nearest of the first sites reached
whose range holds the point.` + sitesHelp,
		Example: `  earshot route towers.csv --from 17 --to 4021 --by distance
  earshot route towers.csv --from 17 --point -77.03,-12.05`,
		Args: arguments("SITES"),
	}
	var q ask.Route
	cmd.Flags().Var(idFlag{&q.From}, "from", "the `ID` of the start")
	cmd.Flags().Var(idFlag{&q.To}, "to", "the `ID` of the end")
	cmd.Flags().Var(&a.point, "point", "a `POINT` as the end, written as the sites are: x,y or lon,lat")
	by := cmd.Flags().String("by", "hops", "the `MEASURE` to make least: hops or distance")
	completeWith(cmd, "by", "hops", "distance")
	job := a.addTableJob(cmd, export.Layer, "").withColumns(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		q.Point, q.ByDistance = a.point.given(), *by == "distance"
		switch {
		case q.To.Given() && q.Point != nil:
			return usageError(cmd, errors.New("a route has one end; give --to or --point"))
		case !q.From.Given() || !q.To.Given() && q.Point == nil:
			return usageError(cmd, errors.New("give the ids of both ends, such as --from 0 --to 5"))
		case *by != "hops" && *by != "distance":
			return fmt.Errorf("cannot route by %q; --by takes hops or distance", *by)
		case q.ByDistance && q.Point != nil:
			return usageError(cmd, errors.New("a route to a point goes by hops; give --to for a route by distance"))
		}
		return job.route(cmd.Context(), args[0], q)
	}
	return cmd
}

func (j *tableJob) route(ctx context.Context, path string, q ask.Route) error {
	net, err := j.open(ctx, path)
	if err != nil {
		return err
	}
	n := j.asking(net)
	found, err := q.Ask(ctx, n)
	switch s := found.Summary; {
	case err != nil:
		return err
	case s.Reachable:
		return j.finish(ctx, found.Table(n), nil, fmt.Sprintf("The route has %s and length %s.", words.Counted(*s.Hops, "hop"), decimal.Format(*s.Length)))
	case q.Point != nil:
		return failure{fmt.Errorf("there is no route from %q to the point %s", q.From.IDs[0], j.point.text)}
	}
	return failure{fmt.Errorf("there is no route from %q to %q", q.From.IDs[0], q.To.IDs[0])}
}
