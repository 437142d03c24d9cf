package gis

import (
	"encoding/xml"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/shape"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// An osmVertex is a longitude and a latitude, or NaN if they are not known.
type osmVertex [2]float64

func vertexOf(attrs []xml.Attr) osmVertex {
	lon, lonErr := decimal.Parse([]byte(stream.Attribute(attrs, "lon")))
	lat, latErr := decimal.Parse([]byte(stream.Attribute(attrs, "lat")))
	if lonErr != nil || latErr != nil {
		return osmVertex{math.NaN()}
	}
	return osmVertex{lon, lat}
}

func (v osmVertex) isKnown() bool { return !math.IsNaN(v[0]) }

// An osmMember is a node of a way, or a member of a relation.
type osmMember struct {
	kind     string
	id       int64
	vertices []osmVertex // if the file gives them in place
}

// An osmShape is a way or a multipolygon.
type osmShape struct {
	number    int // of its row
	members   []osmMember
	isWay     bool
	isLine    bool // even if it is closed
	hasCenter bool
}

// osmShapes makes the shapes once the whole file is read, since parts may come after the whole.
type osmShapes struct {
	nodes map[int64]osmVertex
	ways  map[int64][]osmMember
	rows  []osmShape // those still to come
	// budget is the vertices that may still be used. Any number of relations may share a way.
	budget int
	text   []byte
}

const (
	usesPerMember = 64
	maxVertices   = stream.MaxRow / 16 // of one shape
)

func newOSMShapes() *osmShapes {
	return &osmShapes{nodes: map[int64]osmVertex{}, ways: map[int64][]osmMember{}}
}

func (o *osmShapes) add(id int64, s osmShape) {
	for _, m := range s.members {
		o.budget += usesPerMember * (1 + len(m.vertices))
	}
	if s.isWay {
		o.ways[id] = s.members
	}
	if !s.hasCenter {
		o.rows = append(o.rows, s)
	}
}

// cell returns the shape of a row, or nil if it has a point. The numbers must rise.
func (o *osmShapes) cell(number int) []byte {
	for len(o.rows) > 0 && o.rows[0].number < number {
		o.rows = o.rows[1:]
	}
	if len(o.rows) == 0 || o.rows[0].number != number {
		return nil
	}
	s := o.rows[0]
	ways := s.members
	if s.isWay {
		ways = []osmMember{{kind: "way", vertices: o.verticesOf(s.members)}}
	}
	var paths [][]osmVertex
	count := 0
	for _, way := range ways {
		if way.kind != "way" { // such as the node of a label
			continue
		}
		size := max(len(way.vertices), len(o.ways[way.id]))
		if count, o.budget = count+size, o.budget-size; count > maxVertices || o.budget < 0 && !s.isWay {
			return []byte("a relation of too many nodes")
		}
		if way.vertices == nil {
			way.vertices = o.verticesOf(o.ways[way.id])
		}
		if len(way.vertices) == 0 || slices.ContainsFunc(way.vertices, func(v osmVertex) bool { return !v.isKnown() }) {
			return []byte("a shape whose nodes are not all in the file")
		}
		paths = append(paths, way.vertices)
	}
	if s.isWay && (s.isLine || !isClosed(paths[0])) {
		o.text = appendOSMPath(append(o.text[:0], "LINESTRING "...), paths[0])
		return o.text
	}
	rings := joinedRings(paths)
	o.text = shape.AppendList(append(o.text[:0], shape.RingsType(len(rings))...), len(rings), func(dst []byte, i int) []byte {
		return appendOSMPath(dst, rings[i])
	})
	return o.text
}

func (o *osmShapes) verticesOf(nodes []osmMember) (vertices []osmVertex) {
	for _, node := range nodes {
		v, ok := o.nodes[node.id]
		if node.vertices != nil {
			v = node.vertices[0]
		} else if !ok {
			v = osmVertex{math.NaN()}
		}
		vertices = append(vertices, v)
	}
	return vertices
}

func isClosed(path []osmVertex) bool { return path[0] == path[len(path)-1] }

// joinedRings joins ways end to end, in either direction, until they close or no other follows.
func joinedRings(ways [][]osmVertex) (rings [][]osmVertex) {
	ending := map[osmVertex][]int{}
	for i, way := range ways {
		if !isClosed(way) {
			for _, end := range []osmVertex{way[0], way[len(way)-1]} {
				ending[end] = append(ending[end], i)
			}
		}
	}
	used := make([]bool, len(ways))
	for i, way := range ways {
		if used[i] {
			continue
		}
		ring := slices.Clone(way)
		for used[i] = true; !isClosed(ring) && len(ending[ring[len(ring)-1]]) > 0; {
			end := ring[len(ring)-1]
			next := ending[end][0]
			if ending[end] = ending[end][1:]; used[next] {
				continue
			}
			used[next] = true
			if ring = append(ring, ways[next]...); ways[next][0] != end {
				slices.Reverse(ring[len(ring)-len(ways[next]):])
			}
		}
		rings = append(rings, ring)
	}
	return rings
}

func appendOSMPath(dst []byte, path []osmVertex) []byte {
	return shape.AppendList(dst, len(path), func(dst []byte, i int) []byte { return shape.AppendVertex(dst, path[i][:]...) })
}
