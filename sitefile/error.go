package sitefile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// An Error says what is wrong with a file, where, and what to do about it.
type Error struct {
	File    string
	Line    int    // from 1; 0 if the error is not about one row
	Place   string // what Line counts, if not lines: "row", "feature" or "record"
	Column  string // as in Layout; empty if the error is not about one cell
	Value   string // the cell's text, cut short if it is long
	Problem string // about a cell, it completes a sentence: "is negative"
	Hint    string // what to do; may be empty
	Err     error  // the underlying error, if any

	fatal   bool // the row shows that others may be misread, so it cannot be skipped
	swapped bool // it would be good with longitude and latitude exchanged
	column  int
	id      string // that the row would have had
	row     int    // its number among the data rows
}

func (e *Error) Error() string {
	text := e.File
	if e.Line > 0 {
		text += fmt.Sprintf(", %s %d", cmp.Or(e.Place, "line"), e.Line)
	}
	text += ": "
	if e.Column != "" {
		text += fmt.Sprintf("%s %q ", e.Column, e.Value)
	}
	text += e.Problem
	if e.Hint != "" {
		text += "; " + e.Hint
	}
	return text
}

func (e *Error) Unwrap() error { return e.Err }

// and adds to e, which may be nil, the next thing that is wrong.
func (e *Error) and(err error) error {
	next, ok := err.(*Error)
	if e == nil || !ok {
		return err
	}
	also := *next
	also.File = "also"
	e.Hint += "\n  " + also.Error()
	return e
}

// refuse returns an error about the file as a whole.
func refuse(hint, format string, args ...any) error {
	return &Error{Problem: fmt.Sprintf(format, args...), Hint: hint}
}

// located turns err into an *Error about the named file.
func located(name string, err error) *Error {
	if e, ok := err.(*Error); ok {
		e.File = name
		return e
	}
	if e, ok := errors.AsType[*stream.Error](err); ok {
		return &Error{File: name, Line: e.Line, Problem: e.Problem, Hint: e.Hint}
	}
	if e, ok := err.(*fs.PathError); ok {
		return &Error{File: name, Problem: e.Err.Error(), Err: err}
	}
	return &Error{File: name, Problem: err.Error(), Err: err}
}

// located also says what the file's rows are called.
func (c *collector) located(err error) *Error {
	e := located(c.name, err)
	if c.place != "line" {
		e.Place = c.place
	}
	return e
}

// excerpt shortens text to what a message can show.
func excerpt(text string) string {
	const most = 60
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + "..."
}
