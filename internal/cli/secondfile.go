package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/sitefile"
)

// A secondFile is an input of points, or of more sites. It has the flags of the
// sites under the name of its own: --demand-x and so on for --demand.
type secondFile struct {
	flag     string
	noun     string // for a row, if that is not a point
	opts     sitefile.Options
	borrowed *pflag.FlagSet // under their names for the sites
}

// addSecondFileFlags adds the flags for the position and the file, and any more.
func addSecondFileFlags(cmd *cobra.Command, flag string, more ...func(*pflag.FlagSet, *sitefile.Options)) *secondFile {
	f := &secondFile{flag: flag, borrowed: new(pflag.FlagSet)}
	addPositionFlags(f.borrowed, &f.opts)
	for _, add := range more {
		add(f.borrowed, &f.opts)
	}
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

// checkPath refuses a path that cannot be read beside the sites, which are the first of args.
func (f *secondFile) checkPath(flags *pflag.FlagSet, path string, args []string) error {
	switch {
	case path == "" && flags.Changed(f.flag):
		return fmt.Errorf("--%s needs a file name, or - for standard input", f.flag)
	case path == standard && len(args) > 0 && args[0] == standard:
		return fmt.Errorf("the sites and --%s cannot both be standard input; put one in a file", f.flag)
	}
	return nil
}

// checkGiven refuses the flags that describe the file, and some others, unless it is given.
func (f *secondFile) checkGiven(flags *pflag.FlagSet, others ...string) (err error) {
	flags.Visit(func(flag *pflag.Flag) {
		if !flags.Changed(f.flag) && (slices.Contains(others, flag.Name) || strings.HasPrefix(flag.Name, f.flag+"-")) {
			err = fmt.Errorf("--%s describes the file of --%s; give that too, which may be the file of sites itself", flag.Name, f.flag)
		}
	})
	return err
}

// explain puts an error in reading the file in terms of its flags.
func (f *secondFile) explain(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	} else if e, ok := errors.AsType[*sitefile.Error](err); ok {
		return errors.New(f.spell(e.Message))
	}
	return err
}

// spell gives a message of the reader this file's flags.
func (f *secondFile) spell(m sitefile.Message) string {
	return m.Spell(func(option string) string {
		if f.borrowed.Lookup(option) == nil {
			return option
		}
		return f.flag + "-" + option
	})
}

// readPoints reads the points of in, says what it read, and checks that they lie in the same space as the sites.
func (a *app) readPoints(ctx context.Context, in input, f *secondFile, weight string, sites *network) (*sitefile.Points, error) {
	opts, show := f.opts, a.progress("Reading points")
	opts.Threads, opts.Progress = a.threads, func(points int) { show(points, 0) }
	file, err := sitefile.ReadPoints(ctx, in.File, in.name, weight, opts)
	if err := f.explain(ctx, err); err != nil {
		return nil, err
	}
	place, parts := describePosition(file.Layout)
	if weight != "" {
		parts = append(parts, "weight = "+file.Layout.Range)
	}
	a.note("Read %s %s: %s.", words.Counted(len(file.Points), cmp.Or(f.noun, "point")), place, strings.Join(parts, ", "))
	a.showMessages(file.Messages, f.spell)
	if err := a.checkSpace(f, in, file.Layout, sites); err != nil {
		return nil, err
	}
	if ask.LatitudeFirst(sites.Graph, file.Points...) {
		a.warnOfOrder(f, in, file.Layout, file.Points, sites)
	} else if distance, far := ask.FarFromSites(ctx, sites.Graph, file.Points); far && !polygonsSpanSite(file, sites) {
		a.warn(fmt.Sprintf("%s: the points lie about %s from the nearest site; check the columns that were read, and name their system with --%s-crs or convert them",
			in.name, strings.TrimSpace(words.Amount(distance)+" "+a.unitOf(sites.Graph)), f.flag))
	}
	return file, nil
}

// polygonsSpanSite reports whether a site lies in the box round a file's polygons, which are
// then not far from the sites, although their centroids may be.
func polygonsSpanSite(file *sitefile.Points, sites *network) bool {
	if file.Polygons == nil {
		return false
	}
	left, right, bottom, top := math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for row := range file.Points {
		for ring := range file.Polygons.Rings(row) {
			for _, v := range ring {
				left, right, bottom, top = min(left, v[0]), max(right, v[0]), min(bottom, v[1]), max(top, v[1])
			}
		}
	}
	for i := range sites.Len() {
		s := sites.Site(i)
		if sites.Geographic() && s.X < left {
			s.X += 360
		}
		if left <= s.X && s.X <= right && bottom <= s.Y && s.Y <= top {
			return true
		}
	}
	return false
}

// warnOfOrder warns if the points of a file seem to have their latitude first.
func (a *app) warnOfOrder(f *secondFile, in input, l sitefile.Layout, points []earshot.Point, sites *network) {
	if !ask.LatitudeFirst(sites.Graph, points...) {
		return
	}
	cure := fmt.Sprintf("--%s-lon %q --%[1]s-lat %[3]q", f.flag, strings.TrimPrefix(l.Y, "column "), strings.TrimPrefix(l.X, "column "))
	if l.X == l.Y {
		cure = fmt.Sprintf("--%s-crs latlon, or lonlat if that is how they were read", f.flag)
	}
	a.warn(fmt.Sprintf("%s: far more of the points are in a site's range with longitude and latitude exchanged; if they are swapped, use %s", in.name, cure))
}

// checkSpace returns an error unless the points of a file lie in the same space as the sites.
func (a *app) checkSpace(f *secondFile, in input, l sitefile.Layout, sites *network) error {
	differ := func(a, b string) bool { return a != "" && b != "" && a != b }
	switch {
	case sites.Geographic() && !l.Geographic:
		return fmt.Errorf("%s: the points are on a plane, but the sites on the Earth; use --%s-crs lonlat if x and y are degrees, or --%[2]s-crs EPSG:3857 for Web Mercator, or convert them", in.name, f.flag)
	case !sites.Geographic() && l.Geographic:
		return fmt.Errorf("%s: the points are on the Earth, but the sites on a plane; convert one file to the coordinates of the other, or use --%s-crs plane if its numbers are not degrees", in.name, f.flag)
	case differ(l.CoordinateUnit, a.unit):
		return fmt.Errorf("%s: the points have another coordinate system or unit than the sites: %s, not %s; convert one file to the coordinates of the other", in.name, l.CoordinateUnit, a.unit)
	case crs.Differ(l.CRS, a.crs):
		theirs, ours := crs.Parse(l.CRS), crs.Parse(a.crs)
		cure := "convert one file to the coordinates of the other"
		if theirs.WKT != "" || ours.WKT != "" { // a .prj has no code to compare
			cure = fmt.Sprintf("if those are one system, confirm that with --%s-crs plane, or else %s", f.flag, cure)
		}
		return fmt.Errorf("%s: the points are in %.80q, but the sites in %.80q; %s", in.name, theirs.Name, ours.Name, cure)
	case a.unit == "" && !sites.Geographic() && differ(l.CoordinateUnit, "m"):
		a.warn(fmt.Sprintf("%s is in %s, but the sites declare no unit, so a range such as 1mi is converted to metres; if they are in %[2]s too, name their system with --crs", in.name, l.CoordinateUnit))
	}
	return nil
}

// beforeRun adds a step to those that come before cmd runs.
func beforeRun(cmd *cobra.Command, step func(cmd *cobra.Command, args []string) error) {
	earlier := cmd.PreRunE
	cmd.PreRunE = func(cmd *cobra.Command, args []string) error {
		if earlier != nil {
			if err := earlier(cmd, args); err != nil {
				return err
			}
		}
		return step(cmd, args)
	}
}
