package annulus

import (
	"cmp"
	"iter"
	"slices"
)

// A path leads from a top node down to a leaf, always through the child with the most
// sites. Any other child is the top of a path of its own, and has at most half of its
// parent's sites. So a site joins O(log n) paths.

// A stage is one thing to do on the way up a path: sites join it at a node, or one of
// the node's cells selects edges.
type stage struct {
	node    int32
	joins   bool
	outlook outlook // of the cell
}

// heaviest returns the child of an inner node through which its path goes on.
func (f *forest) heaviest(v int32) int32 {
	best := f.nodes[v].child
	for u := best + 1; u < f.nodes[v].end; u++ {
		if f.nodes[u].hi-f.nodes[u].lo > f.nodes[best].hi-f.nodes[best].lo {
			best = u
		}
	}
	return best
}

// branches lists the tops of the paths that hang from a path.
func (f *forest) branches(top int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for v := top; !f.nodes[v].isLeaf(); {
			n := &f.nodes[v]
			v = f.heaviest(v)
			for u := n.child; u < n.end; u++ {
				if u != v && !yield(u) {
					return
				}
			}
		}
	}
}

// isSmall says that one worker takes all the paths below v, one after the other. They
// have nearly the same neighbours, which then stay in its cache.
func (f *forest) isSmall(v int32) bool { return f.nodes[v].hi-f.nodes[v].lo <= 256 }

// pathsByDepth returns the tops of the paths by the number of paths above them, and
// how many there are. It leaves out those below a small top.
func (f *forest) pathsByDepth() (rounds [][]int32, total int) {
	var tops []int32
	for v := int32(0); int(v) < len(f.nodes) && f.nodes[v].parent == v; v++ {
		tops = append(tops, v)
	}
	for len(tops) > 0 {
		rounds, total = append(rounds, tops), total+len(tops)
		var next []int32
		for _, v := range tops {
			if !f.isSmall(v) {
				next = slices.AppendSeq(next, f.branches(v))
			}
		}
		tops = next
	}
	return rounds, total
}

// follow selects the edges in all the cells of a path, from the smallest up.
func (w *worker) follow(top int32) {
	if w.isSmall(top) {
		for u := range w.branches(top) {
			w.follow(u)
		}
	}
	w.path = w.path[:0]
	for v := top; ; v = w.heaviest(v) {
		if w.nodes[v].level <= w.top {
			w.eachCell(v, func(o outlook) { w.path = append(w.path, stage{node: v, outlook: o}) })
			w.path = append(w.path, stage{node: v, joins: true})
		}
		if w.nodes[v].isLeaf() {
			break
		}
	}
	w.count(len(w.path))
	slices.Reverse(w.path)
	w.along = [2][]int32{w.along[0][:0], w.along[1][:0]}
	w.climb(w.path, 0)
	for axis := range w.axes() {
		copy(w.left[axis][w.nodes[top].lo:], w.along[axis])
	}
	w.leftCount[top] = int32(len(w.along[0]))
}

// climb takes the stages in order. The first asleep sites of the list have no edge to
// gain from them, and are left alone.
//
// Unless the lists are sorted, each half of a long path gets only the sites that it has
// an edge for, and those that join on the way. That stands in for Algorithm 4.
func (w *worker) climb(stages []stage, asleep int) {
	if w.sorted || len(stages) <= w.stages {
		for i := 0; i < len(stages) && w.ctx.Err() == nil; i++ {
			if s := &stages[i]; s.joins {
				w.join(s.node)
			} else {
				w.visit(s, asleep)
			}
		}
		return
	}
	for half := range slices.Chunk(stages, (len(stages)+1)/2) {
		idle := 0
		if sites := w.along[0][asleep:]; len(sites) >= w.crowd {
			w.unite(sites)
			var neighbours []neighbour
			for _, s := range half {
				if !s.joins && w.ctx.Err() == nil {
					neighbours = slices.AppendSeq(neighbours, w.walk.neighbours(s.node, s.outlook, w.cones))
				}
			}
			idle = w.sift(sites, neighbours)
		}
		w.climb(half, asleep+idle)
	}
}

// visit selects the edges into one cell.
func (w *worker) visit(s *stage, asleep int) {
	if len(w.along[0]) == asleep {
		return
	}
	service := w.newService(s.node, w.along[0][asleep:])
	for tau := range w.walk.neighbours(s.node, s.outlook, w.cones) {
		service.take(tau)
	}
	service.finish()
	for axis := range w.axes() {
		w.along[axis] = w.along[axis][:asleep+len(slices.DeleteFunc(w.along[axis][asleep:], w.finished))]
	}
}

func (w *worker) finished(q int32) bool { return w.active.of(q).empty() }

// join adds the active sites of a leaf, or those that the other paths have left at an
// inner node.
func (w *worker) join(v int32) {
	n := &w.nodes[v]
	for axis := range w.axes() {
		if n.isLeaf() {
			w.along[axis] = w.appendLeaf(w.along[axis], n, axis)
			continue
		}
		for u := n.child; u < n.end; u++ { // the path's own child has left nothing
			w.along[axis] = w.merge(w.along[axis], w.left[axis][w.nodes[u].lo:][:w.leftCount[u]], axis)
		}
	}
}

// appendLeaf puts the active sites of a leaf in an empty list.
func (w *worker) appendLeaf(list []int32, n *node, axis int) []int32 {
	for q := n.lo; q < n.hi; q++ {
		if !w.finished(q) {
			list = append(list, q)
		}
	}
	slices.SortFunc(list, func(a, b int32) int { return cmp.Compare(w.sites[a].at[axis].hi, w.sites[b].at[axis].hi) })
	return list
}

// merge adds b to a. If the lists are sorted it merges them, from the back.
func (w *worker) merge(a, b []int32, axis int) []int32 {
	w.count(len(b))
	i, j := len(a)-1, len(b)-1
	for a = append(a, b...); w.sorted && j >= 0; w.count(1) {
		if i >= 0 && w.sites[a[i]].at[axis].hi > w.sites[b[j]].at[axis].hi {
			a[i+j+1] = a[i]
			i--
		} else {
			a[i+j+1] = b[j]
			j--
		}
	}
	return a
}
