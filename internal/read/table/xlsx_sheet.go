package table

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// An xmlStream reads the tokens of a large part.
type xmlStream struct {
	decoder *xml.Decoder
	guard   stream.Guard
	depth   int
}

func (w *workbook) stream(part string) (*xmlStream, error) {
	r, err := w.open(part, maxPart)
	if err != nil {
		return nil, err
	}
	s := &xmlStream{guard: stream.Guard{Reader: r, TooLong: stream.Refuse("save the sheet as CSV", "one row of the workbook is longer than %d MiB", stream.MaxRow>>20)}}
	s.decoder = xml.NewDecoder(&s.guard)
	return s, nil
}

// token returns io.EOF only after every element has been closed.
func (s *xmlStream) token() (xml.Token, error) {
	token, err := s.decoder.RawToken()
	switch token.(type) {
	case xml.StartElement:
		s.depth++
	case xml.EndElement:
		s.depth--
	}
	if err != nil && (err != io.EOF || s.depth != 0) {
		return nil, stream.Damaged("xlsx", err)
	}
	return token, err
}

// children calls visit for each element with this name directly inside the
// current one, and then leaves that. visit must read its element to the end.
func (s *xmlStream) children(name string, visit func(xml.StartElement) error) error {
	for depth := s.depth; s.depth >= depth; {
		token, err := s.token()
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == name && s.depth == depth+1 {
			err = visit(start)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// find moves into the next element with this name, or returns io.EOF.
func (s *xmlStream) find(name string) (xml.StartElement, error) {
	for s.guard.Mark(); ; {
		token, err := s.token()
		if start, ok := token.(xml.StartElement); err != nil || ok && start.Name.Local == name {
			return start, err
		}
	}
}

// appendValue reads a cell or a shared string to its end. It leaves out
// formulas and the phonetic guides of Japanese text.
func (s *xmlStream) appendValue(dst []byte) ([]byte, error) {
	inValue, inGuide := false, false
	for depth := s.depth; s.depth >= depth; {
		token, err := s.token()
		if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			inValue, inGuide = token.Name.Local == "v" || token.Name.Local == "t", inGuide || token.Name.Local == "rPh"
		case xml.EndElement:
			inValue, inGuide = false, inGuide && token.Name.Local != "rPh"
		case xml.CharData:
			if inValue && !inGuide {
				dst = append(dst, token...)
			}
		}
	}
	return dst, nil
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// A sheetRows decodes the rows of one sheet.
type sheetRows struct {
	*workbook
	*xmlStream
	line  int
	value []byte
}

func (w *workbook) openSheet(t *Reader, s sheet, head int) error {
	stream, err := w.stream(s.part)
	if err != nil {
		return err
	}
	return t.store((&sheetRows{workbook: w, xmlStream: stream}).next, head)
}

func (d *sheetRows) next(row *record, wanted selection) error {
	for filled := false; !filled; {
		start, err := d.find("row")
		if err != nil {
			return err
		}
		stated, _ := strconv.ParseInt(attribute(start, "r"), 10, 32)
		d.line = max(d.line+1, int(stated))
		row.reset(d.line)
		column := -1
		err = d.children("c", func(c xml.StartElement) (err error) {
			if column = columnOf(attribute(c, "r"), column+1); column >= maxColumns {
				return stream.Damaged("xlsx", fmt.Errorf("row %d has more than %d columns", d.line, maxColumns))
			}
			if d.value, err = d.appendValue(d.value[:0]); err != nil || len(d.value) == 0 {
				return err
			}
			if filled && !wanted.has(column) {
				return nil
			}
			field := row.at(column)
			*field, err = d.appendCell((*field)[:0], c)
			filled = filled || len(bytes.TrimSpace(*field)) > 0
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// columnOf returns the column, from 0, of a reference such as AB12.
func columnOf(reference string, otherwise int) int {
	letters := strings.TrimRight(reference, "0123456789")
	if letters == "" {
		return otherwise
	}
	n := 0
	for _, c := range []byte(letters) {
		if n = n*26 + int((c|' ')-'a') + 1; n > maxColumns {
			break
		}
	}
	return n - 1
}

// appendCell appends the value just read. A number has all its stored digits,
// however it is displayed.
func (d *sheetRows) appendCell(dst []byte, c xml.StartElement) ([]byte, error) {
	switch attribute(c, "t") {
	case "s":
		return d.strings.append(dst, d.value)
	case "b":
		return strconv.AppendBool(dst, string(d.value) == "1"), nil
	case "", "n":
		if style, _ := strconv.Atoi(attribute(c, "s")); style >= 0 && style < len(d.styles) {
			return d.styles[style].append(dst, d.value), nil
		}
	}
	return appendUnescaped(dst, d.value), nil
}

// appendUnescaped undoes _x000D_, the way in which a workbook writes control characters.
func appendUnescaped(dst, text []byte) []byte {
	for {
		i := bytes.Index(text, []byte("_x"))
		if i < 0 || len(text) < i+7 {
			return append(dst, text...)
		}
		if code, err := strconv.ParseUint(string(text[i+2:i+6]), 16, 16); err == nil && text[i+6] == '_' {
			dst, text = append(append(dst, text[:i]...), string(rune(code))...), text[i+7:]
		} else {
			dst, text = append(dst, text[:i+2]...), text[i+2:]
		}
	}
}
