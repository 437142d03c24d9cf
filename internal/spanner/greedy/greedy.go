// Package greedy builds the path-greedy spanner without listing the links.
//
// Path-greedy takes the links shortest first, and keeps p→q unless the edges so far have a
// path from p to q within t·|pq|. Few links need that test. If r has a path of length D to q,
// it shadows each p with |pr| + D/t ≤ |pq|: p→r is a shorter link, so by induction on length
// p has a path within t. A target's only candidates are therefore the nearest sites that link
// to it and are in no shadow, and each site that is tested casts one.
//
// Under a symmetric rule a target takes only the sources whose range is at least its own, so
// that p→r is still a link, and each edge serves in both directions.
//
// The stretch holds in any order of the links, which leaves room for threads. Runs of nearby
// targets form blocks, and lengths are cut into rounds. Within a round a block takes
// its links shortest first, and sees other blocks' edges only from earlier rounds.
// Blocks and rounds depend on the input alone, and all arithmetic that decides is portable,
// so the edges depend on neither the threads nor the processor.
//
// Departures from path-greedy, each of which can only add edges locally: the rounds, limits
// on the steps of a search and on a target's narrow shadows, and a margin for rounding.
package greedy

import (
	"context"
	"math"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
	"github.com/earshot-graph/earshot/internal/spanner/shadow"
)

const (
	// blockBits is the logarithm of a block's size, at which its state fits a core's cache.
	blockBits = 12
	// roundWidth is the ratio of a round's longest link to its shortest. Wider rounds are fewer,
	// but hide more edges from other blocks.
	roundWidth = 1.15
	// Paths that only just serve cast narrow shadows, and a whole band of sites may have such
	// paths, as across a ring or a globe. So once a target has freePaths of any kind, and
	// pathsPerEdge for each of its edges, a path must have a stretch halfway from t to 1 or less.
	freePaths, pathsPerEdge = 32, 3
	// maxReturns is how many of the edges that leave a site the searches may also follow into it.
	// Under a symmetric rule a site may have an edge to every other, and each search would read them all.
	maxReturns = math.MaxUint8
	// margin is the share by which a path must beat the stretch. It covers the rounding error of
	// geom.Distance in both the path and the link.
	margin = 4e-9
	// leastStretch is where that margin starts to matter. Below it only paths that are straight to
	// seven digits serve, and the shadow rule, which is exact, decides those better.
	leastStretch = 1 + 1e-7
)

// Build returns the edges between net's positions at stretch t > 1, each position's targets
// in the input order of their leaders.
func Build(ctx context.Context, net *network.Network, t float64, job parallel.Job) (*digraph.Graph, error) {
	if t < leastStretch {
		return shadow.Build(ctx, net, t, job)
	}
	return newBuilder(net, t, blockBits).build(ctx, job)
}

// A builder is what the goroutines of one build share.
type builder struct {
	tree    *kdtree.Tree
	rule    network.Rule
	reaches *kdtree.Points   // see candidateSearch
	terrain *horizon.Terrain // nil if no horizon is used
	t       float64          // less the margin
	bits    int
	blocks  []block
	// For each target, the last of its edges in its block's list: so far, and when the
	// round began. Only the second is for other blocks to read.
	latest, published []int32
	returns           []uint8 // under a symmetric rule: how many of each target's edges are others' turned round
}

// A block is a run of targets. One goroutine at a time works on it.
type block struct {
	first     int32
	targets   []target
	due       digraph.Queue // the targets that have a candidate, by its length
	edges     []edge        // entry 0 is unused, and ends each list
	published []edge        // edges, when the round began
	paths     []path        // entry 0 likewise
	outgoing  []returnEdge  // for other blocks, once the round ends
}

// A returnEdge is the other direction of an edge that was kept under a symmetric rule.
type returnEdge struct {
	source, target int32
	length         float64
}

// An edge is one of a list of those that enter a target.
type edge struct {
	source, previous int32
	length           float64
}

// A path is one of a list of the sites that have been tested for a target, and needed no edge.
type path struct {
	source, previous int32
	slope            float32 // of its shadow
}

// A target holds the next few links into a position that are in no shadow.
type target struct {
	candidates [maxCandidates]int32 // sources, the nearest last
	count      uint8
	complete   bool  // whether there are no others
	paths      int16 // how many it has, less pathsPerEdge for each edge
	lastPath   int32 // in the block's list
}

func newBuilder(net *network.Network, t float64, bits int) *builder {
	n := net.Tree.Len()
	b := &builder{
		tree: net.Tree, rule: net.Rule, reaches: &net.SourceTree().Points,
		t: t * (1 - margin), bits: bits, blocks: make([]block, (n+1<<bits-1)>>bits),
		latest: hugepage.Make[int32](n), published: hugepage.Make[int32](n),
	}
	if net.Rule.Symmetric() {
		b.returns = make([]uint8, n)
	}
	if net.Planar() {
		b.terrain = horizon.NewTerrain(net, t, 1)
	}
	targets := hugepage.Make[target](n)
	for i := range b.blocks {
		d := &b.blocks[i]
		d.first, d.targets = int32(i<<bits), targets[i<<bits:min((i+1)<<bits, n)]
		d.edges, d.paths = make([]edge, 1, 3*len(d.targets)+1), make([]path, 1, 4*len(d.targets)+1)
		d.due.Grow(len(d.targets))
	}
	return b
}

func (b *builder) build(ctx context.Context, job parallel.Job) (*digraph.Graph, error) {
	workers := parallel.NewLocal(job.Threads, func() *worker { return newWorker(b) })
	var busy []*block
	for i := range b.blocks {
		busy = append(busy, &b.blocks[i])
	}
	// The first round, with a limit of 0, only finds each target's first candidates.
	for limit := 0.0; len(busy) > 0; {
		err := parallel.For(ctx, job.Threads, len(busy), 1, func(id, i, _ int) { workers.Get(id).round(ctx, busy[i], limit) })
		if err != nil {
			return nil, err
		}
		for _, d := range busy {
			d.published = d.edges
			copy(b.published[d.first:], b.latest[d.first:][:len(d.targets)])
		}
		for _, d := range busy {
			b.deliver(d)
		}
		var waiting int
		busy, limit, waiting = b.nextRound(busy[:0])
		if job.Progress != nil {
			job.Progress(b.tree.Len()-waiting, b.tree.Len())
		}
	}
	return b.assemble(ctx, job.Threads)
}

// deliver adds a block's outgoing edges to their blocks, and publishes them.
func (b *builder) deliver(from *block) {
	for _, e := range from.outgoing {
		d := &b.blocks[e.target>>b.bits]
		b.addReturn(d, e)
		d.published, b.published[e.target] = d.edges, b.latest[e.target]
	}
	from.outgoing = from.outgoing[:0]
}

// addReturn adds an edge to its target's block, d, unless the target has enough.
func (b *builder) addReturn(d *block, e returnEdge) {
	if b.returns[e.target] < maxReturns {
		b.returns[e.target]++
		b.addEdge(d, e.source, e.target, e.length)
	}
}

// addEdge adds p→q to q's block, d.
func (b *builder) addEdge(d *block, p, q int32, length float64) {
	d.edges = append(d.edges, edge{p, b.latest[q], length})
	b.latest[q] = int32(len(d.edges) - 1)
}

// nextRound returns the blocks that have work up to the next limit, and the number of
// targets that are not finished.
func (b *builder) nextRound(busy []*block) (_ []*block, limit float64, waiting int) {
	limit = math.Inf(1)
	for i := range b.blocks {
		limit = min(limit, b.blocks[i].nextLength()*roundWidth)
		waiting += b.blocks[i].due.Len()
	}
	for i := range b.blocks {
		if d := &b.blocks[i]; d.nextLength() < limit {
			busy = append(busy, d)
		}
	}
	return busy, limit, waiting
}

func (d *block) nextLength() float64 {
	if d.due.Len() == 0 {
		return math.Inf(1)
	}
	_, length := d.due.Peek()
	return length
}

func (b *builder) assemble(ctx context.Context, threads int) (*digraph.Graph, error) {
	batches := make([]digraph.Batch, len(b.blocks))
	batchers := parallel.NewLocal(threads, func() *digraph.Batcher { return new(digraph.Batcher) })
	err := parallel.For(ctx, threads, len(batches), 1, func(id, i, _ int) {
		d, batcher := &b.blocks[i], batchers.Get(id)
		var sources []int32
		for q := d.first; q < d.first+int32(len(d.targets)); q++ {
			sources = sources[:0]
			for e := b.latest[q]; e != 0; e = d.edges[e].previous {
				sources = append(sources, d.edges[e].source)
			}
			batcher.Add(q, sources...)
		}
		batches[i] = batcher.Take()
		*d = block{}
	})
	if err != nil {
		return nil, err
	}
	if b.rule.Symmetric() {
		return digraph.AssembleBothWays(ctx, threads, b.tree.Len(), batches, b.tree.ID)
	}
	return digraph.Assemble(ctx, threads, b.tree.Len(), batches, b.tree.ID)
}

// A worker is one goroutine's scratch state.
type worker struct {
	*builder
	sites candidateSearch
	paths pathSearch
}

func newWorker(b *builder) *worker {
	sites := candidateSearch{tree: b.tree, rule: b.rule, reaches: b.reaches, horizon: horizon.New(b.terrain, 0)}
	return &worker{builder: b, sites: sites, paths: pathSearch{builder: b}}
}

// round decides a block's links that are shorter than limit.
func (w *worker) round(ctx context.Context, d *block, limit float64) {
	for i := 0; limit == 0 && i < len(d.targets) && ctx.Err() == nil; i++ {
		w.schedule(d, d.first+int32(i))
	}
	for d.nextLength() < limit && ctx.Err() == nil {
		q, length := d.due.Pop()
		w.decide(d, q, length)
		w.schedule(d, q)
	}
}

// decide tests q's nearest candidate, which has this length, and drops those that it shadows.
func (w *worker) decide(d *block, q int32, length float64) {
	state := &d.targets[q-d.first]
	state.count--
	p := state.candidates[state.count]
	stretch, slope := w.t, 1/w.t
	if state.paths >= freePaths {
		stretch = (1 + w.t) / 2
	}
	pathLength, ok := w.paths.find(d, p, q, stretch*length)
	if ok {
		state.paths = min(state.paths, math.MaxInt16-1) + 1
		// Round up, to a float32 that is not denormal.
		rounded := math.Nextafter32(float32(max(pathLength/length/w.t, 0x1p-100)), 2)
		d.paths = append(d.paths, path{p, state.lastPath, rounded})
		state.lastPath = int32(len(d.paths) - 1)
		slope = float64(rounded)
	} else {
		state.paths = max(state.paths, math.MinInt16+pathsPerEdge) - pathsPerEdge
		w.keep(d, p, q, length)
	}
	if state.count == 0 {
		return
	}
	w.sites.reset(q)
	w.sites.cast(p, slope)
	candidates := state.candidates[:state.count]
	state.count = 0
	for _, other := range candidates {
		state.candidates[state.count] = other
		if !w.sites.hidesSite(other) {
			state.count++
		}
	}
}

// keep adds the edge p→q and, under a symmetric rule, q→p.
func (w *worker) keep(d *block, p, q int32, length float64) {
	w.addEdge(d, p, q, length)
	if !w.rule.Symmetric() {
		return
	}
	if back := (returnEdge{q, p, length}); p>>w.bits == q>>w.bits {
		w.addReturn(d, back)
	} else {
		d.outgoing = append(d.outgoing, back)
	}
}

// schedule queues q's nearest candidate, after looking for more if it has none.
func (w *worker) schedule(d *block, q int32) {
	state := &d.targets[q-d.first]
	if state.count == 0 && !state.complete {
		w.sites.reset(q)
		for e := w.latest[q]; e != 0; e = d.edges[e].previous {
			if r := d.edges[e].source; !w.rule.Symmetric() || w.tree.Range[r] >= w.tree.Range[q] {
				w.sites.cast(r, 1/w.t)
			}
		}
		for e := state.lastPath; e != 0; e = d.paths[e].previous {
			w.sites.cast(d.paths[e].source, float64(d.paths[e].slope))
		}
		candidates := w.sites.nearest()
		for i, c := range candidates {
			state.candidates[len(candidates)-1-i] = c.source
		}
		state.count, state.complete = uint8(len(candidates)), len(candidates) < maxCandidates
	}
	if state.count > 0 {
		d.due.Push(q, geom.Distance(w.tree.At(state.candidates[state.count-1]), w.tree.At(q)))
	}
}
