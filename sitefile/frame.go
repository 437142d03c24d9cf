package sitefile

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/table"
)

const crsHint = "if it is in degrees, use {crs=lonlat}; if it is projected in metres, use {crs=plane}; or else give {crs} its code or its well-known text"

// ownSystemHint asks for no guess, since many a plane is in feet.
const ownSystemHint = "ask its publisher which system it is in, and give that code with {crs}: " +
	"use {crs=EPSG:3857} only for Web Mercator, and use {crs=plane} only for metres on a plane"

// A frame says what the coordinates mean.
type frame struct {
	system     crs.System
	geographic bool
	scale      float64
	forced     bool // by a flag
	undeclared bool // the points were taken for degrees because they fit
	assumed    bool // and the format does not vouch for that

	form     field.Form // of the first points
	srid     int        // that they declare
	latFirst bool       // where a point does not show its order

	packed     bool  // the first degrees are like 470618N
	notDegrees fault // the advice, if they are far too large
}

// orderName returns the value of --crs for degrees in an order.
func orderName(latFirst bool) string {
	if latFirst {
		return "latlon"
	}
	return "lonlat"
}

// system returns the one that the flag names.
func (o Options) system() crs.System {
	if o.hasOrder(true) {
		return crs.WGS84
	}
	return crs.Parse(o.CRS)
}

func (o Options) hasOrder(latFirst bool) bool {
	return strings.EqualFold(strings.TrimSpace(o.CRS), orderName(latFirst))
}

// settleFrame decides between the plane and the Earth.
func (s *schema) settleFrame(ctx context.Context, t *table.Reader, opts Options, by heading.Role) (err error) {
	if s.scale, err = opts.positionScale(); err != nil {
		return err
	}
	if s.isPoint {
		s.form = s.formOf(s.x.column, len(s.rows))
		if s.form == field.NoForm && s.holdsLocators(s.x.column) {
			s.form = field.Locator
			s.Note("took the Maidenhead squares in %s for their centres", s.label(s.x.column))
		}
	}
	switch s.forced = opts.CRS != ""; {
	case s.forced:
		err = s.systemOfFlag(opts, by)
	case by == heading.Lon:
		s.system = crs.WGS84
	case by == heading.Geometry:
		err = s.systemOfPoints(ctx, t)
	case t.Geometry == "":
		s.system = t.CRS
	}
	if err == nil && s.form == field.Pair && s.system.Kind == crs.Degrees && !opts.hasOrder(true) && !opts.hasOrder(false) {
		err = s.settleOrder()
	}
	if s.system.Kind == crs.Plane && (s.system.Name == "" || strings.EqualFold(s.system.Name, "unknown")) {
		s.system.Name = "the file's system"
	}
	switch name := excerpt(s.system.Name); {
	case err != nil:
		return err
	case s.system.OffEarth:
		return refuse("project it onto a plane of that body, in metres", "the coordinate system, %s, is not on the Earth", name)
	case s.system.Meridian != 0:
		s.Note("counted the longitudes from Greenwich, since %s counts them from %.4f°", name, s.system.Meridian)
	case s.system.Kind == crs.Unknown:
		return refuse(crsHint, "the coordinate system, %s, is not one that is known", name)
	case s.system.Kind == crs.Mercator:
		s.Note("turned Mercator back into longitude and latitude, since its metres are not metres on the ground")
	case s.system.Kind == crs.Plane && s.system.Unit != "":
		s.Note("%s is projected, so distances are measured on its plane, in %s", name, s.system.Unit)
	}
	s.geographic = s.system.Kind == crs.Degrees || s.system.Kind == crs.Mercator
	return nil
}

func (s *schema) systemOfFlag(opts Options, by heading.Role) error {
	switch s.system = opts.system(); {
	case s.system.OffEarth: // settleFrame refuses it, as if the file had declared it
	case s.system.Kind == crs.Unknown:
		return refuse(crsHint, "{crs=%q} is not a system that is known", excerpt(opts.CRS))
	case by == heading.Lon && s.system.Kind != crs.Degrees:
		return refuse(message.Sprintf("name the columns with {x=%d} {y=%d}", s.x.column+1, s.y.column+1), "{crs=%s} has no longitude and latitude", excerpt(opts.CRS))
	case by == heading.X && opts.hasOrder(true):
		s.x.column, s.y.column = s.y.column, s.x.column
	}
	s.latFirst = s.isPoint && opts.hasOrder(true)
	return nil
}

// A census counts the first points by how they fit degrees.
type census struct{ points, beyond, onlyLatFirst, onlyLonFirst int }

func (s *schema) census() (c census) {
	for _, text := range s.cells(s.x.column) {
		p, _, err := field.ReadPosition([]byte(text))
		if err != nil {
			continue
		}
		c.points++
		s.srid = cmp.Or(s.srid, p.SRID)
		switch x, y := p.X*s.scale, p.Y*s.scale; {
		case looksSwapped(x, y):
			c.onlyLatFirst++
		case !fitsDegrees(x, y):
			c.beyond++
		case math.Abs(x) > 90:
			c.onlyLonFirst++
		}
	}
	return c
}

// systemOfPoints takes the system that the file or the points declare. Without
// one, it judges by whether the first points fit degrees.
func (s *schema) systemOfPoints(ctx context.Context, t *table.Reader) error {
	c, name := s.census(), s.names[s.x.column]
	isOwn := t.Geometry != "" && name == t.Geometry
	if isOwn && t.CRS.Kind == crs.Undeclared && c.beyond+c.onlyLatFirst > 0 {
		if err := t.Preload(ctx); err != nil {
			return err
		}
	}
	declared := s.declaredSystem(t)
	projected := 2*(c.beyond+c.onlyLatFirst) > c.points
	switch {
	case s.srid != 0:
		s.system = crs.ByCode(s.srid)
	case declared.Kind != crs.Undeclared:
		s.system = declared
	case s.form == field.LonLat || s.form == field.Locator:
		s.system = crs.WGS84
	case s.form == field.Pair && (2*c.beyond <= c.points || s.orderInName() != ""):
		s.system = crs.WGS84
		s.undeclared = s.orderInName() == ""
		s.assumed = s.undeclared
	case projected && c.beyond == 0:
		return refuse("use {crs=latlon} if they are, or {crs=plane} for points on a plane", "%s does not fit degrees, unless longitude and latitude are swapped", s.label(s.x.column))
	case projected && isOwn:
		return refuse(ownSystemHint, "the coordinates are not degrees, and the file declares no coordinate system")
	case projected:
		s.system = crs.System{Kind: crs.Plane}
		s.Warn("the points are not in degrees, and were read on a plane; confirm that with {crs=plane} or, if they may be in feet or Web Mercator, give their system's code with {crs}")
	default:
		// GeoJSON is in degrees by definition, but tools write planar tables as GeoJSON too.
		repeated, _ := s.repeats(heading.X, heading.Y)
		inDegrees, _ := s.repeats(heading.Lon, heading.Lat)
		s.system, s.undeclared = crs.WGS84, !inDegrees
		s.assumed = s.undeclared && (t.Place != "feature" && s.form != field.GeoJSON || repeated)
	}
	if straight, crossed := s.repeats(heading.Lon, heading.Lat); crossed && !straight && s.system.Kind == crs.Degrees && s.form != field.Pair {
		lon, _ := s.candidates(heading.Lon)
		lat, _ := s.candidates(heading.Lat)
		return refuse(message.Sprintf("use {lon=%s} {lat=%s} to take the columns, or {crs=lonlat} to take the points", s.argument(lon[0]), s.argument(lat[0])),
			"%s has longitude and latitude the other way round than the columns of those names", s.label(s.x.column))
	}
	return nil
}

// declaredSystem returns what the file says about the column of points.
func (s *schema) declaredSystem(t *table.Reader) crs.System {
	name := s.names[s.x.column]
	if t.Geometry != "" && name == t.Geometry {
		return t.CRS
	}
	return t.Systems[name]
}

// orderInName returns Lon or Lat if the name of the column of points starts with that.
func (s *schema) orderInName() heading.Role {
	if first := heading.Order(s.names[s.x.column]); first != heading.X {
		return first
	}
	return ""
}

// settleOrder finds which of two bare numbers is the latitude: from the name, from
// columns that repeat them, or from numbers that are too large to be one.
func (s *schema) settleOrder() error {
	c, first := s.census(), heading.Order(s.names[s.x.column])
	straight, crossed := s.repeats(heading.Lon, heading.Lat)
	shows := func(these, others int) bool { return these > 20*others && 20*these >= c.points } // not just a slip or two
	switch {
	case first != "":
		s.latFirst = first == heading.Lat
	case straight || crossed:
		s.latFirst, s.undeclared, s.assumed = crossed, false, false
	case shows(c.onlyLatFirst, c.onlyLonFirst) || shows(c.onlyLonFirst, c.onlyLatFirst):
		s.latFirst = c.onlyLatFirst > c.onlyLonFirst
	case c.points > 0:
		cells := s.cells(s.x.column)
		example := cells[max(slices.IndexFunc(cells, isPosition), 0)]
		return refuse("use {crs=latlon} if the latitude comes first, {crs=lonlat} if the longitude does, or {crs=plane} for x and y",
			"%s holds pairs such as %q, which can be in either order", s.label(s.x.column), excerpt(example))
	}
	return nil
}

// repeats reports whether two columns hold the coordinates of most of the first
// points, in their order or in the other.
func (s *schema) repeats(a, b heading.Role) (straight, crossed bool) {
	first, _ := s.candidates(a)
	second, _ := s.candidates(b)
	if first == nil || second == nil {
		return false, false
	}
	near := func(text string, v float64) bool {
		f, err := field.Number(text, field.Point)
		return err == nil && math.Abs(f-v) < 0.01
	}
	var same, other int
	for _, row := range s.rows {
		p, _, err := field.ReadPosition([]byte(row.At(s.x.column)))
		u, v := row.At(first[0]), row.At(second[0])
		if err == nil && near(u, p.X) && near(v, p.Y) {
			same++
		} else if err == nil && near(u, p.Y) && near(v, p.X) {
			other++
		}
	}
	return same > other, other > same
}
