package gis

import (
	"encoding/binary"
	"math"

	"github.com/earshot-graph/earshot/internal/read/shape"
)

// The types of the ESRI Shapefile Technical Description, 1998. Each but the first and
// the last has 10 added if it has heights, or 20 if it has only measures.
const (
	nullShape  = 0
	pointShape = 1
	polyLine   = 3
	polygon    = 5
	multiPoint = 8
	multiPatch = 31
)

// appendShape appends the content of a record of a .shp as well-known text, or reports that it is damaged.
func appendShape(dst, record []byte) (_ []byte, ok bool) {
	const counts = 36 // where they start, after the type and the bounding box
	if len(record) < 4 {
		return dst, false
	}
	integer := func(at int64) int64 { return int64(binary.LittleEndian.Uint32(record[at:])) }
	code, size := integer(0), int64(len(record))
	var parts, vertices, xyAt, zAt int64
	switch kind := code % 10; {
	case code == nullShape:
		return dst, true
	case code == multiPatch:
		return append(dst, "POLYHEDRALSURFACE (...)"...), true
	case code >= 30:
		return dst, false
	case kind == pointShape:
		vertices, xyAt, zAt = 1, 4, 20
	case kind == multiPoint && size >= counts+4:
		vertices, xyAt = integer(counts), counts+4
		zAt = xyAt + 16*vertices + 16 // after the range of the heights
	case (kind == polyLine || kind == polygon) && size >= counts+8:
		parts, vertices = integer(counts), integer(counts+4)
		xyAt = counts + 8 + 4*parts
		zAt = xyAt + 16*vertices + 16
	default:
		return dst, false
	}
	hasZ := code/10 == 1
	switch {
	case vertices == 0:
		return dst, true
	case size < xyAt+16*vertices || hasZ && size < zAt+8*vertices:
		return dst, false
	case vertices == 1 && noData(float64At(record, int(xyAt))) && noData(float64At(record, int(xyAt)+8)):
		return dst, true
	}
	appendPath := func(dst []byte, from, to int64) []byte {
		return shape.AppendList(dst, int(to-from), func(dst []byte, i int) []byte {
			i += int(from)
			x, y := float64At(record, int(xyAt)+16*i), float64At(record, int(xyAt)+16*i+8)
			if hasZ && !noData(float64At(record, int(zAt)+8*i)) {
				return shape.AppendVertex(dst, x, y, float64At(record, int(zAt)+8*i))
			}
			return shape.AppendVertex(dst, x, y)
		})
	}
	switch kind := code % 10; {
	case kind == polygon:
		dst = append(dst, shape.RingsType(int(parts))...)
	case kind == polyLine:
		dst = append(dst, "MULTILINESTRING "...)
	case vertices == 1:
		return appendPath(append(dst, "POINT "...), 0, 1), true
	default:
		return appendPath(append(dst, "MULTIPOINT "...), 0, vertices), true
	}
	start := func(part int) int64 {
		if int64(part) == parts {
			return vertices
		}
		return integer(counts + 8 + 4*int64(part))
	}
	for part := range int(parts) {
		if start(part) > start(part+1) {
			return dst, false
		}
	}
	return shape.AppendList(dst, int(parts), func(dst []byte, part int) []byte {
		return appendPath(dst, start(part), start(part+1))
	}), start(0) == 0
}

func float64At(data []byte, at int) float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(data[at:]))
}

// noData reports whether v is how the format says that there is no value.
func noData(v float64) bool { return !(v >= -1e38) }
