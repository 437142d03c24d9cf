package earshot

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/query/bfs"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// A BFSMethod is a way to search. All give the same hop counts.
type BFSMethod int

const (
	// BFSAuto starts as BFSTree. If that wastes work, it goes on in a tree of fitted
	// boxes or, in the plane and given [WithSpanner], as BFSSpanner.
	BFSAuto = BFSMethod(bfs.Auto)
	// BFSTree takes what each level reaches out of a k-d tree. It is the
	// fastest, unless many ranges just miss many sites.
	BFSTree = BFSMethod(bfs.Tree)
	// BFSSpanner is the paper's Algorithm 5, which walks a spanner. In the plane
	// it then takes O(n log n) expected time on any input.
	BFSSpanner = BFSMethod(bfs.Spanner)
)

// bfsSettings is the part of settings that only [Graph.BFS] reads.
type bfsSettings struct {
	method           BFSMethod
	spanner          *Spanner
	reverse, limited bool
	maxHops          int
}

// WithBFSMethod chooses how to search. The default is [BFSAuto].
func WithBFSMethod(m BFSMethod) BFSOption { return setter(func(s *settings) { s.bfs.method = m }) }

// WithSpanner gives a search the spanner to walk if it needs one, of any stretch
// and any method but [Greedy]. It must be of the graph that is searched. Without it
// [BFSSpanner] builds the skeleton, the spanner of infinite stretch.
func WithSpanner(h *Spanner) BFSOption { return setter(func(s *settings) { s.bfs.spanner = h }) }

// WithMaxHops leaves sites more than n hops away unreached.
func WithMaxHops(n int) BFSOption {
	return setter(func(s *settings) { s.bfs.limited, s.bfs.maxHops = true, n })
}

// WithReverse finds the sites that reach the sources, and their hops to the nearest.
// Such a search always uses [BFSTree], because Algorithm 5 only works forwards. So does
// any search under [Rules] other than the default.
func WithReverse() BFSOption { return setter(func(s *settings) { s.bfs.reverse = true }) }

// A Tree is the result of a breadth-first search.
type Tree struct {
	found   *bfs.Result
	reverse bool
	origins *func() []int32 // a pointer, since a Tree must stay comparable
}

// BFS finds the least number of links from any of the sources to each site. The
// counts are exact in g, not hops in a spanner, and the same call always gives the
// same tree.
func (g *Graph) BFS(ctx context.Context, sources []int, opts ...BFSOption) (*Tree, error) {
	s := settingsOf(opts)
	q := bfs.Query{MaxHops: -1, Until: bfs.None, Reverse: s.bfs.reverse, Method: bfs.Method(s.bfs.method), Job: s.job}
	switch {
	case s.bfs.limited && s.bfs.maxHops < 0:
		return nil, fmt.Errorf("the hop limit is %d: choose 0 or more", s.bfs.maxHops)
	case s.bfs.method < BFSAuto || s.bfs.method > BFSSpanner:
		return nil, fmt.Errorf("there is no search method %d", s.bfs.method)
	case s.bfs.spanner != nil && s.bfs.spanner.graph != g:
		return nil, errors.New("the spanner is of another graph: build it from the one that is searched")
	}
	if s.bfs.limited {
		q.MaxHops = s.bfs.maxHops
	}
	if s.bfs.spanner != nil {
		if err := s.bfs.spanner.checkWalk(); err != nil {
			return nil, err
		}
		q.Spanner = network.EdgesOf(s.bfs.spanner)
	}
	if err := g.checkNumbers(sources...); err != nil {
		return nil, err
	}
	q.Sources = converted[int32](sources)
	found, err := bfs.Run(ctx, g.net, q)
	if err != nil {
		return nil, err
	}
	return &Tree{found, q.Reverse, new(memory.OnceValue(found.Origins))}, nil
}

// Len returns the number of sites reached, the sources included.
func (t *Tree) Len() int { return t.found.Reached }

// Depth returns the largest hop count.
func (t *Tree) Depth() int { return t.found.Depth }

// Levels returns the number of sites at each hop count, from 0 to the depth.
func (t *Tree) Levels() []int {
	levels := make([]int, t.Depth()+1)
	for _, hops := range t.found.Hops {
		if hops >= 0 {
			levels[hops]++
		}
	}
	return levels
}

// Hops returns site p's hop count, which is 0 for a source and −1 if p is not reached.
func (t *Tree) Hops(p int) int { return entry(t.found.Hops, p) }

// Parent returns a site with one hop less that links to p or, in a reverse search,
// that p links to. It is −1 for a source and for a site that is not reached.
func (t *Tree) Parent(p int) int { return entry(t.found.Parent, p) }

// Origin returns the source at which p's [Tree.Path] starts or, in a reverse search, ends:
// one of those that are the fewest hops away. It is −1 if p is not reached. The first call
// takes linear time.
func (t *Tree) Origin(p int) int { return entry((*t.origins)(), p) }

// Path returns the sites along a path of fewest hops between a source and p, in the
// direction of the links, or nil if p is not reached.
func (t *Tree) Path(p int) []int {
	if t.Hops(p) < 0 {
		return nil
	}
	path := pathTo(t.found.Parent, p)
	if t.reverse {
		slices.Reverse(path)
	}
	return path
}

// entry returns column[p], or −1 if there is no site p.
func entry(column []int32, p int) int {
	if p < 0 || p >= len(column) {
		return -1
	}
	return int(column[p])
}

// pathTo returns the sites from a root down to p.
func pathTo(parent []int32, p int) (path []int) {
	for ; p >= 0; p = int(parent[p]) {
		path = append(path, p)
	}
	slices.Reverse(path)
	return path
}
