package gis

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// maxDepth is how deeply elements may nest.
const maxDepth = 100

// An xmlReader walks a document without holding it. It goes by local names, since
// files disagree on namespaces, and often fail to declare them. After an error every
// element appears to end.
type xmlReader struct {
	ctx     context.Context
	decoder *xml.Decoder
	guard   *stream.Guard
	open    []xml.Name
	held    bool // inside a record, to all of which the guard applies
	err     error
	buffer  []byte
}

func newXMLReader(text io.Reader, opts Options) *xmlReader {
	tooLong := stream.Refuse("remove it, or export only the points", "one record or value takes over %d MiB", stream.MaxRow>>20)
	guard := &stream.Guard{Reader: text, TooLong: tooLong}
	return &xmlReader{ctx: opts.Context, decoder: stream.NewXMLDecoder(guard), guard: guard}
}

func (x *xmlReader) fail(hint message.Text, format string, args ...any) {
	line, _ := x.decoder.InputPos()
	x.err = &stream.Error{Line: line, Problem: message.Sprintf(format, args...), Hint: hint}
}

// token returns the next token, or nil at the end or after an error.
func (x *xmlReader) token() xml.Token {
	if x.err != nil {
		return nil
	}
	if !x.held {
		x.guard.Mark()
		if x.err = x.ctx.Err(); x.err != nil {
			return nil
		}
	}
	token, err := x.decoder.RawToken()
	if err != nil {
		x.explain(err)
	}
	switch t := token.(type) {
	case xml.StartElement:
		if x.open = append(x.open, t.Name); len(x.open) > maxDepth {
			x.fail("export the points again from a GIS", "elements nest over %d deep", maxDepth)
		}
	case xml.EndElement:
		if len(x.open) == 0 {
			x.fail("remove it", "</%.40s> closes nothing", t.Name.Local)
		} else if last := x.open[len(x.open)-1]; last != t.Name {
			x.fail("close each element that is opened, and put HTML in CDATA", "<%.40s> is closed by </%.40s>", last.Local, t.Name.Local)
		} else {
			x.open = x.open[:len(x.open)-1]
		}
	case xml.Directive:
		if bytes.Contains(t, []byte("<!ENTITY")) {
			x.fail("expand them first, with xmllint --noent, if you trust the file", "the file defines entities, which are not expanded")
		}
	}
	if x.err != nil {
		return nil
	}
	return token
}

func (x *xmlReader) explain(err error) {
	syntax, isSyntax := errors.AsType[*xml.SyntaxError](err)
	_, explained := errors.AsType[*stream.Error](err)
	switch {
	case err == io.EOF && len(x.open) == 0:
	case err == io.EOF || isSyntax && strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		x.fail(stream.CopyAgain, "the file is cut off")
	case isSyntax && syntax.Msg == "invalid UTF-8":
		x.fail("correct it, or name the file's code page, as in {encoding=windows-1252}", "the text is not UTF-8")
	case isSyntax:
		x.fail("correct it, or export the file again", "the XML is malformed: %.100s", syntax.Msg)
	case explained || !strings.HasPrefix(err.Error(), "xml: "):
		x.err = err
	default:
		x.fail("correct it, or export the file again", "%.100v", err)
	}
}

// children yields the elements directly inside the open one, or those at the top of the
// document. What the loop's body leaves unread of each is skipped.
func (x *xmlReader) children() iter.Seq2[string, []xml.Attr] {
	return func(yield func(string, []xml.Attr) bool) {
		for level := len(x.open); len(x.open) >= level; {
			token := x.token()
			if token == nil {
				return
			}
			if start, ok := token.(xml.StartElement); ok && len(x.open) == level+1 && !yield(start.Name.Local, start.Attr) {
				return
			}
		}
	}
}

// text reads the rest of the open element, and returns all its text, trimmed. That is
// valid until the next call.
func (x *xmlReader) text() []byte {
	x.buffer = x.buffer[:0]
	x.record(func() {
		for level := len(x.open); len(x.open) >= level && x.err == nil; {
			if data, ok := x.token().(xml.CharData); ok {
				x.buffer = append(x.buffer, data...)
			}
		}
	})
	return bytes.TrimSpace(x.buffer)
}

// leaves reads the rest of the open element, and visits each element there, itself
// included, that holds no other.
func (x *xmlReader) leaves(visit func(name string, text []byte)) {
	name, isLeaf := x.open[len(x.open)-1].Local, true
	x.buffer = x.buffer[:0]
	for level := len(x.open); len(x.open) >= level && x.err == nil; {
		switch t := x.token().(type) {
		case xml.StartElement:
			name, isLeaf, x.buffer = t.Name.Local, true, x.buffer[:0]
		case xml.CharData:
			x.buffer = append(x.buffer, t...)
		case xml.EndElement:
			if isLeaf {
				visit(name, bytes.TrimSpace(x.buffer))
			}
			isLeaf = false
		}
	}
}

// record limits all that read takes in to stream.MaxRow bytes.
func (x *xmlReader) record(read func()) {
	held := x.held
	x.held = true
	read()
	x.held = held
}

// appendVertex appends these coordinates, digit for digit. If they are not two or
// three numbers, it appends words that say so, and reports false.
func appendVertex(dst []byte, coordinates ...string) (_ []byte, ok bool) {
	start := len(dst)
	for _, c := range coordinates {
		at := len(dst)
		dst = append(dst, strings.TrimSpace(c)...)
		if _, err := decimal.Parse(dst[at:]); err != nil || len(coordinates) < 2 || len(coordinates) > 3 {
			return fmt.Appendf(dst[:start], "a point at %.80s", strings.Join(coordinates, ",")), false
		}
		dst = append(dst, ' ')
	}
	return dst[:len(dst)-1], true
}

// appendPoint is appendVertex for a whole cell.
func appendPoint(dst []byte, coordinates ...string) []byte {
	const start = "POINT ("
	point, ok := appendVertex(append(dst, start...), coordinates...)
	if !ok {
		return slices.Delete(point, len(dst), len(dst)+len(start))
	}
	return append(point, ')')
}

// appendLatLon appends the point that the attributes lat and lon give, if any, with a height if there is one.
func appendLatLon(dst []byte, attrs []xml.Attr, height string) []byte {
	switch lon, lat := stream.Attribute(attrs, "lon"), stream.Attribute(attrs, "lat"); {
	case lon == "" && lat == "":
		return dst
	case height == "":
		return appendPoint(dst, lon, lat)
	default:
		return appendPoint(dst, lon, lat, height)
	}
}
