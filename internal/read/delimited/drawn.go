package delimited

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"
)

// Bars is the separator of a table drawn for a terminal or in Markdown: the
// upright lines of Unicode, or else pipes.
const Bars = 0xb3

const uprights = "│┃║┆┊╎"

// rowCount matches what psql, mysql and DuckDB print under a table.
var rowCount = regexp.MustCompile(`^(\(\d+ rows?\)|\d+ rows? in set.*|│ +\d+ rows? +\d+ columns? +│)$`)

// isRule reports whether a line is only part of the drawing.
func isRule(line []byte) bool {
	isDrawing := func(c rune) bool { return c >= '─' && c <= '╿' || strings.ContainsRune("-=+|: \t\r", c) }
	// A row whose cells are single dashes is data.
	return len(bytes.TrimLeftFunc(line, isDrawing)) == 0 &&
		(bytes.ContainsAny(line, "─━═╌┄") || bytes.Contains(line, []byte("--")) || bytes.Contains(line, []byte("==")))
}

// mayBeDrawn reports whether text has upright lines, or padded pipes and a rule.
func mayBeDrawn(text []byte, newline byte) bool {
	for _, upright := range uprights {
		if bytes.Contains(text, utf8.AppendRune(nil, upright)) {
			return true
		}
	}
	if bytes.Contains(text, []byte(" | ")) && !bytes.Contains(text, []byte(`| "`)) {
		for line := range bytes.SplitSeq(text, []byte{newline}) {
			if isRule(line) {
				return true
			}
		}
	}
	return false
}

// splitDrawn splits a line at its bars, and trims the cells. A rule has none.
// A frame of pipes leaves an empty first column, as it does without rules.
func (b *Block) splitDrawn(line []byte) {
	b.Fields, line = b.Fields[:0], bytes.TrimSpace(line)
	if isRule(line) || rowCount.Match(line) {
		return
	}
	bars := "|"
	if bytes.ContainsAny(line, uprights) {
		bars = uprights
	}
	for first := true; ; first = false {
		i := bytes.IndexAny(line, bars)
		if i < 0 {
			if len(line) > 0 || bars == "|" {
				b.Fields = append(b.Fields, bytes.TrimSpace(line))
			}
			return
		}
		if !first || i > 0 || bars == "|" {
			b.Fields = append(b.Fields, bytes.TrimSpace(line[:i]))
		}
		_, size := utf8.DecodeRune(line[i:])
		line = line[i+size:]
	}
}
