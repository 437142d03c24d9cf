package verify

import (
	"cmp"
	"iter"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// inbound lists the edges that enter each position.
type inbound struct {
	net    *network.Network
	start  []int64 // position q's edges are [start[q], start[q+1])
	source []int32 // a position
	length []float64

	// The rest is only for faults.
	faults   int
	from, to []int32 // each edge's sites
	// longest has each position's faults + 1 members of longest range, longest first. One of
	// those survives if any member does, and links to all that a survivor links to.
	longest digraph.Graph
}

func (e *Edges) backwards(faults, threads int) *inbound {
	net, tree := e.net, e.net.Tree
	targets := e.positions(e.betweenStacks.targets, threads)
	sources := digraph.FromEdges(tree.Len(), targets, e.betweenStacks.sources)
	g := &inbound{
		net: net, faults: faults, start: sources.Start,
		source: e.positions(sources.Target, threads), length: hugepage.Make[float64](len(targets)),
	}
	parallel.Sweep(threads, tree.Len(), func(lo, hi int) {
		for q := lo; q < hi; q++ {
			for i := g.start[q]; i < g.start[q+1]; i++ {
				g.length[i] = geom.Distance(tree.At(g.source[i]), tree.At(int32(q)))
			}
		}
	})
	if faults == 0 {
		return g
	}
	g.from, g.to = sources.Target, digraph.FromEdges(tree.Len(), targets, e.betweenStacks.targets).Target
	g.longest.Start = make([]int64, tree.Len()+1)
	for p := range tree.Len() {
		first, list := int(g.longest.Start[p]), slices.AppendSeq(g.longest.Target, net.Members(int32(p)))
		slices.SortStableFunc(list[first:], func(a, b int32) int { return cmp.Compare(net.Range[b], net.Range[a]) })
		g.longest.Target = list[:min(len(list), first+faults+1)]
		g.longest.Start[p+1] = int64(len(g.longest.Target))
	}
	return g
}

// members returns up to faults + 1 sites at a position, longest range first.
func (g *inbound) members(p int32) []int32 {
	if g.faults == 0 {
		return g.net.Tree.ID[p : p+1]
	}
	return g.longest.From(p)
}

// A pathfinder is one goroutine's scratch state for A*, backwards from a target.
type pathfinder struct {
	*inbound
	down   []bool  // by site, whether it is to be avoided; nil without faults
	slot   []int32 // by position, its place in labels if it has one, and otherwise anything
	labels []label
	open   digraph.Queue // of places in labels
	places []int32       // scratch
}

// A label is the shortest known path from a position to the target.
type label struct {
	position     int32
	next         int32 // the label at the other end of its first edge
	edge         int64
	length, rest float64 // its length, and the straight distance from the source
	settled      bool    // whether the edges into it have been followed
}

func (f *pathfinder) labelled(p int32) bool {
	return int(f.slot[p]) < len(f.labels) && f.labels[f.slot[p]].position == p
}

// find returns the length of a path from position p to q: any within enough, or else the
// shortest. It returns unreached if there is none within most.
//
// What is settled holds for any source. So without faults, one search serves all the links
// into a target, and costs no more than Dijkstra's but for reordering its queue.
func (f *pathfinder) find(p, q int32, enough, most float64) float64 {
	if f.down != nil || len(f.labels) == 0 || f.labels[0].position != q {
		f.labels = append(f.labels[:0], label{position: q})
		f.slot[q] = 0
		f.open.Reset()
		f.open.Push(0, 0)
	}
	source, reordered := f.net.Tree.At(p), false
	for {
		if f.labelled(p) {
			if l := &f.labels[f.slot[p]]; l.length <= min(enough, most) {
				return l.length
			} else if l.settled && l.length <= most {
				return f.pathLength(p)
			}
		}
		if !reordered {
			f.reorder(source)
			reordered = true
		}
		if f.open.Len() == 0 {
			return unreached
		}
		if _, least := f.open.Peek(); least > most {
			return unreached
		}
		place, _ := f.open.Pop()
		if !f.labels[place].settled {
			f.settle(place, source)
		}
	}
}

// reorder orders the open labels for another source.
func (f *pathfinder) reorder(source geom.Point) {
	f.places = f.places[:0]
	for place, key := range f.open.All {
		if l := &f.labels[place]; !l.settled && key == l.length+l.rest {
			f.places = append(f.places, place)
		}
	}
	f.open.Reset()
	for _, place := range f.places {
		l := &f.labels[place]
		l.rest = geom.Distance(source, f.net.Tree.At(l.position))
		f.open.Push(place, l.length+l.rest)
	}
}

// settle follows the edges into a label.
func (f *pathfinder) settle(place int32, source geom.Point) {
	f.labels[place].settled = true
	at := f.labels[place]
	for e := f.start[at.position]; e < f.start[at.position+1]; e++ {
		if f.down != nil && (f.down[f.from[e]] || f.down[f.to[e]]) {
			continue
		}
		v, length := f.source[e], at.length+f.length[e]
		if !f.labelled(v) {
			f.slot[v] = int32(len(f.labels))
			f.labels = append(f.labels, label{position: v, length: unreached, rest: geom.Distance(source, f.net.Tree.At(v))})
		}
		if l := &f.labels[f.slot[v]]; length < l.length && !l.settled {
			l.next, l.edge, l.length = place, e, length
			f.open.Push(f.slot[v], length+l.rest)
		}
	}
}

// path yields the edges of the path that was just found from p.
func (f *pathfinder) path(p int32) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for place := f.slot[p]; place != 0 && yield(f.labels[place].edge); {
			place = f.labels[place].next
		}
	}
}

// pathLength adds that path up from its source, and so rounds as the check of every link does.
func (f *pathfinder) pathLength(p int32) (sum float64) {
	for e := range f.path(p) {
		sum += f.length[e]
	}
	return sum
}
