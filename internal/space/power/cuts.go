package power

import (
	"context"
	"slices"
	"sort"
)

// A cut is the horizontal line through a vertex of the diagram. Its threshold is
// the least float that, as written, is not below it. The cuts part the plane into
// rows: a point's row is the number of thresholds at or below its y.
//
// A threshold is costly, so it is only bracketed, as tightly as ordering needs.
type cut struct {
	lo, hi float64
	corner [3]int32 // the disks that meet at the vertex
}

// rowOf returns the row of the points at height y.
func rowOf(cuts []cut, disks []disk, y float64) int32 {
	row := sort.Search(len(cuts), func(i int) bool { return cuts[i].hi > y })
	if row < len(cuts) && cuts[row].lo <= y {
		c := cuts[row].corner
		if newIntegers([]disk{disks[c[0]], disks[c[1]], disks[c[2]]}).threshold(0, 1, 2) <= y {
			row++
		}
	}
	return int32(row)
}

// A bracket holds the threshold of a triangle's vertex.
type bracket struct {
	lo, hi   float64
	triangle int32
}

// rankVertices returns the distinct cuts from the bottom up, and for each live inner
// triangle the first row above its vertex.
func rankVertices(ctx context.Context, m *mesh) (cuts []cut, row []int32, err error) {
	brackets := make([]bracket, 0, 2*len(m.disks))
	for i := range m.triangles {
		if t := &m.triangles[i]; !t.dead && !t.outer() {
			lo, hi := m.bracket(t.corner)
			brackets = append(brackets, bracket{lo, hi, int32(i)})
		}
	}
	if err := separate(ctx, m, brackets); err != nil {
		return nil, nil, err
	}
	row = make([]int32, len(m.triangles))
	for i, b := range brackets {
		if i == 0 || b.lo != brackets[i-1].lo {
			cuts = append(cuts, cut{b.lo, b.hi, m.triangles[b.triangle].corner})
		}
		row[b.triangle] = int32(len(cuts))
	}
	return cuts, row, nil
}

// separate sorts brackets, and shrinks some to their thresholds, until any two are
// disjoint or the same point. After one pass the wide ones are disjoint, and after
// two none of them holds a point.
func separate(ctx context.Context, m *mesh, brackets []bracket) error {
	known := map[[2]float64]float64{}
	for sorted := false; !sorted; {
		slices.SortFunc(brackets, func(a, b bracket) int {
			switch {
			case a.lo < b.lo, a.lo == b.lo && a.hi > b.hi:
				return -1
			case a.lo == b.lo && a.hi == b.hi:
				return 0
			}
			return 1
		})
		sorted = true
		for i := range len(brackets) - 1 {
			if i%pollEvery == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if b := &brackets[i]; b.lo < b.hi && b.hi >= brackets[i+1].lo {
				b.lo = m.threshold(m.triangles[b.triangle].corner, known)
				b.hi = b.lo
				sorted = sorted && b.hi < brackets[i+1].lo
			}
		}
	}
	return nil
}
