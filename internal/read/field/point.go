package field

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"math"
	"strconv"

	"github.com/earshot-graph/earshot/internal/base/decimal"
)

// A Position is the content of a point geometry.
type Position struct {
	X, Y, Z float64
	HasZ    bool
	SRID    int // the EPSG code, or 0
}

var errNotPoint = errors.New("is not a single point")

// WKT reads a point in well-known text, such as POINT Z (1 2 3), with or
// without SRID=n; before it. It also takes a MULTIPOINT of one point, and
// well-known binary in hexadecimal, which is what PostGIS exports.
func WKT(text []byte) (p Position, err error) {
	if text = bytes.TrimSpace(text); len(text) == 0 {
		return p, decimal.ErrEmpty
	}
	if text[0] == '0' {
		if data, err := hex.AppendDecode(nil, text); err == nil {
			return WKB(data)
		}
	}
	if rest, ok := cutWord(text, "SRID="); ok {
		code, rest, _ := bytes.Cut(rest, []byte(";"))
		if p.SRID, err = strconv.Atoi(string(code)); err != nil {
			return p, errNotPoint
		}
		text = bytes.TrimSpace(rest)
	}
	text, multi := cutWord(text, "MULTI")
	text, isPoint := cutWord(text, "POINT")
	text, z := cutWord(text, "Z")
	text, m := cutWord(text, "M")
	if _, empty := cutWord(text, "EMPTY"); empty && isPoint {
		return p, decimal.ErrEmpty
	}
	text, bracketed := unbracket(text)
	if multi {
		text, _ = unbracket(text)
	}
	if !isPoint || !bracketed {
		return p, errNotPoint
	}
	var values [4]float64
	n := 0
	for field := range bytes.FieldsSeq(text) {
		if n == len(values) {
			return p, errNotPoint
		}
		if values[n], err = decimal.Parse(field); err != nil {
			return p, errNotPoint
		}
		n++
	}
	if n < 2 {
		return p, errNotPoint
	}
	p.X, p.Y, p.Z, p.HasZ = values[0], values[1], values[2], n > 2 && (z || !m)
	return p, nil
}

func cutWord(text []byte, word string) ([]byte, bool) {
	if len(text) < len(word) || !bytes.EqualFold(text[:len(word)], []byte(word)) {
		return text, false
	}
	return bytes.TrimSpace(text[len(word):]), true
}

func unbracket(text []byte) ([]byte, bool) {
	if n := len(text); n >= 2 && text[0] == '(' && text[n-1] == ')' {
		return bytes.TrimSpace(text[1 : n-1]), true
	}
	return text, false
}

// WKB reads a point, or a multipoint of one, in ISO or extended well-known binary.
func WKB(data []byte) (p Position, err error) {
	const point, multipoint, zFlag, mFlag, sridFlag = 1, 4, 1 << 31, 1 << 30, 1 << 29
	for inner := false; len(data) >= 21 && data[0] <= 1; inner = true {
		order := []binary.ByteOrder{binary.BigEndian, binary.LittleEndian}[data[0]]
		code := order.Uint32(data[1:])
		if data = data[5:]; code&sridFlag != 0 {
			p.SRID, data = int(order.Uint32(data)), data[4:]
		}
		iso := code &^ (zFlag | mFlag | sridFlag)
		if iso%1000 == multipoint && !inner && order.Uint32(data) == 1 {
			data = data[4:]
			continue
		}
		p.HasZ = code&zFlag != 0 || iso/1000%2 == 1
		if iso%1000 != point || len(data) < 16 || p.HasZ && len(data) < 24 {
			break
		}
		at := func(i int) float64 { return math.Float64frombits(order.Uint64(data[8*i:])) }
		if p.X, p.Y = at(0), at(1); p.HasZ {
			p.Z = at(2)
		}
		if math.IsNaN(p.X) && math.IsNaN(p.Y) {
			return p, decimal.ErrEmpty
		}
		return p, nil
	}
	return p, errNotPoint
}

// AppendWKT appends the text that WKT reads as p.
func (p Position) AppendWKT(dst []byte) []byte {
	if p.SRID != 0 {
		dst = append(strconv.AppendInt(append(dst, "SRID="...), int64(p.SRID), 10), ';')
	}
	dst = AppendFloat(append(AppendFloat(append(dst, "POINT ("...), p.X), ' '), p.Y)
	if p.HasZ {
		dst = AppendFloat(append(dst, ' '), p.Z)
	}
	return append(dst, ')')
}

// AppendFloat appends the shortest text for f, which need not be finite.
func AppendFloat(dst []byte, f float64) []byte {
	if f-f != 0 {
		return strconv.AppendFloat(dst, f, 'g', -1, 64)
	}
	return decimal.Append(dst, f)
}

// IsPoint reports whether [WKT] can read text.
func IsPoint(text string) bool {
	_, err := WKT([]byte(text))
	return err == nil
}
