package critical

import (
	"context"
	"sort"
)

// loopSizes returns the size of each vertex's loop: itself, and those of its descendants
// in the search that reach it through its descendants alone. A loop is strongly
// connected, and two loops are nested or apart.
//
// Loops are collapsed from the inside out, by searching backwards from the edges that
// return to their heads. An edge across the tree joins in only at the common ancestor of
// its ends, so that each edge is followed once however many loops it enters.
func (f *flow) loopSizes(ctx context.Context) []int32 {
	n := int32(len(f.parent))
	below := descendants(f.parent)
	// Until its turn a vertex lists the crossings that wait for it, and then those into its loop.
	crossings, first := f.crossings(below)
	head, size := make([]int32, n), make([]int32, n)
	outermost := func(v int32) int32 {
		for ; head[v] != v; v = head[v] {
			head[v] = head[head[v]]
		}
		return v
	}
	var pending []int32
	for w := n - 1; w > top && !stopped(ctx, w); w-- {
		head[w], size[w] = w, 1
		waiting := first[w]
		first[w] = 0
		for i := waiting; i != 0; {
			c := &crossings[i]
			loop := outermost(c.to)
			i, c.next, first[loop] = c.next, first[loop], i
		}
		for v := range f.before(w) {
			if w < v && v <= w+below[w] {
				pending = append(pending, v)
			}
		}
		for len(pending) > 0 {
			v := outermost(pending[len(pending)-1])
			if pending = pending[:len(pending)-1]; v == w {
				continue
			}
			head[v], size[w], pending = w, size[w]+size[v], append(pending, f.parent[v])
			for i := first[v]; i != 0; i = crossings[i].next {
				pending = append(pending, crossings[i].from)
			}
		}
	}
	return size
}

// A crossing is an edge between two vertices of which neither descends from the other.
type crossing struct {
	from, to int32
	next     int // in a list; 0 ends it
}

// crossings returns the crossings, and for each vertex the list of those whose ends have
// it as their nearest common ancestor.
func (f *flow) crossings(below []int32) (all []crossing, first []int) {
	all, first = make([]crossing, 1), make([]int, len(f.parent))
	path := append(make([]int32, 0, len(f.parent)), top)
	for w := int32(1); int(w) < len(f.parent); w++ {
		for path[len(path)-1] != f.parent[w] {
			path = path[:len(path)-1]
		}
		for v := range f.before(w) {
			if v > w+below[w] {
				ancestor := path[sort.Search(len(path), func(i int) bool { return path[i]+below[path[i]] < v })-1]
				all = append(all, crossing{v, w, first[ancestor]})
				first[ancestor] = len(all) - 1
			}
		}
		path = append(path, w)
	}
	return all, first
}
