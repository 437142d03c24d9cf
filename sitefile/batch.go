package sitefile

import (
	"cmp"
	"slices"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/read/shape"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A batch is the outcome of parsing a run of rows. Batches are filled in
// parallel and reused.
type batch struct {
	size    int // the bytes that the rows took up, if they were text
	sites   []earshot.Site
	lines   numbering // each site's line
	ids     textList
	cells   textList // of the columns that are kept
	gaps    []int    // for each row that is bad or filtered out, the number of sites before it
	skipped int      // the bad ones
	bad     []*fault // the first bad rows
	fatal   *fault   // the first that cannot be skipped
	doubts  doubts

	geometry shape.Shape // of the row that is being parsed
	polygons Polygons
}

func (b *batch) reset(size int) {
	b.ids.reset()
	b.cells.reset()
	*b = batch{size: size, sites: b.sites[:0], lines: b.lines[:0], ids: b.ids, cells: b.cells, gaps: b.gaps[:0], bad: b.bad[:0],
		geometry: b.geometry, polygons: b.polygons.emptied()}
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
	unit, err := s.parse(&b.sites[n], &b.geometry, cells)
	hashed := len(cells[0]) > 0 && cells[0][0] == '#'
	if (err != nil || hashed) && s.isComment(cells, err == nil) {
		b.sites = b.sites[:n]
		return
	}
	if isTotalLabel(cells[0]) {
		if b.doubts.totalLine = line; err != nil {
			err.swapped, err.hint = false, "if the row holds totals, delete it, "+skipHint
		}
	}
	if err != nil {
		err.line = line
		err = s.otherHeader(cells, err)
	}
	// A fatal fault in no one cell is the start of another table, which no filter may hide.
	if leftOut := s.leavesOut(cells); leftOut || err != nil {
		if b.sites = b.sites[:n]; !leftOut || err != nil && err.fatal && err.label == "" {
			b.addBad(s, cells, err)
		}
		b.gaps = append(b.gaps, n)
		return
	}
	if hashed {
		b.doubts.add(&doubts{hashed: 1, hashedLine: line})
	}
	if len(cells) < s.width {
		b.doubts.add(&doubts{short: 1, shortLine: line})
	}
	b.lines.note(n, line)
	isKept := s.keepPolygons && slices.ContainsFunc(b.geometry.Paths, shape.Path.IsRing)
	if s.isPoint && !b.geometry.IsPoint() && !isKept {
		b.doubts.centred++
	}
	if s.keepPolygons {
		b.polygons.addRow(&b.geometry)
	}
	if unit != "" && b.sites[n].Range != 0 {
		b.doubts.add(&doubts{withUnit: 1, unit: unit, unitLine: line})
	}
	if s.id != none {
		id, guessed := stream.UTF8(cells[s.id])
		if guessed {
			b.doubts.add(&doubts{legacyLine: line, legacyIn: "id", legacyText: id})
		}
		b.ids.push(id)
	}
	if s.keeper.sources != nil {
		b.keepCells(s, cells, line)
	}
}

func (b *batch) addBad(s *schema, cells [][]byte, err *fault) {
	if b.skipped++; len(b.bad) < maxSkippedRows {
		if err.row = len(b.sites) + len(b.gaps); s.id != none && s.id < len(cells) {
			id, _ := stream.UTF8(cells[s.id])
			err.id = string(id)
		}
		b.bad = append(b.bad, err)
	}
	if err.fatal {
		b.fatal = cmp.Or(b.fatal, err)
	}
	if err.swapped {
		b.doubts.add(&doubts{swapped: 1, firstSwapped: err})
	}
}
