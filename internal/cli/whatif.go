package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/sitefile"
)

// whatIfFlags are the changes to make to the sites once they are read.
type whatIfFlags struct {
	without []string
	with    withFlag
}

func (a *app) addWhatIfFlags(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&a.whatIf.without, "without", nil, "leave out the site with this `ID`; may be repeated")
	cmd.Flags().Var(&a.whatIf.with, "with", "add a site at `X,Y,RANGE`, called new-1, new-2 and so on; may be repeated")
}

// withFlag is a flag for any number of sites.
type withFlag []addedSite

type addedSite struct {
	text  string
	at    earshot.Point
	reach *length // nil if it is to have the fixed range
}

func (f *withFlag) Type() string   { return "site" }
func (f *withFlag) String() string { return "" }

func (f *withFlag) Set(text string) error {
	site, parts := addedSite{text: text}, strings.Split(text, ",")
	if len(parts) < 2 || len(parts) > 4 {
		return errors.New("write x,y,range or lon,lat,range, such as 4.9,52.4,500m, with any height before the range")
	}
	if last := len(parts) - 1; last > 1 {
		reach, err := parseLength(parts[last])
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

// A length is a range as a flag gives it.
type length struct {
	amount float64
	unit   string // may be empty
}

func parseLength(text string) (l length, err error) {
	amount := strings.TrimSpace(text)
	if number, unit, ok := field.SplitUnit(amount); ok {
		amount, l.unit = number, unit
	}
	if l.amount, err = decimal.Parse([]byte(amount)); err == nil {
		err = geom.CheckRange(l.amount)
	}
	if err != nil {
		return l, fmt.Errorf("%q %w; write it like 500, 500m or 1.5km", text, err)
	}
	return l, nil
}

// convert returns a length in the unit of the coordinates, just as the reader would.
func (a *app) convert(l length) float64 {
	if l.unit == "" {
		return l.amount
	}
	return geom.Product(l.amount, field.Conversion(l.unit, cmp.Or(a.unit, "m")))
}

// applyWhatIf changes net as the flags say. The ranges of a file that is no index have
// been read with opts, while those of an index have not. A scale of 0 is applied here to
// both, since the library takes it for 1.
func (a *app) applyWhatIf(net *network, opts sitefile.Options) error {
	changesRanges := opts.RangeScale == 0 || net.index != nil && !a.rangesUnread && (opts.RangeScale != 1 || opts.FixedRange != "")
	if len(a.whatIf.without)+len(a.whatIf.with) == 0 && !changesRanges {
		return nil
	}
	if err := net.needGraph(); err != nil {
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
		return fmt.Errorf("--with %s: the %s %g %s", a.whatIf.with[e.Site-net.Len()].text, e.Field, e.Value, e.Problem)
	} else if err != nil {
		return err
	}
	if net.ids, err = net.ids.WhatIf(variant); err != nil {
		return err
	}
	a.warnOfSwaps(net.Graph)
	if gone := net.Len() - variant.Kept(); gone > 0 {
		a.note("Left out %s.", words.Counted(gone, "site"))
	}
	net.Graph, net.index, net.buildTime = variant.Graph(), nil, net.buildTime+time.Since(start)
	net.leftOut = map[string]bool{}
	for _, id := range a.whatIf.without {
		net.leftOut[id] = true
	}
	for i, added := range a.whatIf.with {
		site, reach := variant.Kept()+i, ""
		if added.reach != nil {
			reach = " with a range of " + a.withUnit(net.Graph, net.Site(site).Range)
		}
		a.note("Added %s%s.", net.ids.At(site), reach)
	}
	return nil
}

// warnOfSwaps warns of each added site that is in range of g's only with its latitude first.
func (a *app) warnOfSwaps(g *earshot.Graph) {
	covered := func(p earshot.Point) bool {
		for range g.Covering(p) {
			return true
		}
		return false
	}
	for _, added := range a.whatIf.with {
		if p := added.at; g.Geographic() && !covered(p) && covered(earshot.Point{X: p.Y, Y: p.X, Z: p.Z}) {
			a.warn(fmt.Sprintf("--with %s is in no site's range, but %s,%s is; write the longitude first", added.text, decimal.Format(p.Y), decimal.Format(p.X)))
		}
	}
}

// withUnit writes a distance among g's sites.
func (a *app) withUnit(g *earshot.Graph, distance float64) string {
	if g.Geographic() {
		return decimal.Format(distance) + " m"
	}
	return strings.TrimSpace(decimal.Format(distance) + " " + a.unit)
}

func (a *app) scenario(net *network, opts sitefile.Options) (s earshot.Scenario, err error) {
	for _, id := range a.whatIf.without {
		site, err := net.siteWithID(id)
		if err != nil {
			return s, fmt.Errorf("--without: %w", err)
		}
		s.Without = append(s.Without, site)
	}
	// A bare number has the unit that it would have in a row of the file.
	unit, fixed := net.layout.RangeUnit, length{}
	hasFixed := opts.FixedRange != "" || a.rangesUnread
	if hasFixed {
		unit = field.Unit(opts.RangeUnit)
	}
	if opts.FixedRange != "" {
		if fixed, err = parseLength(opts.FixedRange); err != nil {
			return s, fmt.Errorf("--fixed-range %w", err)
		}
	}
	scale := opts.RangeScale
	if scale == 0 {
		s.FixedRange = new(0.0)
	} else if net.index != nil {
		if s.RangeScale, scale = scale, 1; hasFixed {
			s.FixedRange = new(a.convert(fixed))
		}
	}
	for _, added := range a.whatIf.with {
		if added.reach == nil && !hasFixed {
			return s, fmt.Errorf("--with %s has no range; add one, such as --with %[1]s,500", added.text)
		}
		reach := *cmp.Or(added.reach, &fixed)
		if reach.unit = cmp.Or(reach.unit, unit); reach.unit != "" && field.Metres(reach.unit) == 0 {
			return s, fmt.Errorf("--with %s: the file's ranges have different units; give this one its own, such as 500m", added.text)
		}
		s.With = append(s.With, earshot.Site{X: added.at.X, Y: added.at.Y, Z: added.at.Z, Range: geom.Product(a.convert(reach), scale)})
	}
	return s, nil
}
