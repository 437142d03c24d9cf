package export

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"unicode/utf8"
)

// IDs gives sites their ids.
type IDs interface {
	Len() int
	Append(dst []byte, site int) []byte
	Numbered() bool // the ids are rising whole numbers, in plain digits
}

// CheckIDs returns an error if the format has no way to write one of the ids.
// Replacing the characters at fault could give two sites one id.
func (f Format) CheckIDs(ids IDs) error {
	if f.allows == nil || ids == nil || ids.Numbered() {
		return nil
	}
	var id []byte
	for site := range ids.Len() {
		if id = ids.Append(id[:0], site); !utf8.Valid(id) {
			return fmt.Errorf("cannot write the id %q as %s: it is not UTF-8 text; save the sites as UTF-8, or write csv", id, f.Name)
		}
		for _, r := range string(id) {
			if !f.allows(r) {
				return fmt.Errorf("cannot write the id %q as %s, which forbids the character %U; change the id, or use another format", id, f.Name, r)
			}
		}
	}
	return nil
}

func anyRune(rune) bool { return true }

// sqlRune reports whether r survives in SQLite's text, which most readers end at a zero.
func sqlRune(r rune) bool { return r != 0 }

// xmlRune reports whether XML 1.0 can hold r, even as a character reference.
func xmlRune(r rune) bool {
	return r >= ' ' && r != 0xFFFE && r != 0xFFFF || r == '\t' || r == '\n' || r == '\r'
}

// appendJSONID appends a site's id as a JSON string, or null for site -1.
func appendJSONID(dst []byte, ids IDs, site int) []byte {
	if site < 0 {
		return append(dst, "null"...)
	}
	start := len(dst)
	return closeJSONString(ids.Append(append(dst, '"'), site), start)
}

// closeJSONString completes the string that opens with the quote at dst[start].
func closeJSONString(dst []byte, start int) []byte {
	for _, c := range dst[start+1:] {
		// 0xE2 starts U+2028 and U+2029, at which some readers would end the line.
		if c < ' ' || c == '"' || c == '\\' || c == 0xE2 {
			quoted, _ := json.Marshal(string(dst[start+1:])) // a string cannot fail
			return append(dst[:start], quoted...)
		}
	}
	return append(dst, '"')
}

// appendXMLID appends a site's id, fit for an attribute in double quotes.
func appendXMLID(dst []byte, ids IDs, site int) []byte {
	start := len(dst)
	dst = ids.Append(dst, site)
	for _, c := range dst[start:] {
		if c < ' ' || c == '"' || c == '&' || c == '<' || c == '>' {
			escaped := bytes.NewBuffer(dst[:start])
			xml.EscapeText(escaped, bytes.Clone(dst[start:])) // a Buffer cannot fail
			return escaped.Bytes()
		}
	}
	return dst
}
