package power

import (
	"cmp"
	"context"
	"slices"
)

// An edge of the diagram parts the cells of two disks in some rows, of which row is the lowest.
//
// A horizontal line meets the cells in the order of their centres' x. So the edges
// of a row form a path from left to right, and sorting all edges by their left
// centres puts every row in order. Horizontal edges are in no row and are left out.
type edge struct{ left, right, row int32 }

// dual returns the cuts and the sorted edges of a mesh's diagram.
func dual(ctx context.Context, m *mesh) ([]cut, []edge, error) {
	cuts, row, err := rankVertices(ctx, m)
	if err != nil {
		return nil, nil, err
	}
	edges := make([]edge, 0, 3*len(m.disks))
	for at := range m.triangles {
		t := &m.triangles[at]
		if t.dead {
			continue
		}
		hi := row[at]
		if t.outer() {
			hi = int32(len(cuts)) + 1
		}
		// A triangle lies above those of its sides that run to the right.
		for i, a := range t.corner {
			if b := t.corner[(i+1)%3]; a != apex && b != apex && m.disks[a].x < m.disks[b].x && row[t.next[i]] < hi {
				edges = append(edges, edge{a, b, row[t.next[i]]})
			}
		}
	}
	return cuts, sortEdges(edges, m.disks), ctx.Err()
}

// sortEdges orders edges by the x of their left centres.
func sortEdges(edges []edge, disks []disk) []edge {
	place := make([]int32, len(disks))
	for _, e := range edges {
		place[e.left]++
	}
	total := int32(0)
	for _, d := range leftToRight(disks) {
		place[d.disk], total = total, total+place[d.disk]
	}
	sorted := make([]edge, len(edges))
	for _, e := range edges {
		sorted[place[e.left]] = e
		place[e.left]++
	}
	return sorted
}

type abscissa struct {
	x    float64
	disk int32
}

func leftToRight(disks []disk) []abscissa {
	order := make([]abscissa, len(disks))
	for i, d := range disks {
		order[i] = abscissa{d.x, int32(i)}
	}
	slices.SortFunc(order, func(a, b abscissa) int { return cmp.Compare(a.x, b.x) })
	return order
}

// parallelEdges returns the sorted edges, all in row 0, for centres on a line that
// is not vertical. A lone cell gets an edge with itself.
func parallelEdges(ctx context.Context, k *kernel) ([]edge, error) {
	var hull []int32 // the lower hull of the lifted disks
	for i, next := range leftToRight(k.disks) {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if n := len(hull); n > 0 && k.disks[hull[n-1]].x == next.x {
			if k.disks[hull[n-1]].r >= k.disks[next.disk].r {
				continue
			}
			hull = hull[:n-1]
		}
		for n := len(hull); n > 1 && !k.belowLine(hull[n-2], next.disk, hull[n-1]); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, next.disk)
	}
	if len(hull) == 1 {
		hull = append(hull, hull[0])
	}
	edges := make([]edge, len(hull)-1)
	for i := range edges {
		edges[i] = edge{hull[i], hull[i+1], 0}
	}
	return edges, nil
}
