package earshot

import (
	"cmp"
	"context"
	"math"

	"github.com/earshot-graph/earshot/internal/query/bfs"
	"github.com/earshot-graph/earshot/internal/query/route"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// RouteByHops returns the sites along a path with the fewest links, both ends
// included, or nil if there is no path.
func (g *Graph) RouteByHops(ctx context.Context, from, to int, opts ...Option) ([]int, error) {
	if err := g.checkNumbers(from, to); err != nil {
		return nil, err
	}
	found, err := bfs.Run(ctx, g.net, bfs.Query{
		Sources: []int32{int32(from)}, MaxHops: -1, Until: int32(to), Job: settingsOf(opts).job,
	})
	if err != nil {
		return nil, err
	}
	return (&Tree{found: found}).Path(to), nil
}

// RouteByDistance is [Graph.RouteByHops] for the shortest path of links, exact but
// for rounding in the lengths. It needs O(n) memory, and its time hardly depends on
// the number of links, even if the path must make a wide detour. If an end is a
// client, each call also builds a tree of the relays, in O(n log n) time.
func (g *Graph) RouteByDistance(ctx context.Context, from, to int, opts ...Option) ([]int, error) {
	known, err := g.RouteByHops(ctx, from, to, opts...)
	if err != nil || known == nil {
		return nil, err
	}
	shortest, err := route.Shortest(ctx, g.net, converted[int32](known), settingsOf(opts).job.Threads)
	return converted[int](shortest), err
}

// PathToPoint returns the sites along a path of fewest hops from a source of t, a forward
// search in g, to a source or relay that covers the point, or nil if there is none. Of the sites with
// equally few hops, it ends at the nearest to the point, and then at the first.
func (g *Graph) PathToPoint(t *Tree, point Point) []int {
	last, fewest, nearest := -1, math.MaxInt, 0.0
	for p := range g.Covering(point) {
		hops := t.Hops(p)
		if hops < 0 || hops > fewest || hops > 0 && !g.Relays(p) {
			continue
		}
		distance := g.DistanceTo(p, point)
		if cmp.Or(cmp.Compare(hops, fewest), cmp.Compare(distance, nearest), cmp.Compare(p, last)) < 0 {
			last, fewest, nearest = p, hops, distance
		}
	}
	return t.Path(last)
}

// Along returns the distance along a path from its start to each of its sites.
func (g *Graph) Along(path []int) []float64 {
	along := make([]float64, len(path))
	for i := 1; i < len(path); i++ {
		along[i] = along[i-1] + g.Distance(path[i-1], path[i])
	}
	return along
}

// converted returns site numbers in another integer type, and nil for none.
func converted[To, From int | int32](sites []From) (out []To) {
	for _, p := range sites {
		out = append(out, To(p))
	}
	return out
}

// Distances holds the shortest paths through a spanner from one site.
type Distances struct {
	dist   []float64
	parent []int32
}

// Distances finds the shortest path of edges from source to every site, in
// O(n log n) time. Each is at most the stretch times as long as the best path of links.
func (h *Spanner) Distances(ctx context.Context, source int) (*Distances, error) {
	if err := h.graph.checkNumbers(source); err != nil {
		return nil, err
	}
	dist, parent, err := route.Distances(ctx, h.graph.net, network.EdgesOf(h), int32(source))
	if err != nil {
		return nil, err
	}
	return &Distances{dist, parent}, nil
}

// Len returns the number of sites reached, the source included. It takes linear time.
func (d *Distances) Len() (reached int) {
	for _, distance := range d.dist {
		if distance < math.Inf(1) {
			reached++
		}
	}
	return reached
}

// To returns the distance to site p, which is +Inf if p is not reached.
func (d *Distances) To(p int) float64 {
	if p < 0 || p >= len(d.dist) {
		return math.Inf(1)
	}
	return d.dist[p]
}

// Parent returns the site before p on its path, or −1 if there is none.
func (d *Distances) Parent(p int) int { return entry(d.parent, p) }

// Path returns the sites from the source to p, or nil if p is not reached.
func (d *Distances) Path(p int) []int {
	if math.IsInf(d.To(p), 1) {
		return nil
	}
	return pathTo(d.parent, p)
}
