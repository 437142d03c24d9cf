package greedy

import (
	"math"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

const (
	// maxOffers is how many links a target keeps in hand, to save searches of the tree.
	maxOffers = 6
	// patience is how many more leaves a search opens, once its hand is full, before it settles
	// for offers that are nearly the nearest. Without that, a ring of sites at one distance
	// would be read whole.
	patience = 8
	// nearly is the share of the farthest offer's length within which it then still looks.
	nearly = 0.9
)

// A shade is a shadow made smaller by a margin for rounding. With the target as the origin,
// it holds p if p·dir − start ≥ slope·|p|.
//
// Squaring |pr| + D/t ≤ |p| gives that, with dir = r/|r|, slope = D/(t|r|) and
// start = |r|(1 − slope²)/2. It keeps its digits however much nearer r is than p.
type shade struct {
	dir          geom.Point
	start, slope float64
}

// A view is what the kernels need to know of a target.
type view struct {
	at     geom.Point
	blur   float64 // of the offsets of the sites that link to it
	far    float64 // sites beyond this are not wanted
	shades []shade
}

type offer struct {
	source int32
	length float64
}

// A scout finds the nearest sites that link to a target and are in no shadow.
type scout struct {
	view
	tree    *kdtree.Tree
	planar  bool
	target  int32
	casters []int32
	found   []offer // nearest first
	opened  int     // leaves, since found was full
}

// lookFrom starts on a target, without shadows.
func (s *scout) lookFrom(q int32) {
	s.target, s.at, s.shades, s.casters = q, s.tree.At(q), s.shades[:0], s.casters[:0]
	s.blur = geom.RoundingErrorWithin(s.at, s.tree.Nodes[kdtree.Root].MaxRange)
}

// offset returns where a site lies from the target, how far that is, and the blur of both.
func (s *scout) offset(site int32) (offset geom.Point, length, blur float64) {
	offset = s.tree.At(site).Sub(s.at)
	if length = offset.Norm(); s.blur < 0x1p-20*length {
		return offset, length, s.blur
	}
	offset = geom.Offset(s.tree.At(site), s.at)
	return offset, offset.Norm(), 0
}

// cast adds the shadow of r. An error of blur in r turns it by at most 2·blur/|r|, and moves
// its start by blur/2.
func (s *scout) cast(r int32, slope float64) {
	if s.casters = append(s.casters, r); slope >= 1 {
		return // rounding has closed it, and the formula would turn it inside out
	}
	offset, length, blur := s.offset(r)
	k := 1 / length
	s.shades = append(s.shades, shade{
		dir:   offset.Scale(k),
		start: float64(length*(float64((1-float64(slope*slope))/2)+geom.Margin)) + blur,
		slope: slope + float64(2*blur*k) + geom.Margin,
	})
}

// lit is false only if a site is surely in a shadow.
func (s *scout) lit(site int32) bool { return s.litAt(s.offset(site)) }

func (v *view) litAt(offset geom.Point, length, blur float64) bool {
	for i := range v.shades {
		if v.shades[i].holds(offset, length, blur) {
			return false
		}
	}
	return true
}

func (c *shade) holds(offset geom.Point, length, blur float64) bool {
	return offset.Dot(c.dir)-c.start >= float64(c.slope*length)+float64(3*blur)
}

// nearest returns up to maxOffers links, and fewer only if there are no more. It starts at
// the target's leaf, and widens.
func (s *scout) nearest() []offer {
	s.found, s.far, s.opened = s.found[:0], math.Inf(1), 0
	if s.planar {
		s.far = s.horizon()
	}
	v := s.tree.LeafOf(s.target)
	for s.open(v); v > kdtree.Root; v /= 2 {
		s.visit(v^1, s.tree.Nodes[v^1].Near2(s.at))
	}
	return s.found
}

// visit searches a node whose squared distance is near2.
func (s *scout) visit(v int32, near2 float64) {
	node := &s.tree.Nodes[v]
	if near2 > s.far*s.far || !kdtree.MayReach(near2, node.MaxRange, s.blur) || s.hides(&node.Box) {
		return
	}
	if s.tree.IsLeaf(v) {
		s.open(v)
		return
	}
	left, right := s.tree.Nodes[2*v].Near2(s.at), s.tree.Nodes[2*v+1].Near2(s.at)
	if left <= right {
		s.visit(2*v, left)
		s.visit(2*v+1, right)
	} else {
		s.visit(2*v+1, right)
		s.visit(2*v, left)
	}
}

// open adds a leaf's sites to found.
func (s *scout) open(leaf int32) {
	lo, hi := s.tree.Span(leaf)
	var lengths [kdtree.LeafSize]float64
	if len(s.found) == maxOffers {
		s.opened++
		s.narrow()
	}
	for set := s.sift(&s.tree.Points, lo, hi, &lengths); set != 0; set &= set - 1 {
		i := bits.TrailingZeros32(set)
		if o := (offer{lo + int32(i), lengths[i]}); o.length < s.far && s.admits(o) {
			s.insert(o)
		}
	}
}

// admits settles what sift leaves in doubt.
func (s *scout) admits(o offer) bool {
	p, reach := o.source, s.tree.Range[o.source]
	switch {
	case p == s.target || slices.Contains(s.casters, p):
		return false
	case o.length+s.blur > reach*(1-geom.Margin) && !geom.Linked(s.tree.At(p), s.at, reach):
		return false
	}
	return s.blur < 0x1p-20*o.length || s.lit(p)
}

func (s *scout) insert(o offer) {
	if len(s.found) < maxOffers {
		s.found = append(s.found, o)
	}
	i := len(s.found) - 1
	for ; i > 0 && o.length < s.found[i-1].length; i-- {
		s.found[i] = s.found[i-1]
	}
	if s.found[i] = o; len(s.found) == maxOffers {
		s.narrow()
	}
}

// narrow limits the search to what would improve a full hand.
func (s *scout) narrow() {
	if s.far = s.found[maxOffers-1].length; s.opened > patience {
		s.far *= nearly
	}
}
