package verify

import (
	"cmp"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// eagerness is the share of its distance at which a site comes up among the nodes. Below 1
// it lets a site cast its shadow before all leaves at about its distance are opened.
const eagerness = 0.8

// A lookout stands at one target after another, and measures the links that no shadow
// hides, roughly nearest first.
type lookout struct {
	*gauge
	shadows
	fence  fence
	target int32
	edgeTo []int32       // by position: the target plus 1, if an edge settles its link
	edges  []int64       // scratch
	ahead  digraph.Queue // nodes, and positions as their complements
}

func (l *lookout) inspectTarget(q int32, worst *finding) {
	tree := l.net.Tree
	l.target, l.worst = q, worst
	l.reset(tree.At(q), tree.Nodes[kdtree.Root].MaxRange, l.faults+1)
	l.takeEdges()
	l.ahead.Reset()
	l.fence.reset()
	fenced := l.faults == 0 && l.net.Planar()
	leaf := tree.LeafOf(q)
	l.ahead.Push(leaf, 0)
	for v := leaf; v > kdtree.Root; v /= 2 {
		l.consider(v ^ 1)
	}
	for l.ahead.Len() > 0 {
		switch v, key := l.ahead.Pop(); {
		case v < 0:
			if l.test(^v); l.ctx.Err() != nil {
				return
			}
		case fenced && key > 0 && l.fence.outside(&l.shadows, key):
			return
		case l.hidesBox(&tree.Nodes[v].Box):
		case tree.IsLeaf(v):
			l.openLeaf(v)
		default:
			l.consider(2 * v)
			l.consider(2*v + 1)
		}
	}
}

// trusted returns the stretch up to which links need not be measured.
func (l *lookout) trusted() float64 { return min(max(l.worst.stretch, 1)*(1+tie), l.limit) }

// takeEdges settles the links that are edges, unless a failure could take the edge and leave
// the link, and lets the nearest cast their shadows.
func (l *lookout) takeEdges() {
	tree, q := l.net.Tree, l.target
	if l.edgeTo == nil {
		l.edgeTo = make([]int32, tree.Len())
	}
	l.edges = l.edges[:0]
	for e := l.start[q]; e < l.start[q+1] && len(l.members(q)) == 1; e++ {
		if p := l.source[e]; l.edgeTo[p] != q+1 && len(l.members(p)) == 1 {
			l.edgeTo[p], l.edges = q+1, append(l.edges, e)
			if l.worst.yields(1, p, q) {
				*l.worst = finding{stretch: 1, p: p, q: q, sites: Pair{tree.ID[p], tree.ID[q]}}
			}
		}
	}
	// Of many edges, most are hidden or, if the stretch is about 1, hide next to nothing.
	few, trusted := 16*l.need, l.trusted()
	if len(l.edges) > few {
		slices.SortStableFunc(l.edges, func(a, b int64) int { return cmp.Compare(l.length[a], l.length[b]) })
	}
	for i, e := range l.edges {
		if r := tree.At(l.source[e]); i < few || trusted > 1+1e-6 && !l.hidesSite(r) {
			l.add(r, l.length[e]/trusted, 1)
		}
	}
}

// consider queues a node, unless none of its sites reaches the target or needs a look.
func (l *lookout) consider(v int32) {
	if l.worst.stretch == unreached {
		if first, _ := l.net.Tree.Span(v); l.worst.settles(first) {
			return
		}
	}
	node := &l.net.Tree.Nodes[v]
	if near2 := node.Near2(l.origin); kdtree.MayReach(near2, node.MaxRange, l.blur) {
		l.ahead.Push(v, near2)
	}
}

// openLeaf queues a leaf's sites whose links are still to be settled.
func (l *lookout) openLeaf(v int32) {
	tree := l.net.Tree
	lo, hi := tree.Span(v)
	for _, s := range l.sift(&tree.Points, lo, hi) {
		if p := s.position; p != l.target && l.edgeTo[p] != l.target+1 && geom.Linked(tree.At(p), l.origin, tree.Range[p]) {
			l.ahead.Push(^p, eagerness*eagerness*s.distance*s.distance)
		}
	}
}

// test measures the link from p, if it still needs that, and casts its shadow.
func (l *lookout) test(p int32) {
	at := l.net.Tree.At(p)
	if l.worst.settles(p) || l.hidesSite(at) {
		return
	}
	if way := l.measure(p, l.target, l.worst); way != unreached {
		l.add(at, way/l.trusted(), len(l.senders))
	}
}
