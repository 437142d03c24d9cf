package shape

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// The budget for a shape's rings, and what it pays for, in tests of two boxes.
const (
	baseBudget    = 1 << 24
	budgetPerEdge = 1 << 8
	edgePairCost  = 4
	exactTurnCost = 1 << 9
)

// A ringChecker decides exactly whether rings make polygons: they may touch, but no edges
// cross or overlap, and shells and holes nest by turns. It finds edges that lie near each
// other by a binary tree of boxes, so usual shapes take nearly linear time.
type ringChecker struct {
	shape  *Shape
	order  []int  // the rings' paths, with neighbours close together
	edges  []edge // ring by ring, in that order
	boxes  []box  // by node
	budget int

	// A ring that lies wholly to the right of a point cannot enclose it.
	ringLeft []float64 // the least x, by path
	nodeLeft []float64 // the least of those, by node

	inside []bool // by path; all false between uses
	passed []int  // the rings that a ray has crossed
}

// An edge runs from a vertex of a path to the next.
type edge struct{ from, path int32 }

// A node of the tree has the edges from lo up to hi. Its halves have the numbers 2n and 2n+1.
type node struct{ n, lo, hi int }

func (v node) isLeaf() bool { return v.hi-v.lo <= 4 }

func (v node) halves() (node, node) {
	middle := (v.lo + v.hi) / 2
	return node{2 * v.n, v.lo, middle}, node{2*v.n + 1, middle, v.hi}
}

// check also gives each ring its kind and its direction.
func (c *ringChecker) check(s *Shape) error {
	c.shape, c.order, c.edges = s, c.order[:0], c.edges[:0]
	for i, p := range s.Paths {
		switch vertices := s.Of(p); {
		case !p.IsRing():
		case !same(vertices[0], vertices[len(vertices)-1]):
			return Invalid("has a ring that is not closed")
		case len(vertices) < 4:
			return Invalid("has a ring with fewer than three corners")
		default:
			c.order = append(c.order, i)
		}
	}
	if len(c.order) == 0 {
		return nil
	}
	c.arrange(c.order, true)
	for _, i := range c.order {
		for from := s.Paths[i].Start; from < s.Paths[i].End-1; from++ {
			c.edges = append(c.edges, edge{int32(from), int32(i)})
		}
	}
	c.budget = baseBudget + budgetPerEdge*len(c.edges)
	c.boxes = slices.Grow(c.boxes[:0], 2*len(c.edges))[:2*len(c.edges)]
	root := node{1, 0, len(c.edges)}
	c.bound(root)
	if err := c.findCrossing(root, root); err != nil {
		return err
	}
	return c.nest(root)
}

// arrange sorts rings as the leaves of a k-d tree.
func (c *ringChecker) arrange(paths []int, byX bool) {
	if len(paths) <= 2 {
		return
	}
	slices.SortStableFunc(paths, func(i, j int) int {
		a, b := c.shape.Of(c.shape.Paths[i])[0], c.shape.Of(c.shape.Paths[j])[0]
		if byX {
			return cmp.Compare(a.X, b.X)
		}
		return cmp.Compare(a.Y, b.Y)
	})
	c.arrange(paths[:len(paths)/2], !byX)
	c.arrange(paths[len(paths)/2:], !byX)
}

func (c *ringChecker) ends(e edge) (from, to geom.Point) {
	return c.shape.Vertices[e.from], c.shape.Vertices[e.from+1]
}

// before returns the vertex before an edge's first.
func (c *ringChecker) before(e edge) geom.Point {
	if p := c.shape.Paths[e.path]; int(e.from) == p.Start {
		return c.shape.Vertices[p.End-2]
	}
	return c.shape.Vertices[e.from-1]
}

func (c *ringChecker) bound(v node) box {
	b := boxOf()
	if v.isLeaf() {
		for _, e := range c.edges[v.lo:v.hi] {
			b = b.union(boxOf(c.ends(e)))
		}
	} else {
		first, second := v.halves()
		b = c.bound(first).union(c.bound(second))
	}
	c.boxes[v.n] = b
	return b
}

// findCrossing tests the edges of u against those of v, which is u or has other edges.
func (c *ringChecker) findCrossing(u, v node) error {
	if c.budget--; c.budget < 0 {
		return ErrIntricate
	}
	if !c.boxes[u.n].meets(c.boxes[v.n]) {
		return nil
	}
	if u.hi-u.lo < v.hi-v.lo {
		u, v = v, u
	}
	if !u.isLeaf() {
		first, second := u.halves()
		if u == v {
			return cmp.Or(c.findCrossing(first, first), c.findCrossing(first, second), c.findCrossing(second, second))
		}
		return cmp.Or(c.findCrossing(first, v), c.findCrossing(second, v))
	}
	for i := u.lo; i < u.hi; i++ {
		for j := v.lo; j < v.hi && (u != v || j < i); j++ {
			if c.budget -= edgePairCost; c.cross(c.edges[i], c.edges[j]) {
				c.budget = 0 // ends the search
				from, _ := c.ends(c.edges[i])
				return invalidAt("has an edge that crosses or overlaps another", from)
			}
		}
	}
	return nil
}

func invalidAt(problem string, v geom.Point) Invalid {
	return Invalid(problem + ", from the vertex " + decimal.Format(v.X) + " " + decimal.Format(v.Y))
}

// cross reports whether two edges overlap, or their rings cross at a point of both other than their last.
func (c *ringChecker) cross(e, f edge) bool {
	a, b := c.ends(e)
	p, q := c.ends(f)
	eBox, fBox := boxOf(a, b), boxOf(p, q)
	if !eBox.meets(fBox) {
		return false
	}
	shareLength := min(eBox.right, fBox.right) > max(eBox.left, fBox.left) || min(eBox.top, fBox.top) > max(eBox.bottom, fBox.bottom)
	if !shareLength && (same(b, p) || same(a, q)) { // as most neighbours are
		return false
	}
	sideP, sideQ := c.turn(a, b, p), c.turn(a, b, q)
	if sideP == 0 && sideQ == 0 && shareLength {
		return true
	}
	sideA, sideB := c.turn(p, q, a), c.turn(p, q, b)
	if sideP*sideQ < 0 && sideA*sideB < 0 {
		return true
	}
	var touch geom.Point
	switch {
	case sideP == 0 && eBox.meets(boxOf(p)) && !same(p, b):
		touch = p
	case sideA == 0 && fBox.meets(boxOf(a)) && !same(a, q):
		touch = a
	default:
		return false
	}
	if same(a, touch) {
		a = c.before(e)
	}
	if same(p, touch) {
		p = c.before(f)
	}
	return c.isLeftOf(p, a, touch, b) != c.isLeftOf(q, a, touch, b)
}

// isLeftOf reports whether p lies to the left of the way from a round a corner to b.
func (c *ringChecker) isLeftOf(p, a, corner, b geom.Point) bool {
	if c.turn(a, corner, b) > 0 {
		return c.turn(a, corner, p) > 0 && c.turn(corner, b, p) > 0
	}
	return c.turn(a, corner, p) > 0 || c.turn(corner, b, p) > 0
}

// turn returns 1 if p lies to the left of the line from a to b, -1 if to the right, and 0 if on it.
func (c *ringChecker) turn(a, b, p geom.Point) int {
	left, right := float64((b.X-a.X)*(p.Y-a.Y)), float64((b.Y-a.Y)*(p.X-a.X))
	// Each product has been rounded three times, each by at most 2^-53 of its size.
	if math.Abs(left-right) >= 0x1p-51*(math.Abs(left)+math.Abs(right)) || same(b, p) {
		return cmp.Compare(left, right)
	}
	c.budget -= exactTurnCost
	minus := func(x, y float64) *big.Rat {
		difference := new(big.Rat).SetFloat64(x)
		return difference.Sub(difference, new(big.Rat).SetFloat64(y))
	}
	exactLeft := new(big.Rat).Mul(minus(b.X, a.X), minus(p.Y, a.Y))
	return exactLeft.Cmp(new(big.Rat).Mul(minus(b.Y, a.Y), minus(p.X, a.X)))
}

// nest takes a ring inside an odd number of others for a hole, and then gives each its direction.
func (c *ringChecker) nest(root node) error {
	s := c.shape
	if len(c.order) == 1 {
		s.Paths[c.order[0]].Kind = Shell
		s.orient(s.Paths[c.order[0]])
		return nil
	}
	c.inside = slices.Grow(c.inside[:0], len(s.Paths))[:len(s.Paths)]
	c.ringLeft, c.nodeLeft = c.ringLeft[:0], slices.Grow(c.nodeLeft[:0], len(c.boxes))[:len(c.boxes)]
	for _, p := range s.Paths {
		c.ringLeft = append(c.ringLeft, boxOf(s.Of(p)...).left)
	}
	c.boundLeft(root)
	shell := -1
	for i := range s.Paths {
		p := &s.Paths[i]
		if !p.IsRing() {
			continue
		}
		around := c.around(root, i)
		isHole := len(around)%2 == 1
		switch start := s.Vertices[p.Start]; {
		case c.budget < 0:
			return ErrIntricate
		case p.Kind == Shell && isHole:
			return invalidAt("has a part that lies within another", start)
		case p.Kind == Hole && !(isHole && slices.Contains(around, shell)):
			return invalidAt("has a hole that lies outside its polygon", start)
		case isHole:
			p.Kind = Hole
		default:
			p.Kind, shell = Shell, i
		}
	}
	for _, i := range c.order {
		s.orient(s.Paths[i])
	}
	return nil
}

func (c *ringChecker) boundLeft(v node) float64 {
	left := math.Inf(1)
	if v.isLeaf() {
		for _, e := range c.edges[v.lo:v.hi] {
			left = min(left, c.ringLeft[e.path])
		}
	} else {
		first, second := v.halves()
		left = min(c.boundLeft(first), c.boundLeft(second))
	}
	c.nodeLeft[v.n] = left
	return left
}

// around returns the other rings that enclose one. It counts their edges on a ray to the right
// from just after the ring's first vertex: a point that lies on no other ring.
func (c *ringChecker) around(root node, path int) []int {
	c.passed = c.passed[:0]
	c.castRay(root, edge{int32(c.shape.Paths[path].Start), int32(path)})
	around := c.passed[:0]
	for _, other := range c.passed {
		if c.inside[other] {
			around = append(around, other)
		}
		c.inside[other] = false
	}
	return around
}

func (c *ringChecker) castRay(v node, along edge) {
	p, q := c.ends(along)
	if c.budget--; c.nodeLeft[v.n] > p.X || !c.boxes[v.n].meets(box{p.X, math.Inf(1), p.Y, p.Y}) {
		return
	}
	if !v.isLeaf() {
		first, second := v.halves()
		c.castRay(first, along)
		c.castRay(second, along)
		return
	}
	isAbove := func(a geom.Point) bool { return a.Y > p.Y || a.Y == p.Y && q.Y < p.Y }
	for _, e := range c.edges[v.lo:v.hi] {
		low, high := c.ends(e)
		if e.path == along.path || c.ringLeft[e.path] > p.X || isAbove(low) == isAbove(high) {
			continue
		}
		if isAbove(low) {
			low, high = high, low
		}
		side := c.turn(low, high, p)
		if side == 0 {
			side = c.turn(low, high, q)
		}
		if side > 0 {
			c.inside[e.path] = !c.inside[e.path]
			c.passed = append(c.passed, int(e.path))
		}
	}
}

// orient makes a shell run anticlockwise, and a hole clockwise.
func (s *Shape) orient(p Path) {
	vertices, area := s.Of(p), 0.0
	for i := 2; i < len(vertices); i++ {
		a, step := vertices[i-1].Sub(vertices[0]), vertices[i].Sub(vertices[i-1])
		area += float64(a.X*step.Y) - float64(a.Y*step.X)
	}
	if (area < 0) != (p.Kind == Hole) {
		slices.Reverse(vertices)
	}
}
