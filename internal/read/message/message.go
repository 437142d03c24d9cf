// Package message holds what the readers say about a file, in a form that each front
// end can spell in its own way: --range-unit km, --demand-range-unit km, range_unit="km".
package message

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// A Text is a sentence in which braces mark the parts that depend on the front end:
//
//	{crs=lonlat}     an option and its value
//	{x=1} {y=2}      options that go together; the space is a part, named "and"
//	{skip-bad}       an option alone
//	{at=line 3, 7}   the place of some rows; see At
//	{file=words}     words that are only for those who read a file
//	{frame=words}    words that are only for those who read a Python frame
//
// A constant is a Text as it stands. All other text gets in through Sprintf, which
// escapes its braces, so what a user wrote is never taken for a mark.
type Text string

var (
	escape   = strings.NewReplacer("%", "%25", "{", "%7B", "}", "%7D")
	unescape = strings.NewReplacer("%25", "%", "%7B", "{", "%7D", "}")
)

// Sprintf is fmt.Sprintf for a format with marks. Of the arguments, only a Text keeps its own.
func Sprintf(format string, args ...any) Text {
	if false {
		_ = fmt.Sprintf(format, args...) // has go vet check the callers
	}
	escaped := make([]any, len(args))
	for i, arg := range args {
		escaped[i] = argument{arg}
	}
	return Text(fmt.Sprintf(format, escaped...))
}

type argument struct{ value any }

func (a argument) Format(f fmt.State, verb rune) {
	if text, ok := a.value.(Text); ok {
		io.WriteString(f, string(text))
	} else {
		escape.WriteString(f, fmt.Sprintf(fmt.FormatString(f, verb), a.value))
	}
}

// Plain returns a Text that says just this.
func Plain(words string) Text { return Text(escape.Replace(words)) }

// At names some rows by their numbers from 1. noun is what those count, such as "line".
func At(noun string, numbers ...int) Text {
	if len(numbers) > 1 {
		noun += "s"
	}
	list := strings.Trim(fmt.Sprint(numbers), "[]")
	return Sprintf("{at=%s %s}", noun, strings.ReplaceAll(list, " ", ", "))
}

// A Part is a mark, or else plain words, which have a Value but no Name.
type Part struct{ Name, Value string }

// Parts returns the words and marks of t, in order.
func (t Text) Parts() (parts []Part) {
	for rest := string(t); rest != ""; {
		words, after, marked := strings.Cut(rest, "{")
		if words == " " && marked && parts != nil {
			parts = append(parts, Part{"and", words})
		} else {
			parts = append(parts, Part{"", unescape.Replace(words)})
		}
		var mark string
		if mark, rest, _ = strings.Cut(after, "}"); marked {
			name, value, _ := strings.Cut(mark, "=")
			parts = append(parts, Part{name, unescape.Replace(value)})
		}
	}
	return parts
}

// Spell writes t for a command line, on which flag gives the name of an option's flag.
func (t Text) Spell(flag func(option string) string) string {
	var text strings.Builder
	for _, part := range t.Parts() {
		switch part.Name {
		case "", "and", "at", "file":
			text.WriteString(part.Value)
		case "frame":
		default:
			text.WriteString("--" + flag(part.Name))
			if part.Value != "" {
				text.WriteString(" " + part.Value)
			}
		}
	}
	return text.String()
}

// String spells each option as the flag of that name.
func (t Text) String() string { return t.Spell(func(option string) string { return option }) }

// A Log holds notes on the choices that were made, and warnings of what is valid but probably a mistake.
type Log struct{ Notes, Warnings []Text }

// Note adds a note, as Sprintf writes it.
func (l *Log) Note(format string, args ...any) { l.Notes = append(l.Notes, Sprintf(format, args...)) }

// Warn adds a warning, unless it has been given.
func (l *Log) Warn(format string, args ...any) {
	if text := Sprintf(format, args...); !slices.Contains(l.Warnings, text) {
		l.Warnings = append(l.Warnings, text)
	}
}

// List quotes the names of up to most items.
func List[T any](items []T, most int, name func(T) string) string {
	var quoted []string
	for _, item := range items[:min(len(items), most)] {
		quoted = append(quoted, strconv.Quote(name(item)))
	}
	if len(items) > most {
		quoted = append(quoted, "...")
	}
	return strings.Join(quoted, ", ")
}
