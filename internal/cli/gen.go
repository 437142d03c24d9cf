package cli

import (
	"errors"
	"io"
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
		job := &tableJob{app: a, out: out, summary: io.Discard}
		return job.finish(cmd.Context(), siteTable(sites, args[0]), nil, out.wrote(words.Counted(len(sites), "site")))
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
	x, y := "x", "y"
	if gen.Geographic(kind) {
		x, y = "lon", "lat"
	}
	fields := []export.Field{
		export.RealField(x, func(i int) float64 { return sites[i].X }),
		export.RealField(y, func(i int) float64 { return sites[i].Y }),
		export.RealField("range", func(i int) float64 { return sites[i].Range }),
	}
	if gen.HasHeights(kind) {
		fields = append(fields, export.RealField("z", func(i int) float64 { return sites[i].Z }))
	}
	return export.NewTable(nil, len(sites), nil, fields...)
}
