package polygon

import (
	"cmp"
	"math"
	"slices"
)

// A split is a point that an edge must be bent through. It lies in the edge's box, so the parts
// have smaller boxes, and splitting comes to an end.
type split struct {
	edge int
	at   Point
}

// splits returns the corners that other edges graze, and the points nearest to where edges cross.
func (t *tree) splits() (found []split) {
	t.pairs(root, root, func(i, j int) {
		e, f, before := &t.edges[i], &t.edges[j], len(found)
		for _, s := range [...]split{{i, f.a}, {i, f.b}, {j, e.a}, {j, e.b}} {
			if t.edges[s.edge].grazes(s.at) {
				found = append(found, s)
			}
		}
		if len(found) > before { // the parts are tested again
			return
		}
		if at, ok := e.crossing(f); ok {
			found = append(found, split{i, at}, split{j, at})
		}
	})
	return found
}

// grazes reports whether e passes through the unit square round p, without ending at p.
func (e *edge) grazes(p Point) bool {
	b := e.box()
	if p == e.a || p == e.b || !b.meets(box{p.X, p.X, p.Y, p.Y}) {
		return false
	}
	return 2*math.Abs(turn(e.a, e.b, p)) < float64(b.right-b.left+b.top-b.bottom)
}

func (e *edge) crossing(f *edge) (at Point, ok bool) {
	if e.a == f.b || e.b == f.a {
		return at, false
	}
	start, end := turn(f.a, f.b, e.a), turn(f.a, f.b, e.b)
	if start*end >= 0 || turn(e.a, e.b, f.a)*turn(e.a, e.b, f.b) >= 0 {
		return at, false
	}
	share := start / (start - end)
	return Point{between(e.a.X, e.b.X, share), between(e.a.Y, e.b.Y, share)}, true
}

func between(a, b int64, share float64) int64 { return a + int64(math.Round(float64(b-a)*share)) }

// splitAt returns the edges with each that has splits replaced by its parts, which alone are fresh.
func splitAt(edges []edge, splits []split) []edge {
	slices.SortFunc(splits, func(s, t split) int {
		if s.edge != t.edge {
			return s.edge - t.edge
		}
		if e := &edges[s.edge]; s.at.X == t.at.X && e.b.Y < e.a.Y {
			return cmp.Compare(t.at.Y, s.at.Y)
		}
		return compare(s.at, t.at)
	})
	parts := make([]edge, 0, len(edges)+len(splits))
	for i, e := range edges {
		if len(splits) == 0 || splits[0].edge != i {
			e.fresh = false
			parts = append(parts, e)
			continue
		}
		from := e.a
		for ; len(splits) > 0 && splits[0].edge == i; splits = splits[1:] {
			parts = appendEdge(parts, from, splits[0].at, e.weight)
			from = splits[0].at
		}
		parts = appendEdge(parts, from, e.b, e.weight)
	}
	return parts
}
