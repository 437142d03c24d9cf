package cli

import (
	"bytes"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
)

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
		report, err := ask.Stats{Heights: sites.Z != ""}.Ask(cmd.Context(), a.asking(net))
		if err != nil {
			return err
		}
		a.clearProgress()
		if *asJSON {
			return writeJSON(cmd.OutOrStdout(), report)
		}
		return writeStats(cmd.OutOrStdout(), report)
	}
	return cmd
}

func writeStats(w io.Writer, r *ask.StatsSummary) error {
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
