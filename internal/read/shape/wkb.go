package shape

import (
	"bytes"
	"encoding/binary"
	"math"
	"strconv"
)

// Damaged is the cell for a geometry that cannot be written as text.
const Damaged = "a damaged or unknown geometry"

// AppendWKB appends ISO or extended well-known binary as well-known text, or nothing for an
// empty geometry. If the data are neither, it appends text that does not parse, and reports false.
func AppendWKB(dst, data []byte) (_ []byte, ok bool) {
	r := wkbReader{data: data, text: dst}
	r.geometry(0, 0)
	switch text := r.text[len(dst):]; {
	case r.curved != "":
		return append(dst, r.curved+" (...)"...), true
	case r.failed && r.vertices > 1: // the start shows what it is
		return append(r.text, "..."...), false
	case r.failed:
		return append(dst, Damaged...), false
	case bytes.HasSuffix(text, []byte("EMPTY")):
		return dst, true
	}
	return r.text, true
}

// A wkbReader turns data into text. Once it has failed, it reads only zeros.
type wkbReader struct {
	data, text []byte
	vertices   int
	failed     bool
	curved     string // the type at which it failed

	// These are of the innermost geometry.
	order      binary.ByteOrder
	hasZ, hasM bool
}

var zeros [8]byte

func (r *wkbReader) take(n int) []byte {
	if r.failed = r.failed || len(r.data) < n; r.failed {
		return zeros[:n]
	}
	taken := r.data[:n]
	r.data = r.data[n:]
	return taken
}

func (r *wkbReader) integer() uint32 { return r.order.Uint32(r.take(4)) }

// header returns a geometry's type, and its EPSG code or 0.
func (r *wkbReader) header() (code, srid uint32) {
	const zFlag, mFlag, sridFlag = 1 << 31, 1 << 30, 1 << 29
	mark := r.take(1)[0]
	r.order = [2]binary.ByteOrder{binary.BigEndian, binary.LittleEndian}[mark&1]
	flagged := r.integer()
	if flagged&sridFlag != 0 {
		srid = r.integer()
	}
	iso := flagged &^ (zFlag | mFlag | sridFlag)
	r.hasZ = flagged&zFlag != 0 || iso/1000%2 == 1
	r.hasM = flagged&mFlag != 0 || iso/1000 >= 2
	r.failed = r.failed || mark > 1 || iso >= 4000
	return iso % 1000, srid
}

// geometry reads one of any type, or if want is not 0, a part of that type.
func (r *wkbReader) geometry(want uint32, depth int) {
	code, srid := r.header()
	if r.failed || code == 0 || code > collection || want != 0 && code != want || depth > maxNesting {
		if !r.failed && code > collection && code <= collection+uint32(len(curvedTypes)) {
			r.curved = curvedTypes[code-collection-1]
		}
		r.failed = true
		return
	}
	if depth == 0 && srid != 0 {
		r.text = append(strconv.AppendUint(append(r.text, "SRID="...), uint64(srid), 10), ';')
	}
	if want == 0 {
		r.text = append(append(r.text, types[code].name...), ' ')
	}
	switch code {
	case 1:
		r.point()
	case 2:
		r.list(r.vertex)
	case 3:
		r.list(func() { r.list(r.vertex) })
	case collection:
		r.list(func() { r.geometry(0, depth+1) })
	default:
		r.list(func() { r.geometry(code-3, depth+1) })
	}
}

// list reads a count, and so many items.
func (r *wkbReader) list(item func()) {
	count := r.integer()
	if count == 0 {
		r.text = append(r.text, "EMPTY"...)
		return
	}
	r.text = append(r.text, '(')
	for item(); count > 1 && !r.failed; count-- {
		r.text = append(r.text, ", "...)
		item()
	}
	r.text = append(r.text, ')')
}

func (r *wkbReader) point() {
	start := len(r.text)
	r.text = append(r.text, '(')
	r.vertex()
	r.text = append(r.text, ')')
	if bytes.HasPrefix(r.text[start:], []byte("(NaN NaN")) {
		r.text = append(r.text[:start], "EMPTY"...)
	}
}

func (r *wkbReader) vertex() {
	var buffer [3]float64
	coordinates := buffer[:2]
	if r.hasZ {
		coordinates = buffer[:3]
	}
	for i := range coordinates {
		coordinates[i] = math.Float64frombits(r.order.Uint64(r.take(8)))
	}
	if r.hasM {
		r.take(8)
	}
	if !r.failed {
		r.text = AppendVertex(r.text, coordinates...)
		r.vertices++
	}
}
