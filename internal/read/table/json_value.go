package table

import (
	"bytes"
	"iter"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding/charmap"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A jsonValue is one value as written, which a decoder has checked. It is empty
// if there is no such value.
type jsonValue []byte

func (v jsonValue) isObject() bool { return len(v) > 0 && v[0] == '{' }

// text returns the value as a cell: a string unquoted, null as nothing, and
// anything else as written, so that no digit is lost.
func (v jsonValue) text() []byte {
	switch {
	case len(v) == 0 || v[0] == 'n':
		return nil
	case v[0] != '"':
		return v
	case bytes.IndexByte(v, '\\') < 0:
		return v[1 : len(v)-1]
	}
	quoted, guessed := stream.UTF8(v)
	text, _ := jsontext.AppendUnquote(nil, quoted)
	if guessed { // leave the guess to whoever uses the cell, and can warn of it
		if legacy, err := charmap.Windows1252.NewEncoder().Bytes(text); err == nil && !utf8.Valid(legacy) {
			return legacy
		}
	}
	return text
}

// members yields the names and values in an object, and nothing for other values.
func (v jsonValue) members() iter.Seq2[[]byte, jsonValue] {
	return func(yield func([]byte, jsonValue) bool) {
		if !v.isObject() {
			return
		}
		for name, rest := v[1:].cut(); len(name) > 0; name, rest = rest.cut() {
			var value jsonValue
			if value, rest = rest.cut(); !yield(name.text(), value) {
				return
			}
		}
	}
}

// items yields the values in an array, and nothing for other values.
func (v jsonValue) items() iter.Seq[jsonValue] {
	return func(yield func(jsonValue) bool) {
		if len(v) == 0 || v[0] != '[' {
			return
		}
		for item, rest := v[1:].cut(); len(item) > 0 && yield(item); {
			item, rest = rest.cut()
		}
	}
}

// member returns the first member with this name.
func (v jsonValue) member(want string) jsonValue {
	for name, value := range v.members() {
		if string(name) == want {
			return value
		}
	}
	return nil
}

// cut takes the next name or value off the inside of an object or an array. At the
// closing bracket it is empty.
func (v jsonValue) cut() (first, rest jsonValue) {
	for len(v) > 0 && (v[0] <= ' ' || v[0] == ',' || v[0] == ':') {
		v = v[1:]
	}
	end := 0
	switch {
	case len(v) == 0:
	case v[0] == '"':
		end = v.stringEnd(0)
	case v[0] == '{' || v[0] == '[':
		end = v.bracketEnd()
	default:
		for v[end] > ' ' && v[end] != ',' && v[end] != '}' && v[end] != ']' {
			end++
		}
	}
	return v[:end], v[end:]
}

// stringEnd returns the offset after the string that opens at i.
func (v jsonValue) stringEnd(i int) int {
	for i++; v[i] != '"'; i++ {
		if v[i] == '\\' {
			i++
		}
	}
	return i + 1
}

// bracketEnd returns the offset after the object or array that v starts with.
func (v jsonValue) bracketEnd() int {
	for i, depth := 0, 0; ; {
		switch c := v[i]; {
		case c == '"':
			i = v.stringEnd(i)
			continue
		case c < '[': // most bytes
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			if depth--; depth == 0 {
				return i + 1
			}
		}
		i++
	}
}
