// Package bfs finds exact hop counts in the transmission graph, without its links.
//
// The tree method removes from the k-d tree whatever a level reaches. The spanner
// method is Algorithm 5 of the paper, which takes O(n log n) time on any planar
// input once it has a spanner. Auto starts with the first. If that wastes too much work,
// it goes on in a tree of fitted boxes or, given a spanner in the plane, with the second.
// All give the same hop counts, but may choose other parents.
//
// Under a symmetric rule, or with clients, every search takes the tree method. A client is
// reached like any site, but stands on no level unless it is a source.
package bfs

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/shadow"
)

// A Method is a way to find the next level.
type Method int

// The methods; see the package's description.
const (
	Auto Method = iota
	Tree
	Spanner
)

// None is the hop count of a site that is not reached, and the parent of a source.
const None = -1

// A Query describes a search.
type Query struct {
	Sources []int32
	MaxHops int   // negative for no limit
	Until   int32 // a site after whose level to stop, or None
	// Reverse finds who reaches the sources. It always takes the tree method,
	// because Lemma 4.1 does not hold against the links' direction.
	Reverse bool
	Method  Method
	Spanner *digraph.Graph // between positions; the skeleton is built if it is nil
	Job     parallel.Job
}

// A Result has an entry for each site.
type Result struct {
	Hops, Parent   []int32
	Reached, Depth int
}

// stepsPerSite is how much work the tree methods may do before they turn to a cure for
// near misses. Ordinary inputs take under a third of it.
const stepsPerSite = 400

// A search is the state that all methods share.
type search struct {
	Result
	ctx           context.Context
	net           *network.Network
	progress      func(done, total int)
	focus         kdtree.RoundingErrors
	steps         int64 // the work so far
	budgetPerSite int64 // stepsPerSite, but for tests
	// level holds the sites that stand for the last complete level, and next
	// those of the one being found.
	level, next []entry
}

// An entry is a site with its position, which would be slow to look up.
type entry struct{ site, position int32 }

// Run does a breadth-first search.
func Run(ctx context.Context, net *network.Network, q Query) (*Result, error) {
	s, err := run(ctx, net, q, stepsPerSite)
	if err != nil {
		return nil, err
	}
	return new(s.Result), nil // a copy, so that it keeps neither the search nor the network alive
}

func run(ctx context.Context, net *network.Network, q Query, budgetPerSite int64) (*search, error) {
	s := &search{ctx: ctx, net: net, progress: q.Job.Progress, focus: kdtree.NewRoundingErrors(net.Tree), budgetPerSite: budgetPerSite}
	s.Hops, s.Parent = slices.Repeat([]int32{None}, net.Len()), slices.Repeat([]int32{None}, net.Len())
	for _, source := range q.Sources {
		if s.Hops[source] == None {
			s.Hops[source], s.level = 0, append(s.level, entry{source, net.Position[source]})
			s.Reached++
		}
	}
	advance := s.chooseMethod(q)
	for s.Depth != q.MaxHops && len(s.level) > 0 && s.Reached < net.Len() && (q.Until == None || s.Hops[q.Until] == None) {
		before := s.Reached
		if err := advance(); err != nil {
			return nil, err
		}
		if s.Reached > before {
			s.Depth++
		}
		s.level, s.next = s.next, s.level[:0]
	}
	return s, ctx.Err()
}

// chooseMethod returns the function that fills next from level.
func (s *search) chooseMethod(q Query) func() error {
	budget := s.budgetPerSite * int64(s.net.Tree.Len())
	switch {
	case q.Reverse, s.net.Rule.Symmetric():
		return newBackward(s, budget).advance
	case q.Method == Spanner && !s.net.HasClients():
		return s.walker(q)
	case q.Method == Tree:
		return newForward(s, math.MaxInt64).advance
	}
	tree := newForward(s, budget)
	var successor func() error
	return func() error {
		if successor == nil {
			if err := tree.advance(); err != nil || s.steps <= budget {
				return err
			}
			if q.Spanner != nil && s.net.Planar() {
				successor = s.walker(q)
			} else {
				successor = tree.fitted()
			}
		}
		return successor()
	}
}

// walker returns the spanner method, which builds the skeleton when it first needs it.
func (s *search) walker(q Query) func() error {
	w := &walk{search: s, spanner: q.Spanner}
	return func() (err error) {
		if w.spanner == nil {
			if w.spanner, err = shadow.Build(s.ctx, s.net, math.Inf(1), parallel.Job{Threads: q.Job.Threads}); err != nil {
				return err
			}
		}
		return w.advance()
	}
}

// reach puts a site on the next level.
func (s *search) reach(site, parent int32) {
	s.Hops[site], s.Parent[site] = int32(s.Depth+1), parent
	if s.Reached++; s.progress != nil && s.Reached%(1<<14) == 0 {
		s.progress(s.Reached, s.net.Len())
	}
}

// claim puts the unreached sites at a position on the next level of a forward
// search. The relay with the longest range stands for them, since it has all their links.
func (s *search) claim(position, parent int32) {
	// After the first level a stack is reached whole or not at all, which saves
	// reading Hops at random.
	whole := s.Depth > 0
	if leader := s.net.FirstRelay(position); leader != None && (whole || s.Hops[leader] == None) {
		s.next = append(s.next, entry{leader, position})
	}
	for site := range s.net.Members(position) {
		if whole || s.Hops[site] == None {
			s.reach(site, parent)
		}
	}
}

// interrupted checks the context at every so many steps of a loop.
func (s *search) interrupted(step int) bool { return step%64 == 0 && s.ctx.Err() != nil }

// Origins returns, for each site, the source that its parents lead to, or None.
func (r *Result) Origins() []int32 {
	origin := slices.Repeat([]int32{None}, len(r.Parent))
	for site, hops := range r.Hops {
		if hops == None {
			continue
		}
		known := int32(site)
		for origin[known] == None && r.Parent[known] != None {
			known = r.Parent[known]
		}
		if origin[known] == None {
			origin[known] = known
		}
		for p := int32(site); p != known; p = r.Parent[p] {
			origin[p] = origin[known]
		}
	}
	return origin
}
