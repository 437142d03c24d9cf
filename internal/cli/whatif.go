package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/sitefile"
)

// whatIfFlags are the changes to make to the sites once they are read.
type whatIfFlags struct {
	without ask.Sites
	with    withFlag // and the rows of the files, once they are read
	files   withFiles
}

func (a *app) addWhatIfFlags(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&a.whatIf.without.IDs, "without", nil, "leave out the site with this `ID`; may be repeated")
	a.addSetFlag(cmd, "without-where", &a.whatIf.without, "leave out")
	cmd.Flags().Var(&a.whatIf.with, "with", "add a site at `X,Y,RANGE`, called new-1, new-2 and so on; may be repeated")
	a.addWithFileFlags(cmd)
}

// withFlag is a flag for any number of sites.
type withFlag []addedSite

type addedSite struct {
	text  string // of --with, or the name of the file
	at    earshot.Point
	reach *field.Length // nil if it is to have the fixed range

	inFile bool
	id     string // that it has there, if any
	row    sitefile.Row
}

func (s addedSite) flag() string {
	if s.inFile {
		return "--with-file " + s.text
	}
	return "--with " + s.text
}

func (f *withFlag) Type() string   { return "site" }
func (f *withFlag) String() string { return "" }

func (f *withFlag) Set(text string) error {
	site, parts := addedSite{text: text}, strings.Split(text, ",")
	if len(parts) < 2 || len(parts) > 4 {
		return errors.New("write x,y,range or lon,lat,range, such as 4.9,52.4,500m, with any height before the range")
	}
	if last := len(parts) - 1; last > 1 {
		reach, err := field.ParseLength(parts[last])
		if err != nil {
			return fmt.Errorf("the range %w", err)
		}
		site.reach, parts = &reach, parts[:last]
	}
	var point pointFlag
	if err := point.Set(strings.Join(parts, ",")); err != nil {
		return err
	}
	site.at = point.Point
	*f = append(*f, site)
	return nil
}

// applyWhatIf changes net as the flags say. The ranges of a file that is no index have
// been read with opts, while those of an index have not. A scale of 0 is applied here to
// both, since the library takes it for 1.
func (a *app) applyWhatIf(ctx context.Context, net *network, opts sitefile.Options) error {
	if err := a.applyRules(net); err != nil {
		return err
	}
	changesRanges := opts.RangeScale == 0 || net.fromIndex() && !a.rangesUnread && (opts.RangeScale != 1 || opts.FixedRange != "")
	if !a.whatIf.without.Given() && len(a.whatIf.with)+len(a.whatIf.files.inputs) == 0 && !changesRanges {
		return nil
	}
	if err := net.needGraph(); err != nil {
		return err
	}
	if err := a.readWithFiles(ctx, net, opts); err != nil {
		return err
	}
	start := time.Now()
	scenario, err := a.scenario(net, opts)
	if err != nil {
		return err
	}
	variant, err := net.WhatIf(scenario, a.options("Indexing")...)
	if e, ok := errors.AsType[*earshot.SiteError](err); ok {
		if e.Site < net.Len() {
			return fmt.Errorf("the %s of %q %s; change --range-scale", e.Field, net.ids.At(e.Site), e.Problem)
		}
		return fmt.Errorf("%s: the %s %g %s", a.whatIf.with[e.Site-net.Len()].flag(), e.Field, e.Value, e.Problem)
	} else if err != nil {
		return err
	}
	for _, added := range a.whatIf.with {
		if !added.inFile {
			a.warnOfPoint(ctx, net.Graph, added.flag(), added.at)
		}
	}
	if gone := net.Len() - variant.Kept(); gone > 0 {
		a.note("Left out %s.", words.Counted(gone, "site"))
	}
	net.leftOut = map[string]bool{}
	for _, site := range scenario.Without {
		net.leftOut[net.ids.At(site)] = true
	}
	if err := net.become(variant, a.whatIf.with); err != nil {
		return err
	}
	net.buildTime += time.Since(start)
	a.describeAdded(net, variant.Kept())
	return nil
}

// become makes n a variant of itself, to which these sites were added.
func (n *network) become(variant *earshot.Variant, added []addedSite) (err error) {
	ids, rows := make([]string, len(added)), make([]sitefile.Row, len(added))
	for i, site := range added {
		ids[i], rows[i] = site.id, site.row
	}
	if n.ids, err = n.ids.WhatIfNamed(variant, ids); err != nil {
		return err
	}
	n.Graph, n.index = variant.Graph(), nil
	n.columns, err = n.columns.WhatIf(variant, rows)
	return err
}

// describeAdded names the sites of --with, and warns of those in files that have lost their ids.
func (a *app) describeAdded(net *network, first int) {
	var renamed []string
	for i, added := range a.whatIf.with {
		switch id := net.ids.At(first + i); {
		case !added.inFile && added.reach == nil:
			a.note("Added %s.", id)
		case !added.inFile:
			a.note("Added %s with a range of %s.", id, a.withUnit(net.Graph, net.Site(first+i).Range))
		case added.id != "" && added.id != id:
			renamed = append(renamed, fmt.Sprintf("%.60q is now %s", added.id, id))
		}
	}
	if renamed != nil {
		a.warn(fmt.Sprintf("--with-file: %s had an id that was taken, so %s", words.Counted(len(renamed), "site"), strings.Join(renamed[:min(len(renamed), 3)], ", ")))
	}
}

// withUnit writes a distance among g's sites.
func (a *app) withUnit(g *earshot.Graph, distance float64) string {
	return strings.TrimSpace(decimal.Format(distance) + " " + a.unitOf(g))
}

// unitOf returns the unit of distances among g's sites, if it is known.
func (a *app) unitOf(g *earshot.Graph) string {
	if g.Geographic() {
		return "m"
	}
	return a.unit
}

func (a *app) scenario(net *network, opts sitefile.Options) (s earshot.Scenario, err error) {
	for _, id := range a.whatIf.without.IDs {
		site, err := net.siteWithID(id)
		if err != nil {
			return s, fmt.Errorf("--without: %w", err)
		}
		s.Without = append(s.Without, site)
	}
	if set := a.whatIf.without.Set; set != "" {
		sites, err := net.sitesInSet(set)
		if err != nil {
			return s, err
		}
		s.Without = append(s.Without, sites...)
	}
	// A bare number has the unit that it would have in a row of the file.
	unit, fixed := net.layout.RangeUnit, field.Length{}
	hasFixed := opts.FixedRange != "" || a.rangesUnread
	if hasFixed {
		unit = field.Unit(opts.RangeUnit)
	}
	if opts.FixedRange != "" {
		if fixed, err = field.ParseLength(opts.FixedRange); err != nil {
			return s, fmt.Errorf("--fixed-range %w", err)
		}
	}
	scale := opts.RangeScale
	if scale == 0 {
		s.FixedRange = new(0.0)
	} else if net.fromIndex() {
		if s.RangeScale, scale = scale, 1; hasFixed {
			s.FixedRange = new(fixed.In(a.unit))
		}
	}
	for _, added := range a.whatIf.with {
		switch {
		case added.reach != nil || hasFixed:
		case added.inFile:
			return s, fmt.Errorf("%s has no ranges; name their column with --with-file-range, or give them one with --with-file-fixed-range", added.flag())
		default:
			return s, fmt.Errorf("--with %s has no range; add one, such as --with %[1]s,500", added.text)
		}
		reach := *cmp.Or(added.reach, &fixed)
		if !added.inFile || added.reach == nil { // a file has its own units
			reach.Unit = cmp.Or(reach.Unit, unit)
		}
		if reach.Unit != "" && field.Metres(reach.Unit) == 0 {
			return s, fmt.Errorf("--with %s: the file's ranges have different units; give this one its own, such as 500m", added.text)
		}
		s.With = append(s.With, earshot.Site{X: added.at.X, Y: added.at.Y, Z: added.at.Z, Range: geom.Product(reach.In(a.unit), scale)})
	}
	return s, nil
}
