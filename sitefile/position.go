package sitefile

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/stream"
	"github.com/earshot-graph/earshot/internal/read/table"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

const crsHint = "use --crs lonlat, --crs plane, or a code such as --crs EPSG:3857"

// positionRole decides which columns give the position: those of x, of lon or of a geometry.
func (h header) positionRole(t *table.Reader, opts Options) (heading.Role, error) {
	const hint = "use --x and --y for the plane, or --lon and --lat for the Earth"
	plane, earth := opts.X+opts.Y != "", opts.Lon+opts.Lat != ""
	planar, geographic := h.pairFit(heading.X, heading.Y), h.pairFit(heading.Lon, heading.Lat)
	points, _ := h.candidates(heading.Geometry)
	declared := slices.Index(h.names, t.Geometry)
	switch {
	case plane && earth || (plane || earth) && opts.Geometry != "":
		return "", refuse(hint, "the flags name both kinds of coordinates")
	case plane:
		return heading.X, nil
	case earth:
		return heading.Lon, nil
	case opts.Geometry != "":
		return heading.Geometry, nil
	case t.Geometry != "" && declared >= 0 && (len(h.rows) == 0 || h.cells(declared) != nil || max(planar, geographic) < 1):
		return heading.Geometry, nil
	case points != nil && (max(planar, geographic) < 1 || opts.CRS != "" && planar < 1 && crs.Parse(opts.CRS).Kind != crs.Degrees):
		return heading.Geometry, nil
	case planar+geographic == 0:
		return "", refuse(hint, "found no coordinates (%v)", h)
	case opts.CRS != "" && planar >= 1 && (geographic < 1 || crs.Parse(opts.CRS).Kind != crs.Degrees):
		return heading.X, nil
	case planar == float64(heading.Exact) && geographic >= 1 && opts.CRS == "":
		return "", refuse(hint, "the file has both x, y and longitude, latitude")
	case geographic >= min(planar, 1):
		return heading.Lon, nil
	}
	return heading.X, nil
}

// settleSystem decides between the plane and the Earth.
func (s *schema) settleSystem(ctx context.Context, t *table.Reader, opts Options, by heading.Role) (err error) {
	switch {
	case opts.CRS != "":
		if s.system = crs.Parse(opts.CRS); s.system.Kind == crs.Unknown {
			return refuse(crsHint, "--crs %q is not a system that is known", opts.CRS)
		}
		if by == heading.Lon && s.system.Kind != crs.Degrees {
			return refuse("name the columns with --x and --y", "--crs %s has no longitude and latitude", opts.CRS)
		}
	case by == heading.Lon:
		s.system = crs.WGS84
	case by == heading.Geometry:
		err = s.systemOfPoints(ctx, t)
	case t.Geometry == "":
		s.system = t.CRS
	}
	switch name := excerpt(s.system.Name); {
	case err != nil:
		return err
	case s.system.Kind == crs.Unknown:
		return refuse(crsHint+", or "+stream.Convert("geojson"), "the coordinate system, %s, is not one that is known", name)
	case s.system.Kind == crs.Mercator:
		s.notes = append(s.notes, "turned Web Mercator back into longitude and latitude, since its metres are not metres on the ground")
	case s.system.Kind == crs.Plane && s.system.Unit != "":
		s.notes = append(s.notes, fmt.Sprintf("%s is projected, so distances are measured on its plane, in %s", name, s.system.Unit))
	}
	s.geographic = s.system.Kind == crs.Degrees || s.system.Kind == crs.Mercator
	return nil
}

// systemOfPoints takes the system that the file or the points declare. Without
// one, it judges by whether the first points fit degrees.
func (s *schema) systemOfPoints(ctx context.Context, t *table.Reader) error {
	var points, beyond, swapped int
	for _, text := range s.cells(s.x.column) {
		if p, err := field.WKT([]byte(text)); err == nil {
			if s.srid = cmp.Or(s.srid, p.SRID); !fitsDegrees(p.X, p.Y) {
				beyond++
			}
			if points++; looksSwapped(p.X, p.Y) {
				swapped++
			}
		}
	}
	isOwn := t.Geometry != "" && s.names[s.x.column] == t.Geometry
	if isOwn && t.CRS.Kind == crs.Undeclared && beyond > 0 {
		if err := t.Preload(ctx); err != nil {
			return err
		}
	}
	projected := 2*beyond > points
	switch {
	case s.srid != 0:
		s.system = crs.ByCode(s.srid)
	case isOwn && t.CRS.Kind != crs.Undeclared:
		s.system = t.CRS
	case projected && swapped == beyond:
		return refuse("write longitude first, or use --crs plane", "%s does not fit degrees, unless longitude and latitude are swapped", s.label(s.x.column))
	case projected && isOwn:
		return refuse("use --crs plane, or name the system, as in --crs EPSG:3857", "the coordinates are not degrees, and the file declares no coordinate system")
	case projected:
		s.system = crs.System{Kind: crs.Plane}
		s.warnings = append(s.warnings, "the points are not in degrees, and were read on a plane; confirm that with --crs plane, or use --crs EPSG:3857 for Web Mercator")
	default:
		// GeoJSON is in degrees by definition, but tools write planar tables as GeoJSON too.
		repeated, _ := s.repeats(heading.X, heading.Y)
		inDegrees, _ := s.repeats(heading.Lon, heading.Lat)
		s.system, s.undeclared = crs.WGS84, !inDegrees
		s.assumed = s.undeclared && (t.Place != "feature" || repeated)
	}
	if straight, crossed := s.repeats(heading.Lon, heading.Lat); crossed && !straight && s.system.Kind == crs.Degrees {
		return refuse("use --lon and --lat to take the columns, or --crs lonlat to take the points",
			"%s has longitude and latitude the other way round than the columns of those names", s.label(s.x.column))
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
		if max(first[0], second[0], s.x.column) >= len(row.Fields) {
			continue
		}
		p, err := field.WKT([]byte(row.Fields[s.x.column]))
		u, v := row.Fields[first[0]], row.Fields[second[0]]
		if err == nil && near(u, p.X) && near(v, p.Y) {
			same++
		} else if err == nil && near(u, p.Y) && near(v, p.X) {
			other++
		}
	}
	return same > other, other > same
}

func fitsDegrees(lon, lat float64) bool {
	return geom.CheckLongitude(lon) == nil && geom.CheckLatitude(lat) == nil
}

func looksSwapped(lon, lat float64) bool {
	return math.Abs(lat) > 90 && math.Abs(lat) <= 180 && geom.CheckLatitude(lon) == nil
}

// checkAngles refuses degrees that are in another unit, or spread over several columns.
func (s *schema) checkAngles(opts Options) error {
	for _, n := range []*numeric{&s.x, &s.y} {
		if heading.HasWord(s.describe(n.column), "rad", "radian", "radians") {
			return refuse("convert it to degrees, and rename it", "%s is in radians", s.label(n.column))
		}
		s.warnings = append(s.warnings, s.unsignedHemisphere(n))
		next := n.column + 1
		if next == len(s.names) || next == s.x.column || next == s.y.column {
			continue
		}
		r, _ := heading.RoleOf(s.names[n.column])
		nextRole, _ := heading.RoleOf(s.names[next])
		if r == nextRole && opts.choices()[r] == "" && heading.HasWord(s.names[next], "min", "mins", "minutes", "m") {
			return refuse(fmt.Sprintf("join degrees, minutes and seconds in one column, or confirm the column with --%s", r),
				"%s seems to go on in %s", s.label(n.column), s.label(next))
		}
		letters := strings.Join(s.cells(next), "")
		if strings.Trim(letters, n.hemispheres+" ") == "" && strings.Contains(letters, n.hemispheres[1:]) && strings.Contains(letters, n.hemispheres[:1]) &&
			!strings.Contains(strings.Join(s.cells(n.column), ""), "-") {
			return refuse("put the letter in the same cell, as in 33.9 S, or use a minus sign", "%s seems to hold the hemisphere of %s", s.label(next), s.label(n.column))
		}
	}
	return nil
}
