package delimited

import (
	"bytes"
	"slices"
	"strings"
)

// findGaps looks for columns of a fixed width, where spaces alone would misplace cells. A gap is
// where the first space follows a column, counted in characters. A row of dashes under the header
// shows the columns. Without one, a gap must be blank in the header and in all the first rows.
func (d *dialect) findGaps(head []byte, isHeader func([]string) bool) {
	if d.separator != Spaces {
		return
	}
	lines := strings.FieldsFunc(string(head), func(c rune) bool { return c == '\n' || c == '\r' })
	lines = lines[:min(len(lines), trialRows)]
	isDashes := func(line string) bool { return isRule([]byte(line)) && gapsIn([]string{line}) != nil }
	at := slices.IndexFunc(lines, func(line string) bool { return isHeader(strings.Fields(line)) })
	if at < 0 { // its names are not known
		at = slices.IndexFunc(lines, isDashes) - 1
	}
	if at < 0 || at+1 == len(lines) || strings.ContainsAny(strings.Join(lines[at:], ""), "\t\"") {
		return
	}
	header, rows := lines[at], lines[at+1:]
	hasMoreWords := func(row string) bool { return len(strings.Fields(row)) > len(strings.Fields(header)) }
	isPadded := len(rows) > 1 && strings.Contains(strings.TrimSpace(header), "  ")
	var names Block
	if isDashes(rows[0]) {
		names.gaps = gapsIn(rows[:1])
	} else if isPadded && slices.ContainsFunc(rows, hasMoreWords) {
		names.gaps = gapsIn(lines[at:])
	}
	if names.gaps != nil && names.splitFixed([]byte(header)) && isHeader(names.Row().Fields) == isHeader(strings.Fields(header)) && !names.ignoredBy(rows) {
		d.gaps = names.gaps
	}
}

// ignoredBy reports whether most rows have a word for each column, but do not keep to b's gaps.
func (b *Block) ignoredBy(rows []string) bool {
	isEmpty := func(cell []byte) bool { return len(cell) == 0 }
	balance := 0
	for _, row := range rows {
		switch {
		case isRule([]byte(row)):
		case len(strings.Fields(row)) == len(b.gaps)+1 && (!b.splitFixed([]byte(row)) || slices.ContainsFunc(b.Fields, isEmpty)):
			balance++
		default:
			balance--
		}
	}
	return balance > 0
}

// gapsIn returns where each run of places starts that are blank in all lines, but for one at either end.
func gapsIn(lines []string) (gaps []int) {
	var filled []bool
	for _, line := range lines {
		for place, c := range []rune(strings.TrimRight(line, " ")) {
			if place == len(filled) {
				filled = append(filled, false)
			}
			filled[place] = filled[place] || c != ' '
		}
	}
	for place := 1; place < len(filled); place++ {
		if filled[place-1] && !filled[place] {
			gaps = append(gaps, place)
		}
	}
	return gaps
}

// splitFixed cuts a line at the gaps, and trims the cells. It reports false if text runs through a gap.
func (b *Block) splitFixed(line []byte) bool {
	b.Fields = b.Fields[:0]
	start, place := 0, 0
	for i, c := range string(line) {
		if n := len(b.Fields); n < len(b.gaps) && place == b.gaps[n] {
			if c != ' ' {
				return false
			}
			b.Fields, start = append(b.Fields, bytes.TrimSpace(line[start:i])), i
		}
		place++
	}
	b.Fields = append(b.Fields, bytes.TrimSpace(line[start:]))
	for len(b.Fields) <= len(b.gaps) {
		b.Fields = append(b.Fields, nil)
	}
	return true
}
