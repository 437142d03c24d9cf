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
// Each of those points also bends every other edge that grazes it. This is Hobby's snap rounding:
// edges that run close together bend together, and so do not cross anew.
func (t *tree) splits() (found []split) {
	var crossings []Point
	t.pairs(root, root, func(i, j int) {
		e, f := &t.edges[i], &t.edges[j]
		for _, s := range [...]split{{i, f.a}, {i, f.b}, {j, e.a}, {j, e.b}} {
			if t.edges[s.edge].grazes(s.at) {
				found = append(found, s)
			}
		}
		if at, ok := e.crossing(f); ok {
			found = append(found, split{i, at}, split{j, at})
			crossings = append(crossings, at)
		}
	})
	slices.SortFunc(crossings, compare)
	for _, at := range slices.Compact(crossings) {
		found = t.appendGrazing(found, at, root)
	}
	return found
}

// appendGrazing appends a split for each edge of node v that grazes p.
func (t *tree) appendGrazing(found []split, p Point, v int) []split {
	if !t.nodes[v].meets(box{p.X, p.X, p.Y, p.Y}) {
		return found
	}
	if v < t.leaves {
		return t.appendGrazing(t.appendGrazing(found, p, 2*v), p, 2*v+1)
	}
	for i, end := t.span(v); i < end; i++ {
		if t.edges[i].grazes(p) {
			found = append(found, split{i, p})
		}
	}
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
