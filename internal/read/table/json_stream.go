package table

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A jsonStream reads JSON piece by piece. After an error it gives only zero
// values, so that its users need to check once for each record.
type jsonStream struct {
	decoder *jsontext.Decoder
	guard   stream.Guard
	lines   lineCounter
	err     error
}

func newJSONStream(r io.Reader) *jsonStream {
	s := &jsonStream{lines: lineCounter{Reader: r}}
	s.guard = stream.Guard{Reader: &s.lines, TooLong: stream.Refuse("remove the long values, or use Point features",
		"one JSON record is longer than %d MiB", stream.MaxRow>>20)}
	// Repeated names are looked for only where they would matter.
	s.decoder = jsontext.NewDecoder(&s.guard, jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true))
	return s
}

// A lineCounter counts line ends, and blanks the marks that start the records
// of a GeoJSON text sequence (RFC 8142). No JSON text can hold one.
type lineCounter struct {
	io.Reader
	count int
}

func (c *lineCounter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.count += bytes.Count(p[:n], []byte{'\n'})
	for rest := p[:n]; ; {
		i := bytes.IndexByte(rest, 0x1e)
		if i < 0 {
			return n, err
		}
		rest[i], rest = ' ', rest[i:]
	}
}

// peek returns the kind of the next token, or 0 at the end or an error.
func (s *jsonStream) peek() jsontext.Kind {
	if s.err != nil {
		return 0
	}
	kind := s.decoder.PeekKind()
	if kind == 0 {
		s.token()
	}
	return kind
}

func (s *jsonStream) token() {
	if s.err == nil {
		_, s.err = s.decoder.ReadToken()
	}
}

// more reports whether the current object or array goes on, and leaves it if not.
func (s *jsonStream) more() bool {
	kind := s.peek()
	if kind == '}' || kind == ']' {
		s.token()
		return false
	}
	return kind != 0
}

// raw returns the next value as written. It is valid until the next call.
func (s *jsonStream) raw() jsonValue {
	if s.err != nil {
		return nil
	}
	value, err := s.decoder.ReadValue()
	s.err = err
	return jsonValue(value)
}

// name returns the name of the next member.
func (s *jsonStream) name() string { return string(s.raw().text()) }

// failure explains s.err.
func (s *jsonStream) failure() error {
	if e, ok := errors.AsType[*stream.Error](s.err); ok {
		return e
	}
	syntax, ok := errors.AsType[*jsontext.SyntacticError](s.err)
	switch {
	case !ok:
		return s.err
	case errors.Is(s.err, io.ErrUnexpectedEOF):
		return stream.Damaged("JSON", s.err)
	case strings.Contains(syntax.Err.Error(), "max depth"):
		return stream.Refuse("remove the deep values", "the JSON is nested more than 10,000 deep")
	}
	unread := s.decoder.UnreadBuffer()
	unread = unread[min(max(syntax.ByteOffset-s.decoder.InputOffset(), 0), int64(len(unread))):]
	return stream.Refuse("correct it: JSON has no comments, NaN, single quotes or trailing commas",
		"the JSON is malformed on line %d, at byte %d: %v", 1+s.lines.count-bytes.Count(unread, []byte{'\n'}), syntax.ByteOffset+1, syntax.Err)
}
