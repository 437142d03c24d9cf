package export

import (
	"context"
	"fmt"
	"io"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/read/crs"
)

// crsName names the system of planar sites for the crs member, which keeps GDAL,
// and so QGIS, from taking their coordinates for degrees. RFC 7946 has no such
// member; it comes from the GeoJSON of 2008.
func crsName(given string) string {
	system := crs.Parse(given)
	if authority, code := system.Code(); code > 0 {
		return fmt.Sprintf("urn:ogc:def:crs:%s::%d", authority, code)
	} else if system.WKT != "" {
		return system.WKT
	}
	return `LOCAL_CS["Plane",UNIT["unknown",1]]`
}

// writeGeoJSON writes a collection with one feature on each line. All features
// are points, or all lines, or all polygons, so that a GIS opens them as one layer.
func writeGeoJSON(ctx context.Context, w io.Writer, t Table, opts Options) error {
	f := newFeatures(t)
	head := `{"type":"FeatureCollection",`
	if !f.Geometry.Graph.Geographic() {
		head += `"crs":{"type":"name","properties":{"name":` + string(closeJSONString([]byte(`"`+crsName(opts.CRS)), 0)) + `}},`
	}
	if _, err := io.WriteString(w, head+`"features":[`); err != nil {
		return err
	}
	if err := f.stream(ctx, &commaList{w: w}, opts, "", f.appendRows); err != nil {
		return err
	}
	_, err := io.WriteString(w, "\n]}\n")
	return err
}

// A commaList takes items that each start with a comma, and drops the first comma.
type commaList struct {
	w       io.Writer
	started bool
}

func (l *commaList) Write(p []byte) (int, error) {
	if l.started || len(p) == 0 {
		return l.w.Write(p)
	}
	l.started = true
	n, err := l.w.Write(p[1:])
	return n + 1, err
}

// features are a table's rows as a map shows them.
type features struct {
	*objects
	heights bool
}

func newFeatures(t Table) features {
	if t.layer != nil {
		t = *t.layer
	}
	return features{newObjects(t), t.Geometry.Graph.HasHeights() && !t.hasPolygons()}
}

// appendRows appends a feature for each row that has a geometry.
func (f features) appendRows(dst []byte, columns []Values) []byte {
	var l line
	for row := range rowsIn(columns) {
		if f.trace(&l, columns, row) {
			dst = f.append(append(dst, ",\n"+`{"type":"Feature","properties":`...), columns, row)
			dst = append(f.appendGeometry(dst, &l), '}')
		}
	}
	return dst
}

// wrapped returns a point with any longitude from -180 to 180.
func (f features) wrapped(p earshot.Point) earshot.Point {
	if p.X > 180 && f.Geometry.Graph.Geographic() {
		p.X -= 360
	}
	return p
}

// trace makes l the geometry of a row, and reports whether it has one.
func (f features) trace(l *line, columns []Values, row int) bool {
	if f.hasPolygons() {
		l.polygons = f.Geometry.polygons(columns, row)
		return true
	}
	l.given = f.Geometry.Append(l.given[:0], columns, row)
	for i, point := range l.given {
		switch {
		case i == 0:
			l.start(f.wrapped(point))
		case f.Geometry.Graph.Geographic():
			l.extend(f.wrapped(point))
		default:
			l.points = append(l.points, point)
		}
	}
	return len(l.given) > 0
}

func (f features) appendGeometry(dst []byte, l *line) []byte {
	if f.hasPolygons() {
		return append(geoJSONSyntax.append(append(dst, `,"geometry":{`...), l.polygons), '}')
	}
	if !f.Geometry.Lines {
		dst = append(dst, `,"geometry":{"type":"Point","coordinates":`...)
		return append(f.appendPoint(dst, l.points[0]), '}')
	}
	if len(l.breaks) == 0 {
		dst = append(dst, `,"geometry":{"type":"LineString","coordinates":`...)
		return append(f.appendPoints(dst, l.points), '}')
	}
	dst = append(dst, `,"geometry":{"type":"MultiLineString","coordinates":[`...)
	first := 0
	for _, end := range l.breaks {
		dst, first = append(f.appendPoints(dst, l.points[first:end]), ','), end
	}
	return append(f.appendPoints(dst, l.points[first:]), "]}"...)
}

func (f features) appendPoints(dst []byte, points []earshot.Point) []byte {
	dst = append(dst, '[')
	for _, p := range points {
		dst = append(f.appendPoint(dst, p), ',')
	}
	return append(dst[:len(dst)-1], ']')
}

func (f features) appendPoint(dst []byte, p earshot.Point) []byte {
	dst = appendJSONReal(append(dst, '['), p.X)
	dst = appendJSONReal(append(dst, ','), p.Y)
	if f.heights {
		dst = appendJSONReal(append(dst, ','), p.Z)
	}
	return append(dst, ']')
}
