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
		Long: "Write N generated sites as x,y,range, or lon,lat,range for globe. The same\nflags give the same sites.\n\nKIND is one of:\n  " +
			strings.Join(gen.Kinds(), ", "),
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
		if err := a.writeTable(cmd.Context(), out, siteTable(sites, gen.Geographic(args[0]))); err != nil {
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

func siteTable(sites []geom.Site, geographic bool) export.Table {
	x, y := "x", "y"
	if geographic {
		x, y = "lon", "lat"
	}
	return export.Table{
		Columns: []export.Column{{Name: x, Kind: export.Real}, {Name: y, Kind: export.Real}, {Name: "range", Kind: export.Real}},
		Items:   len(sites),
		Fill: func(columns []export.Values, first, end int) {
			for _, s := range sites[first:end] {
				for i, value := range [...]float64{s.X, s.Y, s.Range} {
					columns[i].Reals = append(columns[i].Reals, value)
				}
			}
		},
	}
}
