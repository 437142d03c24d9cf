package render

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// Edges are a spanner, arranged for drawing.
type Edges struct {
	graph   *digraph.Graph // between the scene's positions
	longest []float32      // on the map, of the edges that leave each position
	boxes   []Box          // of the edges that leave each node
	count   int64
}

// Spanner builds a spanner of the relays, which without clients are all the sites, and arranges it.
func (s *Scene) Spanner(ctx context.Context, stretch float64, opts ...earshot.SpannerOption) (*Edges, error) {
	opts = append(slices.Clip(opts), earshot.WithThreads(s.threads))
	if s.net.HasClients() {
		return s.relaySpanner(ctx, stretch, opts)
	}
	spanner, err := s.graph.Spanner(ctx, stretch, opts...)
	if err != nil {
		return nil, err
	}
	return s.arrange(network.EdgesOf(spanner), spanner.Len()), nil
}

// arrange prepares to draw the edges between positions of a spanner that has count in all.
func (s *Scene) arrange(graph *digraph.Graph, count int64) *Edges {
	e := &Edges{graph: graph, longest: make([]float32, len(s.places)), count: count}
	wraps := s.proj.wraps()
	e.boxes = s.boxTree(func(i int32, box *Box) {
		from, longest2 := s.places[i], 0.0
		box.include(from)
		for _, q := range graph.From(i) {
			to := beside(from, s.places[q], wraps)
			box.include(to)
			if length2 := float64((to.x-from.x)*(to.x-from.x)) + float64((to.y-from.y)*(to.y-from.y)); length2 > longest2 {
				longest2 = length2
			}
		}
		e.longest[i] = float32(math.Sqrt(longest2))
	})
	return e
}

// Len returns the number of edges.
func (e *Edges) Len() int64 { return e.count }

// Bytes returns about how much memory the edges hold.
func (e *Edges) Bytes() int { return 4*len(e.graph.Target) + 12*len(e.longest) + 32*len(e.boxes) }

// beside returns the copy of to that lies nearest to from.
func beside(from, to xy, wraps bool) xy {
	if wraps && math.Abs(to.x-from.x) > 0.5 {
		to.x += math.Copysign(1, from.x-to.x)
	}
	return to
}

const (
	shortestEdge  = 3  // in points; shorter ones hide behind the dots of their ends
	shortestArrow = 18 // in points

	// A few sites of great range can have thousands of edges, which would bury all else.
	// Those of a fan, and those that pass many neighbours, are drawn as hairlines.
	fan        = 40 // edges from one position
	neighbours = 25
)

// An edgeDrawer draws the edges that leave one leaf after another.
type edgeDrawer struct {
	*drawing
	pen      pen
	shift    float64
	window   Box
	shortest float64         // on the map
	dot      float64         // the radius of the leaf's dots, in points
	long     float64         // the length of the leaf's shortest hairline, in pixels
	recent   [1 << 12]uint64 // hashes of the ends of edges that were drawn
}

func (d *drawing) drawEdges(p pen) {
	e := &edgeDrawer{drawing: d, pen: p}
	for _, e.shift = range d.shifts() {
		e.window = d.window(e.shift)
		d.leaves(kdtree.Root, func(v int32) bool { return d.Edges.boxes[v].meets(&e.window) && d.ctx.Err() == nil }, e.drawLeaf)
	}
}

func (e *edgeDrawer) drawLeaf(leaf int32) {
	e.dot, e.shortest = e.dotRadius(leaf), shortestEdge*e.point/e.scale
	e.long = neighbours * e.room(leaf) * e.point
	if e.complete {
		e.shortest = 0
	} else if e.room(leaf) < crowded {
		e.shortest *= 3 // the dots leave no gaps to see them through
	}
	wraps := e.proj.wraps()
	for p, hi := e.net.Tree.Span(leaf); p < hi; p++ {
		if float64(e.Edges.longest[p]) < e.shortest {
			continue
		}
		from := e.places[p]
		for _, q := range e.Edges.graph.From(p) {
			to := beside(from, e.places[q], wraps)
			if x, y := to.x-from.x, to.y-from.y; float64(x*x)+float64(y*y) >= e.shortest*e.shortest && e.window.crossedBy(from, to) {
				e.drawEdge(p, q, e.pixel(from, e.shift), e.pixel(to, e.shift))
			}
		}
	}
}

// crossedBy is false only if the segment pq misses the box.
func (b *Box) crossedBy(p, q xy) bool {
	return (p.x >= b.Left || q.x >= b.Left) && (p.x <= b.Right || q.x <= b.Right) &&
		(p.y >= b.Top || q.y >= b.Top) && (p.y <= b.Bottom || q.y <= b.Bottom)
}

func (e *edgeDrawer) drawEdge(p, q int32, a, b xy) {
	if !e.complete && e.repeats(a, b) || q < p && slices.Contains(e.Edges.graph.From(q), p) {
		return // one line serves both directions
	}
	tree := e.net.Tree
	length := math.Sqrt(float64((b.x-a.x)*(b.x-a.x)) + float64((b.y-a.y)*(b.y-a.y)))
	colour := e.colour(max(e.class(e.shown[p]), e.class(e.shown[q])))
	opacity, arrow := 0.25+float64(0.09*e.dot), length > shortestArrow*e.point
	if length > e.long || len(e.Edges.graph.From(p)) > fan {
		opacity = 0.13
		e.pen.hairline(a, b, 0.8*e.point, withOpacity(colour, opacity))
		// A thicket of arrowheads would hide the sites. Ask for room at the target.
		arrow = arrow && e.room(tree.LeafOf(q)) > shortestArrow
	} else {
		e.pen.line(a, b, (0.6+float64(0.12*e.dot))*e.point, withOpacity(colour, opacity))
	}
	if arrow && !e.net.Linked(e.shown[q], e.shown[p]) {
		size := min(2+float64(1.6*e.dot), length/e.point/5) * e.point
		along, back := xy{(b.x - a.x) / length, (b.y - a.y) / length}, min(0.3*length, 40*e.point)
		e.pen.arrowhead(xy{b.x - float64(along.x*back), b.y - float64(along.y*back)}, along, size, withOpacity(colour, opacity+0.25))
	}
}

// repeats reports whether an edge with about the same ends has just been drawn.
func (e *edgeDrawer) repeats(a, b xy) bool {
	hash := uint64(1)
	for _, v := range [...]float64{a.x, a.y, b.x, b.y} {
		hash = (hash ^ hash>>29 + uint64(int64(v/(2*e.point)))) * 0x9e3779b97f4a7c15
	}
	slot := &e.recent[hash>>52]
	seen := *slot == hash
	*slot = hash
	return seen
}
