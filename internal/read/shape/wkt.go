package shape

import (
	"bytes"
	"encoding/hex"
	"strconv"
	"unicode"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// maxNesting is how deeply collections may nest.
const maxNesting = 16

// A geometryType is a type of well-known text and binary.
type geometryType struct {
	name  string
	kind  Kind // of its first path
	lists int  // the levels of brackets around each path, not counting the path's own
}

const collection = 7

// types holds the standard's types at their codes, and then our own.
var types = [...]geometryType{
	1:          {"POINT", Point, 0},
	2:          {"LINESTRING", Line, 0},
	3:          {"POLYGON", Shell, 1},
	4:          {"MULTIPOINT", Point, 1},
	5:          {"MULTILINESTRING", Line, 1},
	6:          {"MULTIPOLYGON", Shell, 2},
	collection: {name: "GEOMETRYCOLLECTION"},
	8:          {"RINGS", Ring, 1},
}

// curvedTypes are those of the codes from 8 on.
var curvedTypes = []string{"CIRCULARSTRING", "COMPOUNDCURVE", "CURVEPOLYGON", "MULTICURVE", "MULTISURFACE", "CURVE", "SURFACE", "POLYHEDRALSURFACE", "TIN", "TRIANGLE"}

// Parse reads well-known text, with or without SRID=n; before it; well-known binary in
// hexadecimal, as PostGIS exports it; or a GeoJSON geometry other than a point. An empty geometry
// gives decimal.ErrEmpty. After an error, the shape has what came before the fault.
func (s *Shape) Parse(text []byte) error {
	s.Vertices, s.Paths, s.HasZ, s.SRID = s.Vertices[:0], s.Paths[:0], true, 0
	if text = asText(bytes.TrimSpace(text)); len(text) == 0 {
		return decimal.ErrEmpty
	}
	p := parser{shape: s, text: text}
	if p.take("SRID=") {
		code, rest, _ := bytes.Cut(p.text, []byte(";"))
		srid, err := strconv.Atoi(string(code))
		if err != nil {
			return ErrNotShape
		}
		s.SRID, p.text = srid, bytes.TrimSpace(rest)
	}
	isPoint := p.isAt("POINT")
	err := p.geometry(0)
	if err == nil && len(p.text) > 0 {
		err = errMalformed
	}
	switch {
	case err != nil && bytes.ContainsFunc(text, isWideSpace):
		return s.Parse(bytes.Join(bytes.Fields(text), []byte(" ")))
	case err != nil && isPoint:
		return ErrNotShape
	case err == nil && len(s.Paths) == 0:
		return decimal.ErrEmpty
	}
	return err
}

// isWideSpace reports whether c is a space beyond ASCII, such as the no-break space.
func isWideSpace(c rune) bool { return c > unicode.MaxASCII && unicode.IsSpace(c) }

// asText turns the other forms of a geometry into well-known text.
func asText(cell []byte) []byte {
	if bytes.HasPrefix(cell, []byte("{")) {
		return geoJSONAsText(cell)
	}
	if bytes.HasPrefix(cell, []byte("0")) {
		if data, err := hex.AppendDecode(nil, cell); err == nil {
			text, _ := AppendWKB(make([]byte, 0, 2*len(cell)), data) // what is damaged does not parse
			return text
		}
	}
	return cell
}

// A parser adds to a shape what it takes off some text, which never starts with a space.
type parser struct {
	shape    *Shape
	text     []byte
	measured bool // a third coordinate is a measure, and no height
}

// take moves past a word, in any case, if that comes next.
func (p *parser) take(word string) bool {
	if len(p.text) < len(word) {
		return false
	}
	for i := range len(word) {
		if c := p.text[i]; c != word[i] && (word[i] < 'A' || c&^' ' != word[i]) {
			return false
		}
	}
	p.skip(len(word))
	return true
}

// skip moves past n bytes, and the spaces after them.
func (p *parser) skip(n int) {
	for n < len(p.text) && p.text[n] <= ' ' {
		n++
	}
	p.text = p.text[n:]
}

func (p *parser) geometry(depth int) error {
	for code := 1; code < len(types); code++ {
		if !p.take(types[code].name) {
			continue
		}
		hasZ, hasM := p.take("Z"), p.take("M")
		p.measured = hasM && !hasZ
		switch {
		case !bytes.HasPrefix(p.text, []byte("(")) && !p.isAt("EMPTY"):
			return ErrNotShape
		case code != collection:
			return p.paths(types[code].kind, types[code].lists)
		case depth == maxNesting:
			return errMalformed
		}
		return p.list(func(int) error { return p.geometry(depth + 1) })
	}
	for _, name := range curvedTypes {
		if after := *p; after.take(name) && (after.take("Z") || after.take("M") || after.take("(")) {
			return ErrCurved
		}
	}
	return ErrNotShape
}

func (p parser) isAt(word string) bool { return p.take(word) }

// list reads EMPTY, or items in brackets with commas between them.
func (p *parser) list(item func(i int) error) error {
	if p.take("EMPTY") {
		return nil
	}
	if !p.take("(") {
		return errMalformed
	}
	for i := 0; i == 0 || p.take(","); i++ {
		if err := item(i); err != nil {
			return err
		}
	}
	if !p.take(")") {
		return errMalformed
	}
	return nil
}

// paths reads the paths within so many levels of lists.
func (p *parser) paths(kind Kind, lists int) error {
	if lists == 0 {
		return p.list(func(i int) error { return p.vertex(kind, i) })
	}
	before := len(p.shape.Paths)
	return p.list(func(i int) error {
		switch {
		case kind == Point && !p.isAt("(") && !p.isAt("EMPTY"): // MULTIPOINT (1 2, 3 4)
			return p.vertex(Point, 0)
		case kind != Shell || lists > 1 || i == 0:
			return p.paths(kind, lists-1)
		case len(p.shape.Paths) == before: // a hole in an empty shell
			return errMalformed
		}
		return p.paths(Hole, 0)
	})
}

// vertex reads the one with the number i in its path.
func (p *parser) vertex(kind Kind, i int) error {
	var values [4]float64
	n, hasZ := 0, !p.measured
	for ; n < len(values) && len(p.text) > 0 && p.text[0] != ',' && p.text[0] != ')'; n++ {
		if n >= 2 && (p.take("NAN") || p.take("NULL")) { // a height or a measure that is not known
			hasZ = hasZ && n > 2
			continue
		}
		end := 0
		for end < len(p.text) && p.text[end] > ' ' && p.text[end] != ',' && p.text[end] != ')' {
			end++
		}
		var err error
		if values[n], err = decimal.Parse(p.text[:end]); err != nil {
			return errMalformed
		}
		p.skip(end)
	}
	if n < 2 || kind == Point && i > 0 {
		return errMalformed
	}
	s, v := p.shape, geom.Point{X: values[0], Y: values[1], Z: values[2]}
	s.HasZ = s.HasZ && hasZ && n > 2
	if i == 0 {
		s.Paths = append(s.Paths, Path{Kind: kind, Start: len(s.Vertices)})
	}
	s.Vertices = append(s.Vertices, v)
	s.Paths[len(s.Paths)-1].End = len(s.Vertices)
	return nil
}

// AppendVertex appends two or three coordinates, which need not be finite.
func AppendVertex(dst []byte, coordinates ...float64) []byte {
	for i, c := range coordinates {
		if i > 0 {
			dst = append(dst, ' ')
		}
		if c-c == 0 {
			dst = decimal.Append(dst, c)
		} else {
			dst = strconv.AppendFloat(dst, c, 'g', -1, 64)
		}
	}
	return dst
}

// AppendList appends count items in brackets, or EMPTY.
func AppendList(dst []byte, count int, item func(dst []byte, i int) []byte) []byte {
	if count == 0 {
		return append(dst, "EMPTY"...)
	}
	dst = append(dst, '(')
	for i := range count {
		if i > 0 {
			dst = append(dst, ", "...)
		}
		dst = item(dst, i)
	}
	return append(dst, ')')
}

// RingsType returns the type for so many rings, any of which may be holes.
func RingsType(rings int) string {
	if rings > 1 {
		return "RINGS "
	}
	return "POLYGON "
}
