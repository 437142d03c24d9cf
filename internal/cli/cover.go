package cli

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/sitefile"
)

type coverJob struct {
	*app
	point   pointFlag
	minimal bool
	method  coverMethodFlag
	out     *tableOutput
	sites   *sitefile.Options
}

func (a *app) coverCommand() *cobra.Command {
	job := &coverJob{app: a}
	cmd := &cobra.Command{
		Use:   "cover SITES --point X,Y",
		Short: "List the sites whose range holds a point",
		Long: `Write id,distance for each site whose range holds the point, in input order.
With --minimal, write only its cover set: a few of those sites, such that each of
the others links to one of them.` + sitesHelp,
		Example: `  earshot cover towers.csv --point -77.03,-12.05
  earshot cover towers.csv --point -77.03,-12.05 --minimal`,
		Args: arguments("SITES"),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case job.point.text == "":
				return usageError(cmd, errors.New("give the point, such as --point 4.9,52.3"))
			case cmd.Flags().Changed("method") && !job.minimal:
				return usageError(cmd, errors.New("--method chooses the cover set, so it needs --minimal"))
			}
			return job.run(cmd.Context(), args[0])
		},
	}
	cmd.Flags().Var(&job.point, "point", "the `POINT`, written as the sites are: x,y or lon,lat")
	cmd.Flags().BoolVar(&job.minimal, "minimal", false, "write only a few sites, such that each of the others links to one of them")
	job.method.addTo(cmd)
	job.out = addTableFlags(cmd, export.Points, true)
	job.sites = a.addSiteFlags(cmd)
	return cmd
}

func (j *coverJob) run(ctx context.Context, path string) error {
	net, _, err := j.loadWithIDs(ctx, path, j.sites, j.out)
	if err != nil {
		return err
	}
	if err := j.point.check(net.Graph); err != nil {
		return err
	}
	var sites []int
	if j.minimal {
		cover, err := net.Cover(ctx, j.method.options(j.app)...)
		if err != nil {
			return err
		}
		sites = cover.Set(j.point.Point)
	} else {
		sites = slices.Sorted(net.Covering(j.point.Point))
	}
	if err := j.finishTable(ctx, j.out, export.CoverTable(net.Graph, sites, j.point.Point, net.ids)); err != nil {
		return err
	}
	j.note("Wrote %s to %s.", words.Counted(len(sites), "covering site"), outputName(j.out.path))
	return nil
}
