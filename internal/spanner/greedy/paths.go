package greedy

import (
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

const (
	// maxSteps is how many sites a search for a path may expand before it gives up, which costs only an edge.
	maxSteps = 400
	// A search weighs the distance still to go by the stretch, up to maxWeight. Any path within the
	// limit will do, and that finds one in fewer steps than it would the shortest.
	maxWeight = 3
	// labelBits is the logarithm of the number of labels that a search remembers: several for each step.
	labelBits = 12
)

// A pathSearch looks for paths by A*, backwards from the target.
type pathSearch struct {
	*builder
	open   digraph.Queue // of indexes into steps, the most promising first
	steps  []step
	search uint64
	// A site that loses its label to another may be expanded twice, which only costs a step.
	labels [1 << labelBits]label
}

// A step is a site and the length of a path from it to the target.
type step struct {
	site   int32
	length float64
}

type label struct {
	step
	search uint64 // the label is void in any other
}

func (f *pathSearch) label(site int32) *label {
	return &f.labels[uint32(site)*0x9e3779b1>>(32-labelBits)]
}

// find returns the length of some path from p to q within limit, among the edges that
// block home can see.
func (f *pathSearch) find(home *block, p, q int32, limit float64) (length float64, ok bool) {
	f.search++
	f.open.Reset()
	f.steps = f.steps[:0]
	weight := min(f.t, maxWeight)
	goal, at := f.tree.At(p), step{site: q}
	*f.label(q) = label{at, f.search}
	for range maxSteps {
		edges, e := home.edges, int32(0)
		if d := &f.blocks[at.site>>f.bits]; d == home {
			e = f.latest[at.site]
		} else {
			edges, e = d.published, f.published[at.site]
		}
		for ; e != 0; e = edges[e].previous {
			next := step{edges[e].source, at.length + edges[e].length}
			rest := f.tree.At(next.site).Sub(goal).Norm()
			if next.length+rest > limit {
				continue
			}
			if next.site == p {
				return next.length, true
			}
			if l := f.label(next.site); l.search != f.search || l.site != next.site || l.length > next.length {
				*l = label{next, f.search}
				f.open.Push(int32(len(f.steps)), next.length+float64(weight*rest))
				f.steps = append(f.steps, next)
			}
		}
		at, ok = f.pop()
		if !ok {
			break
		}
	}
	return 0, false
}

// pop returns the most promising step that no shorter one has replaced.
func (f *pathSearch) pop() (_ step, ok bool) {
	for f.open.Len() > 0 {
		i, _ := f.open.Pop()
		if s, l := f.steps[i], f.label(f.steps[i].site); l.site != s.site || l.length >= s.length {
			return s, true
		}
	}
	return step{}, false
}
