package greedy

import (
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

const (
	// maxSteps is how many sites a search for a path may expand before it gives up.
	maxSteps = 400
	// A search weighs the way still to go by the stretch, up to maxHaste. Any path within the
	// limit will do, and that finds one in fewer steps than it would the shortest.
	maxHaste = 3
	// labelBits is the logarithm of the number of labels that a search remembers.
	labelBits = 12
)

// A finder looks for paths by A*, backwards from the target.
type finder struct {
	*builder
	open   digraph.Queue // of indexes into steps, the most promising first
	steps  []step
	search uint64
	// A site that loses its label to another may be expanded twice, which only costs a step.
	labels [1 << labelBits]label
}

// A step is a site and the length of a path from it to the target.
type step struct {
	site int32
	way  float64
}

type label struct {
	step
	search uint64 // the label is void in any other
}

func (f *finder) label(site int32) *label { return &f.labels[uint32(site)*0x9e3779b1>>(32-labelBits)] }

// find returns the length of some path from p to q within limit, among the edges that
// district home can see.
func (f *finder) find(home *district, p, q int32, limit float64) (way float64, ok bool) {
	f.search++
	f.open.Reset()
	f.steps = f.steps[:0]
	haste := min(f.t, maxHaste)
	goal, at := f.tree.At(p), step{site: q}
	*f.label(q) = label{at, f.search}
	for range maxSteps {
		edges, e := home.edges, int32(0)
		if d := &f.districts[at.site>>f.bits]; d == home {
			e = f.latest[at.site]
		} else {
			edges, e = d.published, f.published[at.site]
		}
		for ; e != 0; e = edges[e].previous {
			next := step{edges[e].source, at.way + edges[e].length}
			rest := f.tree.At(next.site).Sub(goal).Norm()
			if next.way+rest > limit {
				continue
			}
			if next.site == p {
				return next.way, true
			}
			if l := f.label(next.site); l.search != f.search || l.site != next.site || l.way > next.way {
				*l = label{next, f.search}
				f.open.Push(int32(len(f.steps)), next.way+float64(haste*rest))
				f.steps = append(f.steps, next)
			}
		}
		if at, ok = f.pop(); !ok {
			break
		}
	}
	return 0, false
}

// pop returns the most promising step that no shorter one has replaced.
func (f *finder) pop() (_ step, ok bool) {
	for f.open.Len() > 0 {
		i, _ := f.open.Pop()
		if s, l := f.steps[i], f.label(f.steps[i].site); l.site != s.site || l.way >= s.way {
			return s, true
		}
	}
	return step{}, false
}
