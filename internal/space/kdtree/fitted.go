package kdtree

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Not portable: a Fitted tree's order and bounds only choose where to search.

const (
	// MaxParts is the most parts that a node has.
	MaxParts = 8
	// rangeRatio is how far the ranges of a part may differ once they outgrow its size.
	rangeRatio = 8
	// A part that is coreRatio times wider than its dense core is split around that core.
	// Halving would take a level for each power of two between them.
	coreRatio = 64
	// mostLopsided is how many very uneven splits may lie above a point. It bounds the depth.
	mostLopsided = 32
)

// A Fitted tree serves the searches that a [Tree] serves badly: those from afar into
// points along a slanted or curved row or sheet.
//
// It splits at the middle of a box, not at the median, so that rows, sheets and outliers
// come apart, and it parts short ranges from long ones. Its bounds are [Fits]. It costs
// several times as much as a Tree, so a node is made only when a search first opens it.
// It is safe for concurrent use.
type Fitted struct {
	// Points may be read within the leaves of nodes that have been made.
	Points
	Root *FittedNode

	leafSize int32
	sources  bool // whether it is from NewFittedSources
	nodes    atomic.Int32
}

// A FittedNode is a node of a [Fitted] tree. It divides a run of points into parts.
type FittedNode struct {
	Fits
	Number int32 // distinct within the tree, and counted from 0
	Parts  int
	Start  [MaxParts + 1]int32 // part k has the points [Start[k], Start[k+1])

	leaves uint8 // a bit for each part that is one
	parts  [MaxParts]part
	below  [MaxParts]atomic.Pointer[FittedNode]
	making [MaxParts]sync.Mutex
}

// NewFitted returns the tree of n ≥ 1 points, with leaves of up to 64, so that a word has a
// bit for each. It calls point once for each.
func NewFitted(n int, point func(i int) (at geom.Point, reach float64, id int32)) *Fitted {
	return newFitted(n, 64, false, point)
}

// NewFittedSources is NewFitted with leaves of up to leafSize ≥ 4 points, and with bounds that
// are tightest as seen from within the points' ranges.
func NewFittedSources(n int, leafSize int32, point func(i int) (at geom.Point, reach float64, id int32)) *Fitted {
	return newFitted(n, leafSize, true, point)
}

func newFitted(n int, leafSize int32, sources bool, point func(i int) (at geom.Point, reach float64, id int32)) *Fitted {
	column := func() []float64 { return hugepage.Make[float64](n)[:0] }
	t := &Fitted{Points: Points{column(), column(), column(), column(), hugepage.Make[int32](n)[:0]}, leafSize: leafSize, sources: sources}
	for i := range n {
		t.Append(point(i))
	}
	t.Root = t.makeNode(part{hi: int32(n), centre: t.At(0)})
	return t
}

// IsLeaf reports whether part k has no node below it.
func (f *FittedNode) IsLeaf(k int) bool { return f.leaves>>k&1 != 0 }

// Open returns the node that divides part k of f, which is no leaf.
func (t *Fitted) Open(f *FittedNode, k int) *FittedNode {
	if below := f.below[k].Load(); below != nil {
		return below
	}
	f.making[k].Lock()
	defer f.making[k].Unlock()
	if f.below[k].Load() == nil {
		f.below[k].Store(t.makeNode(f.parts[k]))
	}
	return f.below[k].Load()
}

// OpenAll makes every node within part k of f, which settles the order of its points.
func (t *Fitted) OpenAll(f *FittedNode, k int) {
	if !f.IsLeaf(k) {
		below := t.Open(f, k)
		for j := range below.Parts {
			t.OpenAll(below, j)
		}
	}
}

type part struct {
	lo, hi   int32
	lopsided uint8      // the very uneven splits above it
	centre   geom.Point // of the shell that fits it or a larger part
}

func (p part) size() int32 { return p.hi - p.lo }

// makeNode splits the largest piece of a part until the node is full.
func (t *Fitted) makeNode(whole part) *FittedNode {
	parts := append(make([]part, 0, MaxParts), whole)
	s := sample{inRange: t.sources}
	for len(parts) < MaxParts {
		k := 0
		for j, p := range parts {
			if p.size() > parts[k].size() {
				k = j
			}
		}
		p := parts[k]
		if p.size() < t.leafSize/2 { // a node that has room splits even leaves
			break
		}
		if p.size() > MaxParts*t.leafSize {
			p.centre = s.shapeOf(&t.Points, p).shell
		}
		mid := t.split(p)
		if min(mid-p.lo, p.hi-mid) < p.size()/8 {
			p.lopsided++
		}
		parts[k] = part{p.lo, mid, p.lopsided, p.centre}
		parts = slices.Insert(parts, k+1, part{mid, p.hi, p.lopsided, p.centre})
	}
	f := &FittedNode{Number: t.nodes.Add(1) - 1, Parts: len(parts)}
	for k := len(parts); k < MaxParts; k++ {
		f.MaxRange[k] = math.Inf(-1)
	}
	for k, p := range parts {
		shape := s.shapeOf(&t.Points, p)
		f.fit(k, &t.Points, p.lo, p.hi, shape)
		p.centre = shape.shell
		f.Start[k], f.Start[k+1], f.parts[k] = p.lo, p.hi, p
		f.leaves |= uint8(oneIf(p.size() <= t.leafSize)) << k
	}
	return f
}

// split reorders a part's points into two runs, neither empty, and returns where they meet.
func (t *Fitted) split(p part) int32 {
	run := Points{t.X[p.lo:p.hi], t.Y[p.lo:p.hi], t.Z[p.lo:p.hi], t.Range[p.lo:p.hi], t.ID[p.lo:p.hi]}
	b, n := builder{tree: &Tree{Points: run}, axes: [][]float64{run.X, run.Y, run.Z}}, run.Len()
	var widest []float64
	width, middle := -1.0, 0.0
	for _, axis := range b.axes {
		if least, greatest := extremes(axis, 1); greatest-least > width {
			widest, width, middle = axis, greatest-least, (least+greatest)/2
		}
	}
	if p.lopsided < mostLopsided {
		key, pivot := widest, middle
		if shortest, longest := extremes(run.Range, 1); longest > max(rangeRatio*shortest, width/4) {
			key, pivot = run.Range, longest/rangeRatio
		} else if centre, radius := run.core(); width > coreRatio*radius {
			key, pivot = make([]float64, n), 2*radius
			for i := range key {
				key[i] = run.At(int32(i)).Sub(centre).Norm()
			}
		}
		if mid := b.partition(key, 0, n, pivot); 0 < mid && mid < n {
			return p.lo + int32(mid)
		}
	}
	b.selectNth(widest, 0, n, n/2)
	return p.lo + int32(n/2)
}

// core estimates a ball that holds half of the points. It is infinite if they are few.
func (p *Points) core() (centre geom.Point, radius float64) {
	var sample [15]float64
	if p.Len() < 16*len(sample) {
		return centre, math.Inf(1)
	}
	median := func(of func(i int32) float64) float64 {
		for j := range sample {
			sample[j] = of(int32(p.Len() / len(sample) * j))
		}
		slices.Sort(sample[:])
		return sample[len(sample)/2]
	}
	middle := func(axis []float64) float64 { return median(func(i int32) float64 { return axis[i] }) }
	centre = geom.Point{X: middle(p.X), Y: middle(p.Y), Z: middle(p.Z)}
	return centre, median(func(i int32) float64 { return p.At(i).Sub(centre).Norm() })
}
