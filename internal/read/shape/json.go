package shape

import (
	"bytes"
	"encoding/json"
	"strings"
)

// AppendJSON appends a GeoJSON geometry of a type other than a collection as well-known text,
// digit for digit. The type may end in " M". The coordinates are valid JSON.
func AppendJSON(dst []byte, kind string, coordinates []byte) []byte {
	start := len(dst)
	if kind == "Point" { // as most are
		kind = "POINT"
	}
	dst = append(dst, strings.ToUpper(kind)...)
	dst = append(dst, ' ')
	inside := bytes.TrimSpace(coordinates[1:])
	if len(inside) > 0 && inside[0] != '[' && inside[0] != ']' && bytes.Contains(dst[start:], []byte("POINT")) { // one vertex
		return append(appendArrays(append(dst, '('), coordinates), ')')
	}
	return appendArrays(dst, coordinates)
}

// geoJSONAsText returns any other cell as it is, and so too a point or a geometry that names its system.
func geoJSONAsText(cell []byte) []byte {
	var geometry struct {
		Type             string
		Coordinates, CRS json.RawMessage
	}
	if !bytes.Contains(cell, []byte("]")) || bytes.Contains(cell, []byte(`"Point"`)) || json.Unmarshal(cell, &geometry) != nil ||
		strings.EqualFold(geometry.Type, "Point") || geometry.Coordinates == nil || geometry.CRS != nil {
		return cell
	}
	return AppendJSON(nil, geometry.Type, geometry.Coordinates)
}

func startsList(text []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(text), []byte("[")) }

// appendArrays turns an array of numbers into a vertex, and any other array into a list.
func appendArrays(dst, arrays []byte) []byte {
	inVertex, quoted := false, false
	for i, c := range arrays {
		switch {
		case c >= '-' && c <= '9': // most are
			dst = append(dst, c)
		case c == '"':
			quoted = !quoted
		case quoted && (c <= ' ' || c == ','): // must not split the value in two
			dst = append(dst, '_')
		case quoted:
			dst = append(dst, c)
		case c == '[' && startsList(arrays[i+1:]):
			dst = append(dst, '(')
		case c == '[':
			if inVertex = true; bytes.HasPrefix(bytes.TrimSpace(arrays[i+1:]), []byte("]")) {
				dst = append(dst, "EMPTY"...)
			}
		case c == ']' && inVertex:
			inVertex = false
		case c == ']':
			dst = append(dst, ')')
		case c == ',' && inVertex:
			dst = append(dst, ' ')
		case c > ' ':
			dst = append(dst, c)
		}
	}
	return dst
}
