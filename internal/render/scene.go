// Package render draws a network: as XYZ map tiles, and as a PNG or SVG picture with
// a legend. Everything is seen from above, so heights move nothing.
//
// The work for a tile grows with the sites that touch it. Where many share a pixel,
// one stands for all, and edges too short to see are left out a subtree at a time.
package render

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// A Scene is a graph's sites laid on a map. It is safe for concurrent use.
type Scene struct {
	graph   *earshot.Graph
	net     *network.Network // the graph's own
	proj    projection
	threads int
	tallest float64 // the largest height or depth

	places []xy  // by position
	boxes  []Box // of the places, by node of the tree
	// shown has the site that stands for each position: the relay with the longest range
	// or, if there is no relay, the client with it.
	shown []int32

	demand demandMap
}

// A Box is a rectangle on the map, which is the unit square with y downwards.
type Box struct {
	Left   float64 `json:"left"`
	Top    float64 `json:"top"`
	Right  float64 `json:"right"`
	Bottom float64 `json:"bottom"`
}

var noBox = Box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}

func (b Box) union(c Box) Box {
	return Box{min(b.Left, c.Left), min(b.Top, c.Top), max(b.Right, c.Right), max(b.Bottom, c.Bottom)}
}

func (b *Box) include(p xy) {
	if p.x < b.Left || p.x > b.Right || p.y < b.Top || p.y > b.Bottom {
		*b = b.union(Box{p.x, p.y, p.x, p.y})
	}
}

func (b *Box) meets(c *Box) bool {
	return b.Left <= c.Right && c.Left <= b.Right && b.Top <= c.Bottom && c.Top <= b.Bottom
}

func (b *Box) distance2(p xy) float64 {
	x, y := max(b.Left-p.x, p.x-b.Right, 0), max(b.Top-p.y, p.y-b.Bottom, 0)
	return float64(x*x) + float64(y*y)
}

// NewScene lays out g for tiles: in Web Mercator on the Earth, and otherwise in a
// square around the sites and the demand, which may be nil.
func NewScene(g *earshot.Graph, demand *Demand, threads int) *Scene {
	s := newScene(g, fitting(g, demand, mercator{}), threads)
	s.layDemand(demand)
	return s
}

// Variant lays out a variant of the scene's graph on the same map, so that their tiles match.
func (s *Scene) Variant(g *earshot.Graph) *Scene {
	variant := newScene(g, s.proj, s.threads)
	variant.demand = s.demand
	return variant
}

// fitting returns onEarth, or for a planar graph the square around it and the demand.
func fitting(g *earshot.Graph, demand *Demand, onEarth projection) projection {
	if g.Geographic() {
		return onEarth
	}
	tree := network.OfGraph(g).Tree
	box, empty := *tree.Bounds(), g.Len() == 0
	for x, y := range demand.vertices {
		if empty {
			box.Min.X, box.Min.Y, box.Max.X, box.Max.Y, empty = x, y, x, y, false
		}
		box.Min.X, box.Min.Y = min(box.Min.X, x), min(box.Min.Y, y)
		box.Max.X, box.Max.Y = max(box.Max.X, x), max(box.Max.Y, y)
	}
	return squareAround(&box, tree.Nodes[kdtree.Root].MaxRange)
}

func newScene(g *earshot.Graph, proj projection, threads int) *Scene {
	s := &Scene{graph: g, net: network.OfGraph(g), proj: proj, threads: threads}
	tree := s.net.Tree
	for _, height := range s.net.Height {
		s.tallest = max(s.tallest, math.Abs(height))
	}
	if box := tree.Bounds(); !g.Geographic() && g.Len() > 0 {
		s.tallest = max(math.Abs(box.Min.Z), math.Abs(box.Max.Z))
	}
	s.shown = shownSites(s.net)
	s.places = make([]xy, tree.Len())
	s.boxes = s.boxTree(func(i int32, box *Box) {
		site := s.net.Site(tree.ID[i])
		s.places[i] = s.place(site.X, site.Y)
		box.include(s.places[i])
	})
	return s
}

// place is the projection's, but never beyond the edges of a map that wraps.
func (s *Scene) place(x, y float64) xy {
	at := s.proj.place(x, y)
	if s.proj.wraps() && at.x >= 1 {
		at.x--
	}
	return at
}

// boxTree returns a box for each node, given a function that widens one by a position.
func (s *Scene) boxTree(widen func(position int32, box *Box)) []Box {
	tree := s.net.Tree
	boxes := make([]Box, len(tree.Nodes))
	parallel.Sweep(s.threads, int(tree.Leaves()), func(first, end int) {
		for leaf := tree.Leaves() + int32(first); leaf < tree.Leaves()+int32(end); leaf++ {
			boxes[leaf] = noBox
			for i, hi := tree.Span(leaf); i < hi; i++ {
				widen(i, &boxes[leaf])
			}
		}
	})
	for v := tree.Leaves() - 1; v >= kdtree.Root; v-- {
		boxes[v] = boxes[2*v].union(boxes[2*v+1])
	}
	return boxes
}

// leaves visits the leaves below v to which every node on the way is wanted.
func (s *Scene) leaves(v int32, wanted func(v int32) bool, visit func(leaf int32)) {
	switch {
	case !wanted(v):
	case s.net.Tree.IsLeaf(v):
		visit(v)
	default:
		s.leaves(2*v, wanted, visit)
		s.leaves(2*v+1, wanted, visit)
	}
}

// shifts returns how far to the right each copy of the map lies that may be in view.
func (s *Scene) shifts() []float64 {
	if s.proj.wraps() {
		return []float64{0, -1, 1, 2}
	}
	return []float64{0}
}

// spacing estimates the distance on the map between neighbours in a leaf. It is
// infinite for a lone site.
func (s *Scene) spacing(leaf int32) float64 {
	lo, hi := s.net.Tree.Span(leaf)
	if hi-lo < 2 {
		return math.Inf(1)
	}
	b, n := &s.boxes[leaf], float64(hi-lo)
	width, height := b.Right-b.Left, b.Bottom-b.Top
	if s.proj.wraps() && width > 0.5 { // across the antimeridian
		whole := noBox
		for _, at := range s.places[lo:hi] {
			whole.include(beside(s.places[lo], at, true))
		}
		width = whole.Right - whole.Left
	}
	return max(math.Sqrt(width*height/n), max(width, height)/n)
}

// Square returns the part of the plane that the map shows, or nil on the Earth.
func (s *Scene) Square() *Square {
	if square, ok := s.proj.(Square); ok {
		return &square
	}
	return nil
}

// A Stack is the sites at one position: the one that stands for them, and their number.
type Stack struct{ Shown, Sites int }

// Within returns the stacks in a box on the map, unless they are more than most.
func (s *Scene) Within(box Box, most int) (stacks []Stack, few bool) {
	if s.proj.wraps() { // start on the first copy of the map, and go round at most once
		turns := math.Floor(box.Left)
		box.Left, box.Right = box.Left-turns, min(box.Right-turns, math.Nextafter(box.Left-turns+1, 0))
	}
	var found []int32
	for _, shift := range s.shifts() {
		window := Box{box.Left - shift, box.Top, box.Right - shift, box.Bottom}
		s.leaves(kdtree.Root, func(v int32) bool { return len(found) <= most && s.boxes[v].meets(&window) }, func(leaf int32) {
			for i, hi := s.net.Tree.Span(leaf); i < hi; i++ {
				if at := s.places[i]; window.meets(&Box{at.x, at.y, at.x, at.y}) {
					found = append(found, i)
				}
			}
		})
	}
	if len(found) > most {
		return nil, false
	}
	for _, position := range found {
		stack := Stack{Shown: int(s.shown[position])}
		for range s.net.Members(position) {
			stack.Sites++
		}
		stacks = append(stacks, stack)
	}
	slices.SortFunc(stacks, func(a, b Stack) int { return a.Shown - b.Shown })
	return stacks, true
}

// Nearest returns the site that lies nearest to a point on the map, or −1 if there
// are none. Of a stack it returns the member that stands for it.
func (s *Scene) Nearest(point earshot.Point) int {
	site, least := -1, math.Inf(1)
	var search func(v int32, at xy)
	search = func(v int32, at xy) {
		if s.boxes[v].distance2(at) > least {
			return
		}
		if !s.net.Tree.IsLeaf(v) {
			near := 2 * v
			if s.boxes[near+1].distance2(at) < s.boxes[near].distance2(at) {
				near++
			}
			search(near, at)
			search(near^1, at)
			return
		}
		for i, hi := s.net.Tree.Span(v); i < hi; i++ {
			if x, y := s.places[i].x-at.x, s.places[i].y-at.y; site < 0 || float64(x*x)+float64(y*y) < least {
				site, least = int(s.shown[i]), float64(x*x)+float64(y*y)
			}
		}
	}
	at := s.place(point.X, point.Y)
	for _, shift := range s.shifts() {
		search(kdtree.Root, xy{at.x - shift, at.y})
	}
	return site
}
