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
		if r, found := f.forbidden(string(id)); found {
			return fmt.Errorf("cannot write the id %q as %s, which forbids the character %U; change the id, or use another format", id, f.Name, r)
		}
	}
	return nil
}

// forbidden returns the first character of text that the format cannot hold.
func (f Format) forbidden(text string) (_ rune, found bool) {
	for _, r := range text {
		if !f.allows(r) {
			return r, true
		}
	}
	return 0, false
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

// appendJSONList appends an array with an item for each of some sites, which must not be none.
func appendJSONList(dst []byte, sites []int, appendItem func(dst []byte, site int) []byte) []byte {
	dst = append(dst, '[')
	for _, site := range sites {
		dst = append(appendItem(dst, site), ',')
	}
	return append(dst[:len(dst)-1], ']')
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
	return escapeXML(ids.Append(dst, site), len(dst))
}

// escapeXML makes dst[start:] fit for an element, or an attribute in double quotes.
func escapeXML(dst []byte, start int) []byte {
	for _, c := range dst[start:] {
		if c < ' ' || c == '"' || c == '&' || c == '<' || c == '>' {
			escaped := bytes.NewBuffer(dst[:start])
			xml.EscapeText(escaped, bytes.Clone(dst[start:])) // a Buffer cannot fail
			return escaped.Bytes()
		}
	}
	return dst
}
