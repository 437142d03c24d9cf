package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/sitefile"
)

// A pointFile is a second input, of places without ranges. It has the flags of the
// sites under the name of its own: --demand-x and so on for --demand.
type pointFile struct {
	flag     string
	opts     sitefile.Options
	borrowed *pflag.FlagSet // under their names for the sites
}

func addPointFileFlags(cmd *cobra.Command, flag string) *pointFile {
	f := &pointFile{flag: flag, borrowed: new(pflag.FlagSet)}
	addPositionFlags(f.borrowed, &f.opts)
	addFileFlags(f.borrowed, &f.opts)
	f.borrowed.VisitAll(func(original *pflag.Flag) {
		own := *original
		own.Name, own.Usage = flag+"-"+original.Name, "as --"+original.Name+", for the "+flag
		if value, _ := pflag.UnquoteUsage(original); value != "" {
			own.Usage = "the `" + value + "` of --" + original.Name + ", for the " + flag
		}
		cmd.Flags().AddFlag(&own)
	})
	completeReadFlags(cmd, flag+"-")
	return f
}

// spell gives a message of the reader this file's flags.
func (f *pointFile) spell(m sitefile.Message) string {
	return m.Spell(func(option string) string {
		if f.borrowed.Lookup(option) == nil {
			return option
		}
		return f.flag + "-" + option
	})
}

// readPoints reads the points of in, says what it read, and checks that they lie in the same space as the sites.
func (a *app) readPoints(ctx context.Context, in input, f *pointFile, weight string, sites *network) (*sitefile.Points, error) {
	opts, show := f.opts, a.progress("Reading points")
	opts.Threads, opts.Progress = a.threads, func(points int) { show(points, 0) }
	file, err := sitefile.ReadPoints(ctx, in.File, in.name, weight, opts)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	} else if e, ok := errors.AsType[*sitefile.Error](err); ok {
		return nil, errors.New(f.spell(e.Message))
	} else if err != nil {
		return nil, err
	}
	place, parts := describePosition(file.Layout)
	if weight != "" {
		parts = append(parts, "weight = "+file.Layout.Range)
	}
	a.note("Read %s %s: %s.", words.Counted(len(file.Points), "point"), place, strings.Join(parts, ", "))
	a.showMessages(file.Messages, f.spell)
	differ := func(a, b string) bool { return a != "" && b != "" && a != b }
	switch l := file.Layout; {
	case sites.Geographic() && !l.Geographic:
		return nil, fmt.Errorf("%s: the points are on a plane, but the sites on the Earth; use --%s-crs lonlat if x and y are degrees, or --%[2]s-crs EPSG:3857 for Web Mercator, or convert them", in.name, f.flag)
	case !sites.Geographic() && l.Geographic:
		return nil, fmt.Errorf("%s: the points are on the Earth, but the sites on a plane; convert one file to the coordinates of the other", in.name)
	case differ(l.CRS, a.crs) || differ(l.CoordinateUnit, a.unit):
		return nil, fmt.Errorf("%s: the points have another coordinate system or unit than the sites; convert one file to the coordinates of the other", in.name)
	}
	return file, nil
}
