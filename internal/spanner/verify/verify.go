// Package verify checks that a list of edges is a spanner.
//
// It is a second opinion: of the constructions' code it uses only the link test, lengths and
// the tree's boxes. There are two checks, and neither stores a link.
//
// The check of every link runs Dijkstra's algorithm from each source until every site in its
// range is settled. Its time is about proportional to the number of links.
//
// The check by shadows measures a few links a target, and proves the others no worse. Let T
// be the largest stretch measured so far, and let r have a path of length D to q. Then r
// shadows each p with |pr| + D/T ≤ |pq|. The link p→r is shorter than p→q, so the shortest
// link whose stretch exceeds T is in no shadow, and is measured. Hence the maximum is exact.
// The source stays the same in that argument, so both checks find the first source that fails.
//
// Under a symmetric rule p→r is sure to be a link only if r's range is at least q's. So a target
// takes only such sources, and a second pass, over the edges turned round, checks the other
// direction of each link. The two checks may then name different links that fail.
package verify

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/network"
)

const (
	// tolerance is the relative excess over t that is put down to rounding in lengths.
	tolerance = 1e-8
	// tie is the relative difference within which the check by shadows takes two stretches
	// to be equal. It exceeds the error of geom.Distance.
	tie = 2e-9
	// A goroutine takes this many positions at a time: more targets, since each has fewer links to measure.
	sourceGrain, targetGrain = 16, 128
)

// A Pair is two sites.
type Pair struct{ Source, Target int32 }

// Edges are links that claim to be a spanner.
type Edges struct {
	net                         *network.Network
	betweenStacks, withinStacks edgeList // between sites: at different positions, and of one stack
}

// ReadEdges stores the edges, or returns the first that is not a link.
func ReadEdges(ctx context.Context, net *network.Network, pairs iter.Seq[Pair]) (edges *Edges, notLink *Pair, err error) {
	edges = &Edges{net: net}
	for e := range pairs {
		if edges.Len()%(1<<16) == 0 && ctx.Err() != nil {
			break
		}
		if !net.Linked(e.Source, e.Target) {
			return nil, &Pair{e.Source, e.Target}, nil
		}
		if net.Position[e.Source] != net.Position[e.Target] {
			edges.betweenStacks.add(e.Source, e.Target)
		} else {
			edges.withinStacks.add(e.Source, e.Target)
		}
	}
	return edges, nil, ctx.Err()
}

// Len returns the number of edges.
func (e *Edges) Len() int64 { return int64(len(e.betweenStacks.sources) + len(e.withinStacks.sources)) }

// A Claim is what to check, and how.
type Claim struct {
	Stretch   float64
	Faults    int // how many sites may fail
	Sample    int // check only the links that leave this many positions; 0 for all
	EveryLink bool
}

func (c Claim) limit() float64 { return c.Stretch * (1 + tolerance) }

// A Result is the outcome of a check. It does not depend on the threads.
type Result struct {
	TooLong *Pair   // a link with no path within t; if set, only Failed means anything else
	Failed  []int32 // the sites without which it has none, in rising order

	Links   int64
	Stretch float64 // the largest over the links checked and all failures; 1 if no link has a length
	Worst   Pair    // a link with that stretch; −1, −1 if none has a length
}

// Check tests a claim.
//
// It tests first that each stack stays joined at no cost. A path for a link of one member
// then serves the others too, so it searches among positions.
func (e *Edges) Check(ctx context.Context, claim Claim, job parallel.Job) (Result, error) {
	if split, failed := splitStack(ctx, e.net, e.withinStacks, claim.Faults); split != nil || ctx.Err() != nil {
		return Result{TooLong: split, Failed: failed}, ctx.Err()
	}
	var sources []int32 // the sampled sites, or nil for all
	positions := chooseSources(e.net.Tree.Len(), claim.Sample)
	if len(positions) < e.net.Tree.Len() {
		for _, p := range positions {
			sources = slices.AppendSeq(sources, e.net.Members(p))
		}
	}
	claim.EveryLink = claim.EveryLink || sources != nil
	search := e.worstAt
	if e.net.Rule.Symmetric() && !claim.EveryLink {
		search = e.worstBothWays
	}
	worst, err := search(ctx, positions, claim, job)
	if err != nil {
		return Result{}, err
	}
	if worst.stretch == unreached {
		if claim.Faults > 0 || !claim.EveryLink {
			// Check that source alone and afresh, so that both checks name the same link and failures.
			var named worstLink
			claim.EveryLink = true
			newChecker, _ := e.checkers(ctx, claim, job.Threads)
			newChecker()(worst.p, &named)
			if named.stretch == unreached {
				worst = named
			}
		}
		return Result{TooLong: &worst.sites, Failed: worst.failed}, nil
	}
	links, err := e.net.CountLinksFrom(ctx, sources, parallel.Job{Threads: job.Threads})
	return Result{Links: links, Stretch: max(worst.stretch, 1), Worst: worst.sites}, err
}

// checkers returns a function that makes one goroutine's checker, and the grain that suits it.
func (e *Edges) checkers(ctx context.Context, claim Claim, threads int) (_ func() checker, grain int) {
	limit := claim.limit()
	if claim.EveryLink && claim.Faults == 0 {
		g := e.forwards(threads)
		return func() checker { return newDijkstra(e.net, g, limit).checkSource }, sourceGrain
	}
	g := e.backwards(claim.Faults, threads)
	if claim.EveryLink {
		return func() checker { return newMeasurer(ctx, g, limit).checkSource }, sourceGrain
	}
	return func() checker { return (&targetCheck{measurer: newMeasurer(ctx, g, limit)}).checkTarget }, targetGrain
}

// worstAt returns the worst link that the claim's kind of check finds at the positions.
func (e *Edges) worstAt(ctx context.Context, positions []int32, claim Claim, job parallel.Job) (worstLink, error) {
	newChecker, grain := e.checkers(ctx, claim, job.Threads)
	return findWorst(ctx, positions, grain, job, newChecker)
}

// worstBothWays is worstAt for the edges, and then for the edges turned round.
func (e *Edges) worstBothWays(ctx context.Context, positions []int32, claim Claim, job parallel.Job) (worstLink, error) {
	pass := func(earlier int) parallel.Job {
		part := parallel.Job{Threads: job.Threads}
		if job.Progress != nil {
			part.Progress = func(done, total int) { job.Progress(earlier*total+done, 2*total) }
		}
		return part
	}
	worst, err := e.worstAt(ctx, positions, claim, pass(0))
	if err != nil || worst.stretch == unreached {
		return worst, err
	}
	turned := Edges{net: e.net, betweenStacks: edgeList{e.betweenStacks.targets, e.betweenStacks.sources}}
	back, err := turned.worstAt(ctx, positions, claim, pass(1))
	if back.stretch > worst.stretch {
		worst = worstLink{back.stretch, back.q, back.p, Pair{back.sites.Target, back.sites.Source}, back.failed}
	}
	return worst, err
}

// forwards returns the edges between positions.
func (e *Edges) forwards(threads int) *digraph.Graph {
	return digraph.FromEdges(e.net.Tree.Len(), e.positions(e.betweenStacks.sources, threads), e.positions(e.betweenStacks.targets, threads))
}

func (e *Edges) positions(sites []int32, threads int) []int32 {
	positions := make([]int32, len(sites))
	parallel.Sweep(threads, len(sites), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			positions[i] = e.net.Position[sites[i]]
		}
	})
	return positions
}

type edgeList struct{ sources, targets []int32 }

func (l *edgeList) add(p, q int32) {
	l.sources, l.targets = append(l.sources, p), append(l.targets, q)
}

// chooseSources returns sample of the n positions, always the same, in order.
func chooseSources(n, sample int) []int32 {
	all := digraph.Vertices(n)
	if sample == 0 || sample >= n {
		return all
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range sample {
		j := i + rng.IntN(n-i)
		all[i], all[j] = all[j], all[i]
	}
	return slices.Sorted(slices.Values(all[:sample]))
}
