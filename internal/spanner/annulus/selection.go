package annulus

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// limits say when a structure takes over from a plain loop. The bounds hold for any
// values, and tests lower them to reach every structure with few sites.
type limits struct {
	scan     int // the most disks of a set R that are tried one by one
	sweep    int // the most targets for each disk that ask a diagram, not an envelope
	crowd    int // the fewest sites that are worth sifting
	patience int // the passes over a crowd that may be wasted before it is sifted
	stages   int // the most stages of a path that a crowd takes unsifted
}

var usualLimits = limits{scan: 32, sweep: 512, crowd: 512, patience: 32, stages: 4}

// missCost is what a failed link test wastes, if passing over a site wastes 1.
const missCost = 15

// A selection runs Algorithm 1 for all sites and cones at once. A site is active in
// a cone until it has an edge there. The neighbours of a cell come nearest first, so
// one edge is enough for a cone.
type selection struct {
	*decomposition
	limits
	active coneSets
	into   [][]int32 // by position: the sources of its edges, some more than once

	// sorted says that the active sites are kept in order of x and of y, as Algorithm 2
	// needs. Otherwise they are in one list, and skip the cells that have nothing for them.
	sorted bool
	// left holds the lists that each finished path has left for its parent. They start
	// at the index of the first site of the path's top node.
	left      [2][]int32
	leftCount []int32 // by top node

	diagrams []sharedDiagram
}

func newSelection(d *decomposition, active coneSets, sorted bool) *selection {
	s := &selection{decomposition: d, limits: usualLimits, active: active, sorted: sorted}
	s.into, s.leftCount = make([][]int32, len(d.sites)), make([]int32, len(d.nodes))
	for axis := range s.axes() {
		s.left[axis] = make([]int32, len(d.sites))
	}
	return s
}

// axes returns the number of lists that each active site is in.
func (s *selection) axes() int {
	if s.sorted {
		return 2
	}
	return 1
}

// A worker selects the edges along one path at a time.
type worker struct {
	*selection
	ctx   context.Context
	walk  walk
	path  []stage
	along [2][]int32 // the active sites that have joined the path
	cones coneSet    // the cones in which any of the sites being served is active

	misses int // link tests that failed

	targets, sources []int32
}

// run selects all edges. The paths of a round share no site, so they run side by side.
func (s *selection) run(ctx context.Context, job parallel.Job) error {
	s.diagrams = make([]sharedDiagram, len(s.assignments)/(s.scan+1)+1)
	workers := parallel.NewLocal(job.Threads, func() *worker {
		return &worker{selection: s, ctx: ctx, walk: walk{decomposition: s.decomposition}, cones: make(coneSet, s.active.words)}
	})
	rounds, total := s.pathsByDepth()
	before := 0
	for _, tops := range slices.Backward(rounds) {
		round := job
		if job.Progress != nil {
			round.Progress = func(done, _ int) { job.Progress(before+done, total) }
		}
		err := round.For(ctx, len(tops), min(len(tops)/256+1, 16), func(id, lo, hi int) {
			w := workers.Get(id)
			for _, top := range tops[lo:hi] {
				w.follow(top)
			}
			s.steps.Add(w.walk.steps)
			w.walk.steps = 0
		})
		if err != nil {
			return err
		}
		before += len(tops)
	}
	return nil
}

// count records work.
func (w *worker) count(steps int) { w.walk.steps += int64(steps) }

// unite sets w.cones to the cones in which any of the sites is active.
func (w *worker) unite(sites []int32) {
	w.count(len(sites))
	clear(w.cones)
	for _, q := range sites {
		w.cones.include(w.active.of(q))
	}
}

// A service gives some sites of a node their edges from neighbours that come in order.
// If a crowd of sites keeps being tried in vain, it puts the other neighbours off. Each
// half of those then gets only the sites that it has an edge for.
type service struct {
	*worker
	node   int32
	list   []int32
	credit int
	rest   []neighbour
}

func (w *worker) newService(v int32, sites []int32) service {
	w.unite(sites)
	return service{worker: w, node: v, list: sites, credit: w.patience * len(sites)}
}

// take serves the sites from τ, now or in finish.
func (s *service) take(tau neighbour) {
	switch {
	case !s.cones.meets(tau.cones):
	case len(s.list) < s.crowd:
		s.serve(s.node, s.list, tau)
	case s.ctx.Err() != nil:
	case s.credit < 0:
		s.rest = append(s.rest, tau)
	default:
		s.misses = 0
		served := s.serve(s.node, s.list, tau)
		s.credit += 4*served - len(s.list) - missCost*s.misses
	}
}

// finish serves the sites from the neighbours that were put off.
func (s *service) finish() {
	if len(s.rest) == 0 {
		return
	}
	// Sifting k sites by m disks takes O((k + m) log m), and Lemma 3.10 allows only
	// O(k + m log m). Those agree if m ≥ k, or if m is within a constant.
	if m := s.countSources(s.rest); s.sorted && m < len(s.list) && m > 64*s.c*s.c {
		for _, tau := range s.rest {
			s.serve(s.node, s.list, tau)
		}
		return
	}
	sites := slices.Clone(s.list)
	for half := range slices.Chunk(s.rest, (len(s.rest)+1)/2) {
		s.unite(sites)
		awake := s.newService(s.node, sites[s.sift(sites, half):])
		for _, tau := range half {
			awake.take(tau)
		}
		awake.finish()
	}
}

// assemble turns the sources of each position's edges into a graph, and frees them.
func assemble(ctx context.Context, threads int, into [][]int32, rank []int32) (*digraph.Graph, error) {
	return digraph.Collect(ctx, parallel.Job{Threads: threads}, rank, func(_ int, q int32) []int32 {
		sources := into[q]
		into[q] = nil
		slices.Sort(sources)
		return slices.Compact(sources)
	})
}
