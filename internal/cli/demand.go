package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/sitefile"
)

// demandFlags describe the places that the sites should cover.
type demandFlags struct {
	*secondFile
	path, weight, spacing string
	in                    input
}

// addDemandFlags adds --demand, with some usage, and its flags. If it is given, the file is opened
// before any output, and read along with the sites.
func (a *app) addDemandFlags(cmd *cobra.Command, usage string, more ...func(*pflag.FlagSet, *sitefile.Options)) *demandFlags {
	f, flags := new(demandFlags), cmd.Flags()
	flags.Var(&onceFlag{text: &f.path}, "demand", usage)
	flags.StringVar(&f.weight, "weight", "", "the `COLUMN` of the demand that says how much each point counts")
	flags.StringVar(&f.spacing, "demand-spacing", "", "spread each polygon's weight over points this `LENGTH` apart, such as 100m (default its centroid)")
	f.secondFile = addSecondFileFlags(cmd, "demand", more...)
	beforeRun(cmd, func(cmd *cobra.Command, args []string) (err error) {
		if err := f.check(flags, args); err != nil {
			return usageError(cmd, err)
		}
		if f.given() {
			a.demand = f
			f.in, err = a.openInput(f.path)
		}
		return err
	})
	return f
}

// addIDFlags adds the flags for the demand's ids, where a table has its rows.
func addIDFlags(flags *pflag.FlagSet, opts *sitefile.Options) {
	opts.KeepIDs = true
	flags.StringVar(&opts.ID, "id", "", "the `COLUMN` of ids")
	flags.BoolVar(&opts.RowIDs, "row-ids", false, "number the rows")
}

func (f *demandFlags) given() bool { return f.path != "" }

func (f *demandFlags) check(flags *pflag.FlagSet, args []string) error {
	if err := f.checkPath(flags, f.path, args); err != nil {
		return err
	}
	if spacing, err := field.ParseLength(f.spacing); flags.Changed("demand-spacing") && (err != nil || spacing.Amount == 0) {
		return fmt.Errorf("--demand-spacing is %q; use a length above 0, such as 100m", f.spacing)
	}
	return f.checkGiven(flags, "weight")
}

// readDemand gives net the demand of the flags, if there is any.
func (a *app) readDemand(ctx context.Context, net *network) error {
	f := a.demand
	if f == nil {
		return nil
	}
	defer f.in.Close()
	f.opts.KeepPolygons = f.opts.KeepPolygons || f.spacing != ""
	rows, err := a.readPoints(ctx, f.in, f.secondFile, f.weight, net)
	if err != nil {
		return err
	}
	if rows.Layout.Z == "" && net.HasHeights() {
		a.note("The sites have heights, and the demand lies at 0; --demand-z names a column of its own.")
	}
	spacing, _ := field.ParseLength(f.spacing) // it is checked, or else empty
	if net.demand, err = ask.NewDemand(rows, spacing.In(cmp.Or(a.unit, rows.Layout.CoordinateUnit))); err != nil {
		return fmt.Errorf("--demand-spacing: %w", err)
	}
	if f.spacing != "" {
		a.note("Spread the demand over %s.", words.Counted(len(net.demand.Points), "point"))
	} else if n := countPolygons(rows); n > 0 { // the reader notes only those that it does not keep
		a.note("%s: took the centroid of %s.", f.in.name, words.Counted(n, "polygon"))
	}
	return nil
}

// countPolygons returns the number of rows whose polygons were kept.
func countPolygons(rows *sitefile.Points) (count int) {
	if rows.Polygons == nil {
		return 0
	}
	for row := range rows.Points {
		for range rows.Polygons.Rings(row) {
			count++
			break
		}
	}
	return count
}

// addSenderFlags adds --from and --max-hops, for a question in which all sites cover unless they are given.
func (a *app) addSenderFlags(cmd *cobra.Command, s *ask.Senders) {
	cmd.Flags().StringArrayVar(&s.From.IDs, "from", nil, "only the site with this `ID` and the relays that it reaches count; repeat the flag, or list more ids after it")
	a.addSetFlag(cmd, "from-where", &s.From, "start from")
	cmd.Flags().Var(limitFlag{&s.MaxHops}, "max-hops", "a place must be within `N` hops of a source, the last hop to it included (default no limit)")
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if s.MaxHops != nil && !s.From.Given() {
			return usageError(cmd, errHopsWithoutSources)
		}
		return sitesAndIDs(&s.From)(cmd, args)
	}
}

var errHopsWithoutSources = errors.New("--max-hops needs the sites to count from, such as --from 0")
