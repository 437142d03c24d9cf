package area

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A cell is a rectangle in the sites' coordinates.
type cell struct{ left, right, bottom, top float64 }

func (c cell) middle() geom.Point {
	return geom.Point{X: float64((c.left + c.right) / 2), Y: float64((c.bottom + c.top) / 2)}
}

// needed returns some of the disks, in their order, which cover all of a cell that the others do.
//
// It halves the cell again and again. A cell that lies inside one disk needs only that one.
// A cell that is met by few disks, or is tiny beside them all, keeps them all.
func needed(ctx context.Context, on ground, bounds cell, disks []disk) ([]disk, error) {
	s := selection{ctx: ctx, on: on, disks: disks, kept: make([]bool, len(disks)), stack: make([]int32, len(disks))}
	for i := range s.stack {
		s.stack[i] = int32(i)
	}
	s.cover(bounds, 0, 0)
	kept, seen := disks[:0], map[geom.Site]bool{}
	for i, d := range disks {
		if s.kept[i] && !seen[d.rounded()] {
			seen[d.rounded()] = true
			kept = append(kept, d)
		}
	}
	return kept, ctx.Err()
}

// rounded is the same only for disks that agree to a ten-thousandth of their radius. One stands
// for all those, because edges that are a few steps of the grid apart cross again and again.
func (d *disk) rounded() geom.Site {
	_, exponent := math.Frexp(d.radius)
	step := math.Ldexp(1, exponent-16)
	round := func(v float64) float64 { return math.Round(v/step) * step }
	return geom.Site{X: round(d.centre.X), Y: round(d.centre.Y), Z: round(d.centre.Z), Range: round(d.radius)}
}

type selection struct {
	ctx   context.Context
	on    ground
	disks []disk
	kept  []bool
	stack []int32 // the disks that may meet each cell, from the first down to the present one
}

// cover keeps disks for a cell, which only those of stack[first:] may meet.
func (s *selection) cover(c cell, first, depth int) {
	const (
		few      = 4
		tiny     = 1.0 / 32 // of a range
		maxDepth = 80       // beyond which a cell's coordinates have too few digits
	)
	end := len(s.stack)
	defer func() { s.stack = s.stack[:end] }()
	centre, radius, wide := s.on.ball(c)
	holder, mostRoom, isTiny := int32(-1), 0.0, true
	for _, i := range s.stack[first:end] {
		d := &s.disks[i]
		distance := d.centre.Sub(centre).Norm()
		if distance-radius > d.outer+(d.outer-d.inner) {
			continue
		}
		if room := d.inner - distance - radius; room > 0 && s.kept[i] {
			return
		} else if room > mostRoom {
			holder, mostRoom = i, room
		}
		s.stack = append(s.stack, i)
		isTiny = isTiny && radius < tiny*d.outer
	}
	meeting := s.stack[end:]
	switch {
	case holder >= 0:
		s.kept[holder] = true
	case len(meeting) <= few || isTiny || depth == maxDepth:
		for _, i := range meeting {
			s.kept[i] = true
		}
	case s.ctx.Err() == nil && slices.ContainsFunc(meeting, func(i int32) bool { return !s.kept[i] }):
		low, high, middle := c, c, c.middle()
		if wide {
			low.right, high.left = middle.X, middle.X
		} else {
			low.top, high.bottom = middle.Y, middle.Y
		}
		s.cover(low, end, depth+1)
		s.cover(high, end, depth+1)
	}
}
