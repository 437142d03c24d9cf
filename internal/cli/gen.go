package cli

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/gen"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

func (a *app) genCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "gen KIND -n N",
		Short: "Generate sites to try things on",
		Long: `Write N generated sites as x,y,range, or lon,lat,range for the kinds on the Earth.
Kinds with heights add a column z, which other commands read with --z z. The same
flags give the same sites.

KIND is one of:` + kindLines(),
		Example: `  earshot gen uniform -n 1000000 --degree 1000 -o sites.csv
  earshot gen globe -n 50000 | earshot stats -`,
		Args:      arguments("KIND"),
		ValidArgs: gen.Kinds(),
	}
	n, degree, seed := 0, 100.0, 1
	cmd.Flags().VarP(countFlag{&n, 0, math.MaxInt32}, "sites", "n", "generate `N` sites (required)")
	cmd.Flags().Var(positiveFlag(&degree), "degree", "aim for a mean of `D` links a site")
	cmd.Flags().Var(countFlag{&seed, 0, math.MaxInt32}, "seed", "the seed `S` of the random numbers")
	out := addTableFlags(cmd, export.Plain, false)
	a.addThreadsFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !cmd.Flags().Changed("sites") {
			return usageError(cmd, errors.New("give the number of sites, such as -n 1000"))
		}
		if err := a.openTable(out); err != nil {
			return err
		}
		if slices.Contains(gen.Kinds(), args[0]) { // otherwise that is the error to give
			if err := memory.Check("generating "+words.Counted(n, "site"), siteBytes*int64(n)); err != nil {
				return err
			}
			memory.Claim(siteBytes * int64(n))
		}
		sites, err := gen.Sites(args[0], n, degree, uint64(seed))
		if err != nil {
			return err
		}
		if err := a.writeTable(cmd.Context(), out, siteTable(sites, args[0])); err != nil {
			return err
		}
		if err := a.commitOutputs(); err != nil {
			return err
		}
		a.note("Wrote %s to %s.", words.Counted(len(sites), "site"), outputName(out.path))
		return nil
	}
	return cmd
}

// kindLines lists the kinds on indented lines that fit a terminal.
func kindLines() string {
	var lines []string
	for kinds := range slices.Chunk(gen.Kinds(), 5) {
		lines = append(lines, "\n  "+strings.Join(kinds, ", "))
	}
	return strings.Join(lines, ",")
}

func siteTable(sites []geom.Site, kind string) export.Table {
	names := []string{"x", "y", "range"}
	if gen.Geographic(kind) {
		names[0], names[1] = "lon", "lat"
	}
	if gen.HasHeights(kind) {
		names = append(names, "z")
	}
	table := export.Table{Items: len(sites), Fill: func(columns []export.Values, first, end int) {
		for _, s := range sites[first:end] {
			values := [...]float64{s.X, s.Y, s.Range, s.Z}
			for i := range names {
				columns[i].Reals = append(columns[i].Reals, values[i])
			}
		}
	}}
	for _, name := range names {
		table.Columns = append(table.Columns, export.Column{Name: name, Kind: export.Real})
	}
	return table
}
