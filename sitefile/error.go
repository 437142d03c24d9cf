package sitefile

import (
	"cmp"
	"errors"
	"io/fs"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/message"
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

	// Message is what Error returns, for a program that spells options in its own way.
	Message Message
}

func (e *Error) Error() string {
	f := fault{line: e.Line, label: e.Column, value: e.Value, problem: message.Plain(e.Problem), hint: message.Plain(e.Hint)}
	return f.message(e.File, e.Place).String()
}

func (e *Error) Unwrap() error { return e.Err }

// A fault is an Error in the making, which does not know its file yet.
type fault struct {
	line          int
	label, value  string // of a cell
	problem, hint message.Text

	fatal      bool // the row shows that others may be misread, so it cannot be skipped
	swapped    bool // it would be good with longitude and latitude exchanged
	noPosition bool // a coordinate is empty or says so, as N/A does, so to skip it loses no site
	column     int
	id         string // that the row would have had
	row        int    // its number among the data rows
}

func (f *fault) Error() string { return f.problem.String() }

func (f *fault) message(file, place string) message.Text {
	text := message.Plain(file)
	if f.line > 0 {
		text += ", " + message.At(cmp.Or(place, "line"), f.line)
	}
	if text != "" {
		text += ": "
	}
	if f.label != "" {
		text += message.Sprintf("%s %q ", f.label, f.value)
	}
	text += f.problem
	if f.hint != "" {
		text += "; " + f.hint
	}
	return text
}

// and adds to f, which may be nil, the next thing that is wrong.
func (f *fault) and(err error, place string) error {
	next, ok := err.(*fault)
	if f == nil || !ok {
		return err
	}
	f.hint += "\n  " + next.message("also", place)
	return f
}

// refuse returns an error about the file as a whole.
func refuse(hint message.Text, format string, args ...any) error {
	return &fault{problem: message.Sprintf(format, args...), hint: hint}
}

// located turns err into an *Error about the named file, whose rows are called place.
func located(name, place string, err error) *Error {
	e, f := &Error{File: name}, new(fault)
	if own, ok := err.(*fault); ok {
		f = own
	} else if refusal, ok := errors.AsType[*stream.Error](err); ok {
		f.line, f.problem, f.hint = refusal.Line, refusal.Problem, refusal.Hint
	} else if pathError, ok := err.(*fs.PathError); ok { // whose text would name the file again
		f.problem, e.Err = message.Plain(pathError.Err.Error()), err
	} else {
		f.problem, e.Err = message.Plain(err.Error()), err
	}
	if place != "line" {
		e.Place = place
	}
	e.Line, e.Column, e.Value = f.line, f.label, f.value
	e.Problem, e.Hint, e.Message = f.problem.String(), f.hint.String(), f.message(name, place)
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
