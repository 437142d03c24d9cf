package cli

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
)

// statsReport is the document that stats --json writes.
type statsReport struct {
	Sites      int           `json:"sites"`
	Positions  int           `json:"positions"`
	Links      int64         `json:"links"`
	Components int           `json:"components"`
	Largest    int           `json:"largest_component"`
	Geographic bool          `json:"geographic"`
	Ranges     *rangesReport `json:"ranges"` // null without sites, as is the extent
	Extent     *extentReport `json:"extent"`
}

type rangesReport struct {
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	Max    float64 `json:"max"`
}

// extentReport holds two corners, written as the sites are.
type extentReport struct {
	Min []float64 `json:"min"`
	Max []float64 `json:"max"`
}

func (a *app) statsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "stats SITES",
		Short: "Count the sites, links and components, and show ranges and extent",
		Long:  "Count the sites, their distinct positions and their links, without listing the\nlinks. Count the strong components, and show the ranges and the extent." + sitesHelp,
		Example: `  earshot stats towers.csv.gz
  earshot stats towers.csv.gz --range-scale 0.8 --json`,
		Args: arguments("SITES"),
	}
	asJSON := cmd.Flags().Bool("json", false, "write JSON")
	sites := a.addSiteFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in, err := a.openInput(args[0])
		if err != nil {
			return err
		}
		defer in.Close()
		net, err := a.load(cmd.Context(), in, *sites)
		if err != nil {
			return err
		}
		report, err := net.report(cmd.Context(), sites.Z != "", a.options)
		if err != nil {
			return err
		}
		a.clearProgress()
		if *asJSON {
			return writeJSON(cmd.OutOrStdout(), report)
		}
		return report.writeText(cmd.OutOrStdout())
	}
	return cmd
}

// report gathers what stats and the server's /api/stats say. It asks for each step's options.
func (n *network) report(ctx context.Context, heights bool, options func(step string) []earshot.Option) (statsReport, error) {
	stats, err := n.Stats(ctx, options("Counting links")...)
	if err != nil {
		return statsReport{}, err
	}
	components, err := n.Components(ctx, options("Finding components")...)
	if err != nil {
		return statsReport{}, err
	}
	return newStatsReport(stats, components, n.Geographic(), heights), nil
}

func newStatsReport(s earshot.Stats, c *earshot.Components, geographic, heights bool) statsReport {
	report := statsReport{Sites: s.Sites, Positions: s.Positions, Links: s.Links, Components: c.Len(), Largest: c.Size(0), Geographic: geographic}
	corner := func(p earshot.Point) []float64 {
		if heights || s.Min.Z != 0 || s.Max.Z != 0 {
			return []float64{p.X, p.Y, p.Z}
		}
		return []float64{p.X, p.Y}
	}
	if s.Sites > 0 {
		report.Ranges = &rangesReport{s.MinRange, s.MedianRange, s.MaxRange}
		report.Extent = &extentReport{corner(s.Min), corner(s.Max)}
	}
	return report
}

func (r statsReport) writeText(w io.Writer) error {
	var text bytes.Buffer
	line := func(name, value string) { fmt.Fprintf(&text, "%-10s %s\n", name, value) }
	line("sites", words.Count(r.Sites))
	line("positions", words.Count(r.Positions))
	line("links", words.Count(r.Links))
	line("components", words.Count(r.Components))
	if r.Sites > 0 {
		line("largest", words.Counted(r.Largest, "site"))
		axes, unit := []string{"x", "y", "z"}, ""
		if r.Geographic {
			axes, unit = []string{"longitude", "latitude", "height"}, " m"
		}
		line("ranges", fmt.Sprintf("%s to %s%s, median %s%[3]s", decimal.Format(r.Ranges.Min), decimal.Format(r.Ranges.Max), unit, decimal.Format(r.Ranges.Median)))
		for i, low := range r.Extent.Min {
			line(axes[i], decimal.Format(low)+" to "+decimal.Format(r.Extent.Max[i]))
		}
	}
	_, err := text.WriteTo(w)
	return err
}
