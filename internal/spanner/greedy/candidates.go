package greedy

import (
	"math"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

const (
	// maxCandidates is how many candidates a target keeps, to save searches of the tree.
	maxCandidates = 6
	// leafBudget is how many more leaves a search opens, once it has so many, before it settles
	// for candidates that are nearly the nearest. Without that, a ring of sites at one distance
	// would be read whole.
	leafBudget = 8
	// nearly is the share of the farthest candidate's length within which it then still looks.
	nearly = 0.9
	// errorShare is the share of an offset's length from which its rounding error would take too
	// much of a cone, so that the offset is worked out the slower way that has none.
	errorShare = 0x1p-20
)

// A cone is declared here, so that the assembly can name its fields.
type cone horizon.Cone

// A view is what the kernels need to know of a target.
type view struct {
	at       geom.Point
	maxError float64 // the most rounding error in the offsets of the sites that link to it
	far      float64 // sites beyond this are not wanted
	cones    []cone
}

type candidate struct {
	source int32
	length float64
}

// A candidateSearch finds the nearest sites that link to a target and are in no shadow.
type candidateSearch struct {
	view
	tree    *kdtree.Tree
	rule    network.Rule
	reaches *kdtree.Points   // the tree's, with ranges that bound their links as sources
	horizon *horizon.Horizon // nil off the plane, and where the cones are too narrow for it
	target  int32
	// The target's range, and the least that a source must have.
	targetRange, leastRange float64
	casters                 []int32     // the sites that have been tested
	found                   []candidate // nearest first
	opened                  int         // leaves, since found was full
}

// reset starts on a target, without shadows.
func (s *candidateSearch) reset(q int32) {
	s.target, s.at = q, s.tree.At(q)
	s.cones, s.casters = s.cones[:0], s.casters[:0]
	if s.rule.Symmetric() {
		s.targetRange, s.leastRange = s.tree.Range[q], s.tree.Range[q]
	}
	s.maxError = geom.RoundingErrorWithin(s.at, s.reachOf(s.tree.Nodes[kdtree.Root].MaxRange))
}

// reachOf returns from how far a source of some range links to the target.
func (s *candidateSearch) reachOf(sourceRange float64) float64 {
	return s.rule.Reach(sourceRange, s.targetRange)
}

// offset returns where a site lies from the target, how far that is, and the rounding error of both.
func (s *candidateSearch) offset(site int32) (offset geom.Point, length, maxError float64) {
	offset = s.tree.At(site).Sub(s.at)
	length = offset.Norm()
	if s.maxError < errorShare*length {
		return offset, length, s.maxError
	}
	offset = geom.Offset(s.tree.At(site), s.at)
	return offset, offset.Norm(), 0
}

// cast adds the cone of r, whose slope is D/(t|r|) if its path has length D. An error of e in r
// turns it by at most 2e/|r|, and moves its start by e/2.
func (s *candidateSearch) cast(r int32, slope float64) {
	s.casters = append(s.casters, r)
	if slope >= 1 {
		return // rounding has closed it, and the formula would turn it inside out
	}
	offset, length, maxError := s.offset(r)
	k := 1 / length
	s.cones = append(s.cones, cone{
		Dir:   offset.Scale(k),
		Start: float64(length*(float64((1-float64(slope*slope))/2)+geom.Margin)) + maxError,
		Slope: slope + float64(2*maxError*k) + geom.Margin,
	})
}

// hidesSite is true only if a site is surely in a shadow.
func (s *candidateSearch) hidesSite(site int32) bool { return s.hidesOffset(s.offset(site)) }

func (v *view) hidesOffset(offset geom.Point, length, maxError float64) bool {
	for i := range v.cones {
		if v.cones[i].holds(offset, length, maxError) {
			return true
		}
	}
	return false
}

func (c *cone) holds(offset geom.Point, length, maxError float64) bool {
	return offset.Dot(c.Dir)-c.Start >= float64(c.Slope*length)+float64(3*maxError)
}

// hiddenFrom returns a distance beyond which the cones hold every site, or +Inf. It ends only
// searches that would find nothing more, so its rounding changes no edge.
func (s *candidateSearch) hiddenFrom() float64 {
	if s.horizon == nil || len(s.cones) < 3 { // each holds less than half of the directions
		return math.Inf(1)
	}
	s.horizon.Reset(s.at)
	near := 0.0 // the farthest tip of a cone, which is wide only from about twice as far
	for _, c := range s.cones {
		c.Start += float64(3 * s.maxError) // as in holds
		s.horizon.Add((*horizon.Cone)(&c))
		near = max(near, c.Start/(1-c.Slope))
	}
	_, closed := s.horizon.From(2 * near)
	return closed
}

// nearest returns up to maxCandidates links, and fewer only if there are no more. It starts at
// the target's leaf, and widens.
func (s *candidateSearch) nearest() []candidate {
	s.found, s.opened = s.found[:0], 0
	s.far = s.hiddenFrom()
	v := s.tree.LeafOf(s.target)
	s.open(v)
	for ; v > kdtree.Root; v /= 2 {
		s.visit(v^1, s.tree.Nodes[v^1].Near2(s.at))
	}
	return s.found
}

// visit searches a node whose squared distance is near2.
func (s *candidateSearch) visit(v int32, near2 float64) {
	node := &s.tree.Nodes[v]
	if near2 > s.far*s.far || node.MaxRange < s.leastRange || !kdtree.MayReach(near2, s.reachOf(node.MaxRange), s.maxError) || s.hidesBox(&node.Box) {
		return
	}
	if s.tree.IsLeaf(v) {
		s.open(v)
		return
	}
	first, near2, far2 := 2*v, s.tree.Nodes[2*v].Near2(s.at), s.tree.Nodes[2*v+1].Near2(s.at)
	if far2 < near2 {
		first, near2, far2 = first+1, far2, near2
	}
	s.visit(first, near2)
	s.visit(first^1, far2)
}

// open adds a leaf's sites to found.
func (s *candidateSearch) open(leaf int32) {
	lo, hi := s.tree.Span(leaf)
	var lengths [kdtree.LeafSize]float64
	if len(s.found) == maxCandidates {
		s.opened++
		s.narrow()
	}
	for set := s.filter(s.reaches, lo, hi, &lengths); set != 0; set &= set - 1 {
		i := bits.TrailingZeros32(set)
		if c := (candidate{lo + int32(i), lengths[i]}); c.length < s.far && s.admits(c) {
			s.insert(c)
		}
	}
}

// admits settles what filter leaves undecided.
func (s *candidateSearch) admits(c candidate) bool {
	p, sourceRange := c.source, s.tree.Range[c.source]
	switch {
	case p == s.target || sourceRange < s.leastRange || slices.Contains(s.casters, p):
		return false
	case c.length+s.maxError > s.reachOf(sourceRange)*(1-geom.Margin) && !s.rule.Links(s.tree.At(p), s.at, sourceRange, s.targetRange):
		return false
	}
	return s.maxError < errorShare*c.length || !s.hidesSite(p)
}

func (s *candidateSearch) insert(c candidate) {
	if len(s.found) < maxCandidates {
		s.found = append(s.found, c)
	}
	i := len(s.found) - 1
	for ; i > 0 && c.length < s.found[i-1].length; i-- {
		s.found[i] = s.found[i-1]
	}
	s.found[i] = c
	if len(s.found) == maxCandidates {
		s.narrow()
	}
}

// narrow limits the search to what would improve a full list.
func (s *candidateSearch) narrow() {
	s.far = s.found[maxCandidates-1].length
	if s.opened > leafBudget {
		s.far *= nearly
	}
}
