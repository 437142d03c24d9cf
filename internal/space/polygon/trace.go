package polygon

import (
	"cmp"
	"slices"
)

// trace joins borders, in the order of the sweep, into polygons.
func trace(borders []border) []Polygon {
	type piece struct {
		rings Polygon
		edge  int32
	}
	var pieces []piece
	loops, pieceOf := loopsOf(borders), make([]int32, len(borders))
	for _, loop := range loops {
		// A ring's first border in the sweep is at its bottom left. Only a hole has the inside below that.
		first, own := borders[loop[0]], int32(len(pieces))
		if first.floor == none {
			pieces = append(pieces, piece{edge: first.edge})
		} else {
			own = pieceOf[first.floor]
		}
		ring := make(Ring, len(loop))
		for i, b := range loop {
			ring[i], pieceOf[b] = borders[b].from, own
		}
		pieces[own].rings = append(pieces[own].rings, ring)
	}
	// The order of the input keeps neighbours together, which that of the sweep does not.
	slices.SortFunc(pieces, func(p, q piece) int { return cmp.Compare(p.edge, q.edge) })
	polygons := make([]Polygon, len(pieces))
	for i, p := range pieces {
		slices.SortStableFunc(p.rings[1:], func(r, s Ring) int { return compareAlongCurve(r[0], s[0]) })
		polygons[i] = p.rings
	}
	return polygons
}

// compareAlongCurve orders points as the Z-order curve does, which keeps most neighbours together.
func compareAlongCurve(p, q Point) int {
	x, y := uint64((p.X+Limit)^(q.X+Limit)), uint64((p.Y+Limit)^(q.Y+Limit))
	if x < y && x < x^y { // y differs in a higher bit
		return cmp.Compare(p.Y, q.Y)
	}
	return cmp.Compare(p.X, q.X)
}

// loopsOf returns the borders of each ring, from its least, in the order of those.
// A walk round a polygon comes to a point twice where two of its rings touch, and is cut there.
func loopsOf(borders []border) (loops [][]int32) {
	next, corner := successors(borders)
	done, place := make([]bool, len(borders)), make([]int32, len(borders)) // by corner: 1 + its place in the walk
	var walk []int32
	for start := range borders {
		for b := int32(start); !done[b]; b = next[b] {
			done[b], walk = true, append(walk, b)
			place[corner[b]] = int32(len(walk))
			from := place[corner[next[b]]]
			if from == 0 {
				continue
			}
			loop := walk[from-1:]
			for _, passed := range loop {
				place[corner[passed]] = 0
			}
			least := slices.Index(loop, slices.Min(loop))
			loops, walk = append(loops, slices.Concat(loop[least:], loop[:least])), walk[:from-1]
		}
	}
	slices.SortFunc(loops, func(l, m []int32) int { return cmp.Compare(l[0], m[0]) })
	return loops
}

// successors returns the border that follows each, by the sharpest turn to the left, and a number for its start.
func successors(borders []border) (next, corner []int32) {
	next, corner = make([]int32, len(borders)), make([]int32, len(borders))
	leaving, sibling := make(map[Point]int32, len(borders)), make([]int32, len(borders))
	for i, b := range borders {
		corner[i], sibling[i] = int32(i), none
		if other, ok := leaving[b.from]; ok {
			corner[i], sibling[i] = corner[other], other
		}
		leaving[b.from] = int32(i)
	}
	for i, b := range borders {
		best := leaving[b.to]
		for other := sibling[best]; other != none; other = sibling[other] {
			if b.turnsMore(borders[other].to, borders[best].to) {
				best = other
			}
		}
		next[i] = best
	}
	return next, corner
}

// turnsMore reports whether going on to p is more of a turn to the left than going on to q.
func (b border) turnsMore(p, q Point) bool {
	if leftP, leftQ := turn(b.from, b.to, p) > 0, turn(b.from, b.to, q) > 0; leftP != leftQ {
		return leftP
	}
	return turn(b.to, q, p) > 0
}
