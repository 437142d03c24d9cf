package annulus

import (
	"context"
	"slices"
	"sort"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// A pick is an edge, and the cones in which it serves its target.
type pick struct {
	source, target int32
	cones          conePair
}

// A selector holds the active sites of one node at a time. Each worker has its own,
// and leaves a node's sites where the selector of the node's parent finds them.
type selector interface {
	// open takes over the active sites of v's children: the preprocessing step.
	open(v int32)
	// activeCones returns the cones in which any site is active.
	activeCones() coneSet
	// appendPicks appends one edge from sources, the sites of a neighbour τ, for each
	// site that one of them reaches and that is active in one of the cones.
	appendPicks(dst []pick, tau neighbour, sources []int32, cones conePair) []pick
	// retire makes the targets of picks inactive in their cones.
	retire(picks []pick)
}

// A selection runs Algorithm 1 for all sites and cones at once. A site is active in
// a cone until a level gives it an edge there.
type selection struct {
	*decomposition
	compass *compass
	into    [][]int32 // by position: the sources of its edges, some more than once
}

type worker struct {
	walk
	selector
	sources []int32
	picks   []pick
}

// selectEdges visits the nodes from the deepest up, and returns the sources of each
// position's edges. Nodes of one depth share no site, so they run side by side.
func (d *decomposition) selectEdges(ctx context.Context, job parallel.Job, newSelector func() selector) ([][]int32, error) {
	s := selection{d, newCompass(d.k, d.c), make([][]int32, len(d.sites))}
	workers := parallel.NewLocal(job.Threads, func() *worker { return &worker{walk: walk{decomposition: d}, selector: newSelector()} })
	for end := len(d.nodes); end > 0; {
		first := sort.Search(end, func(v int) bool { return d.nodes[v].depth == d.nodes[end-1].depth })
		step := job
		if job.Progress != nil {
			step.Progress = func(done, _ int) { job.Progress(len(d.nodes)-end+done, len(d.nodes)) }
		}
		err := step.For(ctx, end-first, min((end-first)/64+1, 64), func(id, lo, hi int) {
			for v := first + lo; v < first+hi; v++ {
				s.visit(ctx, workers.Get(id), int32(v))
			}
		})
		if err != nil {
			return nil, err
		}
		end = first
	}
	return s.into, nil
}

// visit selects edges for each of v's cells, from the smallest up.
func (s *selection) visit(ctx context.Context, w *worker, v int32) {
	w.open(v)
	for l := s.nodes[v].level; l < s.ceiling(v) && l <= s.top && !w.activeCones().empty(); {
		if s.has(cell{v, l}) {
			l = s.visitCell(ctx, w, cell{v, l})
		} else {
			l++
		}
	}
}

// visitCell selects the edges into σ, and returns the next level worth a visit.
func (s *selection) visitCell(ctx context.Context, w *worker, sigma cell) level {
	neighbours, next := w.neighbours(sigma)
	active := w.activeCones()
	w.picks = w.picks[:0]
	for i, tau := range neighbours {
		if i%64 == 0 && ctx.Err() != nil {
			return topLevel
		}
		if cones := s.compass.containing(tau.offset); active.meets(cones) {
			w.sources = s.appendSources(w.sources[:0], tau.cell)
			w.picks = w.appendPicks(w.picks, tau, w.sources, cones)
		}
	}
	for _, p := range w.picks {
		q := s.sites[p.target].position
		s.into[q] = append(s.into[q], s.sites[p.source].position)
	}
	w.retire(w.picks)
	return next
}

// assemble turns the sources of each position's edges into a graph, and frees them.
func assemble(ctx context.Context, threads int, into [][]int32, rank []int32) (*digraph.Graph, error) {
	const grain = 256
	batches := make([]digraph.Batch, (len(into)+grain-1)/grain)
	scratch := parallel.NewLocal(threads, func() *digraph.Batcher { return new(digraph.Batcher) })
	err := parallel.For(ctx, threads, len(into), grain, func(id, lo, hi int) {
		batch := scratch.Get(id)
		for q := lo; q < hi; q++ {
			slices.Sort(into[q])
			batch.Add(int32(q), slices.Compact(into[q])...)
			into[q] = nil
		}
		batches[lo/grain] = batch.Take()
	})
	if err != nil {
		return nil, err
	}
	return digraph.Assemble(ctx, threads, len(into), batches, rank)
}
