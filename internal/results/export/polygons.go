package export

import (
	"encoding/binary"
	"math"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/crs"
)

// geometryColumn is where the formats that have only rows put polygons.
const geometryColumn = "geometry"

// AreaTable has a row piece,area for each piece, with its polygons in every format.
func AreaTable(g *earshot.Graph, ids IDs, pieces []earshot.Piece) Table {
	t := NewTable(ids, len(pieces), nil,
		CountField("piece", func(piece int) int { return piece }),
		RealField("area", func(piece int) float64 { return pieces[piece].Size }))
	t.Geometry = &Geometry{Layer: "area", Graph: g, polygons: func(c []Values, row int) []earshot.Polygon {
		return pieces[c[0].Ints[row]].Polygons
	}}
	for _, piece := range pieces {
		t.Geometry.multiple = t.Geometry.multiple || len(piece.Polygons) > 1
	}
	return t
}

func (t Table) hasPolygons() bool { return t.Geometry != nil && t.Geometry.polygons != nil }

// withPolygonColumn adds the polygons as a last column, of well-known binary or text.
func (t Table) withPolygonColumn(asBinary bool) Table {
	own, fill, g := len(t.Columns), t.Fill, t.Geometry
	kind := Text
	if asBinary {
		kind = wkb
	}
	t.Columns = append(t.Columns[:own:own], Column{geometryColumn, kind})
	t.Fill = func(columns []Values, first, end int) {
		fill(columns[:own], first, end)
		v := &columns[own]
		for row := range rowsIn(columns) {
			if asBinary {
				v.text = appendPolygonsWKB(v.text, g.polygons(columns, row), g.multiple)
			} else {
				v.text = wktSyntax.append(v.text, g.polygons(columns, row))
			}
			v.Ints = append(v.Ints, len(v.text))
		}
	}
	return t
}

// A polygonSyntax is a way to write polygons as text.
type polygonSyntax struct {
	one, several              string // what comes first
	open, close               byte   // round a list
	beforeX, beforeY, afterXY string
}

var (
	wktSyntax     = polygonSyntax{"POLYGON ", "MULTIPOLYGON ", '(', ')', "", " ", ""}
	geoJSONSyntax = polygonSyntax{`"type":"Polygon","coordinates":`, `"type":"MultiPolygon","coordinates":`, '[', ']', "[", ",", "]"}
)

func (s *polygonSyntax) append(dst []byte, polygons []earshot.Polygon) []byte {
	vertex := func(dst []byte, v [2]float64) []byte {
		dst = decimal.Append(append(dst, s.beforeX...), v[0])
		dst = decimal.Append(append(dst, s.beforeY...), v[1])
		return append(dst, s.afterXY...)
	}
	ring := func(dst []byte, r [][2]float64) []byte { return appendList(dst, s, r, vertex) }
	polygon := func(dst []byte, p earshot.Polygon) []byte { return appendList(dst, s, p, ring) }
	if len(polygons) == 1 {
		return polygon(append(dst, s.one...), polygons[0])
	}
	return appendList(append(dst, s.several...), s, polygons, polygon)
}

// appendList appends at least one item.
func appendList[T any](dst []byte, s *polygonSyntax, items []T, appendItem func([]byte, T) []byte) []byte {
	dst = append(dst, s.open)
	for _, item := range items {
		dst = append(appendItem(dst, item), ',')
	}
	return append(dst[:len(dst)-1], s.close)
}

// appendPolygonsWKB appends a multipolygon, or else the one polygon.
func appendPolygonsWKB(dst []byte, polygons []earshot.Polygon, multiple bool) []byte {
	little := binary.LittleEndian
	start := func(kind uint32, count int) {
		dst = little.AppendUint32(little.AppendUint32(append(dst, 1), kind), uint32(count))
	}
	if multiple {
		start(wkbMultiPolygon, len(polygons))
	}
	for _, polygon := range polygons {
		start(wkbPolygon, len(polygon))
		for _, ring := range polygon {
			dst = little.AppendUint32(dst, uint32(len(ring)))
			for _, v := range ring {
				dst = little.AppendUint64(little.AppendUint64(dst, math.Float64bits(v[0])), math.Float64bits(v[1]))
			}
		}
	}
	return dst
}

// geoParquetMetadata describes the column of polygons. Without a crs, readers take longitude and latitude.
//
// The standard wants a plane's system as PROJJSON, which only PROJ's database could give.
// So it is a code or well-known text, as before version 0.4.
func geoParquetMetadata(g *Geometry, given string) string {
	kind, member := "Polygon", ""
	if g.multiple {
		kind = "MultiPolygon"
	}
	if system := crs.Parse(given); !g.Graph.Geographic() {
		name := system.WKT
		if _, code := system.Code(); code > 0 {
			name = system.Name
		}
		member = `,"crs":null`
		if name != "" {
			member = `,"crs":` + string(closeJSONString([]byte(`"`+name), 0))
		}
	}
	return `{"version":"1.0.0","primary_column":"` + geometryColumn + `","columns":{"` + geometryColumn +
		`":{"encoding":"WKB","geometry_types":["` + kind + `"],"orientation":"counterclockwise"` + member + `}}}`
}
