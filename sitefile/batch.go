package sitefile

import (
	"cmp"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A batch is the outcome of parsing a run of rows. Batches are filled in
// parallel and reused.
type batch struct {
	size   int // the bytes that the rows took up, if they were text
	sites  []earshot.Site
	lines  numbering // each site's line
	idText []byte
	idEnds []int
	gaps   []int    // for each bad row, the number of sites before it
	bad    []*Error // the first bad rows
	fatal  *Error   // the first that cannot be skipped
	doubts doubts
}

func (b *batch) reset(size int) {
	*b = batch{size: size, sites: b.sites[:0], lines: b.lines[:0], idText: b.idText[:0], idEnds: b.idEnds[:0], gaps: b.gaps[:0], bad: b.bad[:0]}
}

// addClean is addRow for the usual row: plain decimals within their limits,
// and no id. It reports false for any other, and adds nothing.
func (b *batch) addClean(s *schema, cells [][]byte, line int) bool {
	if !s.clean || len(cells) != s.width {
		return false
	}
	x, okX := decimal.ParseShort(cells[s.x.column])
	y, okY := decimal.ParseShort(cells[s.y.column])
	r, okR := decimal.ParseShort(cells[s.r.column])
	if !okX || !okY || !okR || r < 0 || s.geographic && !(x >= -180 && x <= 360 && y >= -90 && y <= 90) {
		return false
	}
	if first := cells[0]; s.x.column != 0 && len(first) > 0 && (first[0] == '#' || isTotalLabel(first)) {
		return false
	}
	b.lines.note(len(b.sites), line)
	b.sites = append(b.sites, earshot.Site{X: x, Y: y, Range: r})
	return true
}

func (b *batch) addRow(s *schema, cells [][]byte, line int) {
	if b.addClean(s, cells, line) {
		return
	}
	n := len(b.sites)
	b.sites = append(b.sites, earshot.Site{})
	unit, err := s.parse(&b.sites[n], cells)
	if isTotalLabel(cells[0]) {
		if b.doubts.totalLine = line; err != nil {
			err.swapped, err.Hint = false, "if the row holds totals, delete it, "+skipHint
		}
	}
	if hashed := len(cells[0]) > 0 && cells[0][0] == '#'; err != nil || hashed {
		if s.isComment(cells, err == nil) {
			b.sites = b.sites[:n]
			return
		}
		if err != nil {
			b.sites, err.Line = b.sites[:n], line
			b.addBad(s.otherHeader(cells, err))
			return
		}
		b.doubts.add(&doubts{hashed: 1, hashedLine: line})
	}
	b.lines.note(n, line)
	if unit != "" && b.sites[n].Range != 0 {
		b.doubts.add(&doubts{withUnit: 1, unit: unit, unitLine: line})
	}
	if s.id != none {
		id, guessed := stream.UTF8(cells[s.id])
		if guessed {
			b.doubts.add(&doubts{legacyLine: line, legacyID: id})
		}
		b.idText = append(b.idText, id...)
		b.idEnds = append(b.idEnds, len(b.idText))
	}
}

func (b *batch) addBad(err *Error) {
	b.gaps = append(b.gaps, len(b.sites))
	if len(b.bad) < maxSkippedRows {
		b.bad = append(b.bad, err)
	}
	if err.fatal {
		b.fatal = cmp.Or(b.fatal, err)
	}
	if err.swapped {
		b.doubts.add(&doubts{swapped: 1, firstSwapped: err})
	}
}
