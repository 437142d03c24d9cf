package table

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// newXMLDecoder reads UTF-8, UTF-16, or the code page that the text declares.
func newXMLDecoder(r io.Reader) *xml.Decoder {
	text := bufio.NewReader(r)
	if head, _ := text.Peek(4); stream.Wide(head) != nil { // an error comes again
		text = bufio.NewReader(stream.Wide(head).NewDecoder().Reader(text))
	}
	decoder := xml.NewDecoder(text)
	decoder.CharsetReader = func(name string, r io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToLower(name), "utf") {
			return r, nil
		}
		code, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return code.NewDecoder().Reader(r), nil
	}
	return decoder
}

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
	s.decoder = newXMLDecoder(&s.guard)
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

// find moves into the next element with one of these names, or returns io.EOF.
func (s *xmlStream) find(names ...string) (xml.StartElement, error) {
	for s.guard.Mark(); ; {
		token, err := s.token()
		if start, ok := token.(xml.StartElement); err != nil || ok && slices.Contains(names, start.Name.Local) {
			return start, err
		}
	}
}

// appendValue reads a cell or a shared string to its end. It leaves out a
// formula, the phonetic guides of Japanese text, and a value that repeats text.
func (s *xmlStream) appendValue(dst []byte) (_ []byte, hasFormula bool, _ error) {
	start, inside, inGuide, hasText := len(dst), "", false, false
	for depth := s.depth; s.depth >= depth; {
		token, err := s.token()
		if err != nil {
			return nil, false, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			inside = token.Name.Local
			inGuide, hasFormula = inGuide || inside == "rPh", hasFormula || inside == "f"
		case xml.EndElement:
			inside, inGuide = "", inGuide && token.Name.Local != "rPh"
		case xml.CharData:
			if inside == "t" && !inGuide && !hasText {
				dst, hasText = dst[:start], true
			}
			if inside == "t" && !inGuide || inside == "v" && !hasText {
				dst = append(dst, token...)
			}
		}
	}
	return dst, hasFormula, nil
}

// appendUnescaped undoes _x000D_, the way in which a workbook writes a unit of UTF-16.
func appendUnescaped(dst, text []byte) []byte {
	for {
		i := bytes.Index(text, []byte("_x"))
		if i < 0 {
			return append(dst, text...)
		}
		dst, text = append(dst, text[:i]...), text[i:]
		c, rest, ok := cutEscape(text)
		if !ok {
			c, rest = '_', text[1:]
		} else if low, after, ok := cutEscape(rest); ok && utf16.DecodeRune(c, low) != utf8.RuneError {
			c, rest = utf16.DecodeRune(c, low), after
		} else if utf16.IsSurrogate(c) { // half a pair stays as written, so that different ids stay different
			c, rest = '_', text[1:]
		}
		dst, text = utf8.AppendRune(dst, c), rest
	}
}

func cutEscape(text []byte) (c rune, rest []byte, ok bool) {
	if len(text) < 7 || string(text[:2]) != "_x" || text[6] != '_' {
		return 0, text, false
	}
	code, err := strconv.ParseUint(string(text[2:6]), 16, 16)
	return rune(code), text[7:], err == nil
}
