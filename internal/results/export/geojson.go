package export

import (
	"context"
	"io"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/read/crs"
)

// crsName names the system of planar sites for the crs member, which keeps GDAL,
// and so QGIS, from taking their coordinates for degrees. RFC 7946 has no such
// member; it comes from the GeoJSON of 2008.
func crsName(given string) string {
	system := crs.Parse(given)
	if code, ok := strings.CutPrefix(system.Name, "EPSG:"); ok {
		return "urn:ogc:def:crs:EPSG::" + code
	} else if system.WKT != "" {
		return system.WKT
	}
	return `LOCAL_CS["Plane",UNIT["unknown",1]]`
}

// writeGeoJSON writes a collection with one feature on each line. All features
// are lines or all are points, so that a GIS opens them as one layer.
func writeGeoJSON(ctx context.Context, w io.Writer, t Table, opts Options) error {
	head := `{"type":"FeatureCollection",`
	if !t.graph.Geographic() {
		head += `"crs":{"type":"name","properties":{"name":` + string(closeJSONString([]byte(`"`+crsName(opts.CRS)), 0)) + `}},`
	}
	if _, err := io.WriteString(w, head+`"features":[`); err != nil {
		return err
	}
	f, list := features{newObjects(t), hasHeights(t.graph)}, &commaList{w: w}
	var err error
	if t.shape == Route {
		_, err = list.Write(f.appendRoute(nil))
	} else {
		err = t.stream(ctx, list, opts, "", f.appendRows)
	}
	if err == nil {
		_, err = io.WriteString(w, "\n]}\n")
	}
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

type features struct {
	*objects
	heights bool
}

const featureStart = ",\n" + `{"type":"Feature","properties":`

// appendRows appends a feature for each row, except the roots of a tree.
func (f features) appendRows(dst []byte, columns []Values) []byte {
	var l line
	for row := range rowsIn(columns) {
		if f.shape == Points {
			dst = f.append(append(dst, featureStart...), columns, row)
			dst = append(dst, `,"geometry":{"type":"Point","coordinates":`...)
			dst = append(f.appendPoint(dst, f.point(columns[0].Ints[row])), "}}"...)
		} else if source, target, ok := f.link(columns, row); ok {
			dst = f.append(append(dst, featureStart...), columns, row)
			f.trace(&l, source, target)
			dst = append(f.appendGeometry(dst, &l), '}')
		}
	}
	return dst
}

// routeRow returns a whole route as one row of routeColumns, and the sites of its line.
func (f features) routeRow() (row []Values, sites []int) {
	columns := make([]Values, len(f.Columns))
	f.Fill(columns, 0, f.Items)
	sites, hops, ids := columns[0].Ints, f.Items-1, []byte("[")
	for _, site := range sites {
		ids = append(appendJSONID(ids, f.IDs, site), ',')
	}
	row = []Values{{Ints: sites[:1]}, {Ints: sites[hops:]}, {Ints: []int{hops}}, {Reals: columns[1].Reals[hops:]}, {}}
	row[4].AddText(append(ids[:len(ids)-1], ']'))
	if hops == 0 { // a line needs two points
		sites = append(sites, sites[0])
	}
	return row, sites
}

var routeColumns = []Column{{"from", Site}, {"to", Site}, {"hops", Count}, {"length", Real}, {"ids", Text}}

// appendRoute appends the whole table as one feature, whose ids are a list.
func (f features) appendRoute(dst []byte) []byte {
	row, sites := f.routeRow()
	dst = newObjects(Table{Columns: routeColumns[:4], IDs: f.IDs}).append(append(dst, featureStart...), row, 0)
	dst = append(append(append(dst[:len(dst)-1], `,"ids":`...), row[4].textAt(0)...), '}')
	var l line
	f.trace(&l, sites...)
	return append(f.appendGeometry(dst, &l), '}')
}

// point returns a site's position, with any longitude from -180 to 180.
func (f features) point(site int) earshot.Point {
	s := f.graph.Site(site)
	if f.graph.Geographic() && s.X > 180 {
		s.X -= 360
	}
	return earshot.Point{X: s.X, Y: s.Y, Z: s.Z}
}

// trace makes l the line through some sites.
func (f features) trace(l *line, sites ...int) {
	l.start(f.point(sites[0]))
	for _, site := range sites[1:] {
		if f.graph.Geographic() {
			l.extend(f.point(site))
		} else {
			l.points = append(l.points, f.point(site))
		}
	}
}

func (f features) appendGeometry(dst []byte, l *line) []byte {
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
