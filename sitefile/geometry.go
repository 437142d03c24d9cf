package sitefile

import (
	"errors"
	"fmt"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/shape"
	"github.com/earshot-graph/earshot/internal/read/stream"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

var errNeedsCentres = errors.New("is not a single point")

// parseGeometry puts a site at the point in a cell, or at the centroid of any other shape.
// It leaves that in g, in the sites' coordinates.
func (s *schema) parseGeometry(site *earshot.Site, g *shape.Shape, text []byte) error {
	err := s.parseShape(g, text)
	switch {
	case err != nil:
		return err
	case !g.IsPoint() && !s.centres:
		return errNeedsCentres
	case g.SRID != 0 && g.SRID != s.srid && !s.forced && (g.SRID != 4326 || s.system.Kind != crs.Degrees):
		return errOtherSystem
	case s.z.column == s.x.column && !g.HasZ:
		return errNoHeight
	}
	for i := range g.Vertices {
		if err := s.convert(&g.Vertices[i]); err != nil {
			return err
		}
	}
	at := g.Vertices[0]
	if !g.IsPoint() {
		at, err = g.Centroid(s.geographic)
	}
	site.X, site.Y, site.Z = at.X, at.Y, at.Z
	return err
}

// parseShape reads a cell of the column of geometries, with x or the longitude as X.
func (s *schema) parseShape(g *shape.Shape, text []byte) error {
	text, _ = stream.UTF8(text)
	err := g.Parse(text)
	if err == nil && s.latFirst {
		for i, v := range g.Vertices {
			g.Vertices[i].X, g.Vertices[i].Y = v.Y, v.X
		}
	}
	if err != shape.ErrNotShape {
		return err
	}
	p, form, err := s.pointIn(text)
	if form == field.Shape || err == field.ErrNotPoint && s.centres { // the former starts well
		return shape.ErrNotShape
	}
	g.SetPoint(geom.Point{X: p.X, Y: p.Y, Z: p.Z})
	g.HasZ, g.SRID = p.HasZ, p.SRID
	return err
}

// pointIn reads a point in any form, or the first vertex of a shape, with x or the longitude as X.
func (s *schema) pointIn(text []byte) (field.Position, field.Form, error) {
	text, _ = stream.UTF8(text)
	if s.form == field.Locator {
		p, err := field.ReadLocator(string(text))
		return p, field.Locator, err
	}
	p, form, err := field.ReadPosition(text)
	if form == field.Pair && s.form != field.Pair {
		return p, form, errBarePair
	}
	if s.latFirst && form != field.LonLat {
		p.X, p.Y = p.Y, p.X
	}
	return p, form, err
}

// convert scales and checks a vertex, and gives it the sites' coordinates.
func (s *schema) convert(v *geom.Point) (err error) {
	if s.z.column != s.x.column {
		v.Z = 0
	} else if v.Z, err = s.z.converted(v.Z, s.z.factor); err != nil {
		return err
	}
	if v.X, err = s.x.converted(v.X, 1); err != nil {
		return fmt.Errorf("has a %s coordinate that %w", s.ordinals()[0], err)
	}
	if v.Y, err = s.y.converted(v.Y, 1); err != nil {
		return fmt.Errorf("has a %s coordinate that %w", s.ordinals()[1], err)
	}
	return s.toDegrees(&v.X, &v.Y)
}

// ordinals says where a point's X and Y are written.
func (s *schema) ordinals() [2]string {
	if s.latFirst {
		return [2]string{"second", "first"}
	}
	return [2]string{"first", "second"}
}

// shapeCure returns the advice for a problem with a shape, or nothing for any other.
func shapeCure(problem error) message.Text {
	_, isInvalid := errors.AsType[shape.Invalid](problem)
	switch {
	case problem == errNeedsCentres:
		return "read each shape as a site at its centroid with {centres}"
	case problem == shape.ErrCurved:
		return "straighten them, as with ogr2ogr -nlt CONVERT_TO_LINEAR, " + skipHint
	case problem == shape.ErrTooWide:
		return "cut it at the antimeridian, and keep its edges under 180 degrees, " + skipHint
	case problem == shape.ErrIntricate:
		return "simplify it, or give its centroid, " + skipHint
	case isInvalid:
		return "repair it, as with ogr2ogr -makevalid, " + skipHint
	}
	return ""
}

func (c *collector) centredShapes() {
	if n := c.doubts.centred; n > 0 {
		c.Note("took the centroid of %s", words.Counted(n, "shape"))
	}
}
