package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/results/export"
)

func (a *app) areaCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "area SITES",
		Short: "Draw the ground that is covered, or its gaps",
		Long: `Write piece,area and a polygon for each piece of the covered ground, largest first.
On the Earth areas are square metres. With heights, the ground is at height 0.` + sitesHelp,
		Example: `  earshot area sirens.csv -o covered.gpkg
  earshot area sirens.csv --within county.geojson --gaps -o gaps.geojson
  earshot area nodes.csv --from hill --max-hops 3 -o reached.parquet`,
	}
	var q ask.Area
	var path string
	a.addSenderFlags(cmd, &q.Senders)
	cmd.Flags().Var(&onceFlag{text: &path}, "within", "only the ground inside the polygons of this `FILE`")
	cmd.Flags().BoolVar(&q.Gaps, "gaps", false, "write the part of --within that is not covered")
	job := a.addTableJob(cmd, export.Layer, "write the area and the number of pieces to this `FILE`, as JSON")
	within := addSecondFileFlags(cmd, "within")
	within.noun, within.opts.KeepPolygons = "polygon", true
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if err := within.checkPath(cmd.Flags(), path, args); err != nil {
			return usageError(cmd, err)
		}
		if q.Gaps && path == "" {
			return usageError(cmd, errors.New("--gaps needs the polygons to look in, such as --within county.geojson"))
		}
		if err := within.checkGiven(cmd.Flags()); err != nil {
			return usageError(cmd, err)
		}
		var in input
		if path != "" {
			if in, err = a.openInput(path); err != nil {
				return err
			}
			defer in.Close()
		}
		ctx := cmd.Context()
		net, err := job.open(ctx, args[0])
		if err == nil && path != "" {
			q.Within, err = a.readPolygons(ctx, in, within, net)
		}
		if err != nil {
			return err
		}
		n := a.asking(net)
		found, err := q.Ask(ctx, n)
		if err != nil {
			return err
		}
		return job.finish(ctx, found.Table(n), found.Summary, describeArea(found.Summary, q.Gaps, a.unitOf(net.Graph), net.HasHeights()))
	}
	return cmd
}

// readPolygons reads a file in which every row is a polygon.
func (a *app) readPolygons(ctx context.Context, in input, f *secondFile, sites *network) ([]earshot.Polygon, error) {
	rows, err := a.readPoints(ctx, in, f, "", sites)
	if err != nil {
		return nil, err
	}
	polygons := make([]earshot.Polygon, len(rows.Points))
	for row := range polygons {
		if polygons[row] = slices.Collect(rows.Polygons.Rings(row)); polygons[row] == nil {
			return nil, fmt.Errorf("%s: shape %d is a point or a line, which has no area; give --%s only polygons, or pick them with --%[3]s-where", in.name, row+1, f.flag)
		}
	}
	return polygons, nil
}

// largerUnits are those in which a note gives an area of a million or more.
var largerUnits = map[string]string{"m": "km", "ft": "mi", "ftUS": "mi", "yd": "mi"}

func describeArea(s ask.AreaSummary, gaps bool, unit string, heights bool) string {
	text, scale := "Covered", 1.0
	if gaps {
		text = "Not covered"
	}
	if heights {
		text += " at height 0"
	}
	if larger := largerUnits[unit]; larger != "" && (s.Area >= 1e6 || s.Within != nil && *s.Within >= 1e6) {
		side := field.Conversion(larger, unit)
		unit, scale = larger, side*side
	}
	if unit != "" {
		unit = " " + unit + "²"
	}
	size := words.Amount(s.Area/scale) + unit
	if s.Within != nil {
		size = words.ShareIn(min(s.Area, *s.Within)/scale, *s.Within/scale, strings.TrimSpace(unit))
	}
	return fmt.Sprintf("%s: %s, in %s.", text, size, words.Counted(s.Pieces, "piece"))
}
