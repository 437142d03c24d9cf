// Package shadow builds the default spanner.
//
// A site r shadows p, as seen from q, when |pr| + |rq|/t ≤ |pq|. The rule is: for
// each position q, take the positions that link to q, nearest first and ties by
// their leaders' input order, and keep p→q unless one already kept shadows p. By
// Lemmas 3.7 and 3.8 of the paper the kept links are a t-spanner. For an infinite
// t the test is |pr| < |pq|, and the result is the skeleton.
//
// The rule is applied exactly, so it alone defines the result. All else here only
// avoids looking at sites. Three searches do that, and each leaves to the next the targets
// at which it would be slow:
//
//  1. The packet search takes up to 16 targets at once, if the processor has vectors.
//  2. The ordinary search takes one. The targets of a leaf share their neighbourhood, and
//     the horizon ends a search once the shadows close around its target.
//  3. The deep search goes through a tree with tighter bounds, in a second pass.
package shadow

import (
	"context"
	"math/bits"
	"slices"
	"sync"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
	"github.com/earshot-graph/earshot/internal/spanner/shadow/packet"
)

const (
	// The sizes of a worker's piece of work.
	groupsAtOnce, hardAtOnce = 16, 256
	// Leaves with fewer sites than smallLeaf share a neighbourhood in pairs.
	smallLeaf = 22
)

// Build returns the edges between net's positions at stretch t > 1, each
// position's targets in the input order of their leaders.
func Build(ctx context.Context, net *network.Network, t float64, job parallel.Job) (*digraph.Graph, error) {
	return newBuilder(net, t, nil, job).build(ctx)
}

// A builder runs the searches at all positions.
type builder struct {
	tree     *kdtree.Tree
	rank     []int32 // of the vertices: the positions or, if there are leaders, theirs
	fallback *fallback
	job      parallel.Job
	workers  parallel.Local[worker]

	mu   sync.Mutex
	done int // positions, for the job's progress
}

type worker struct {
	*search
	packets *packet.Search // nil where they do not pay
	edges   digraph.Batcher

	packetBackoff, listBackoff backoff
}

func newBuilder(net *network.Network, t float64, leaders *leaders, job parallel.Job) *builder {
	rule := packet.Rule{Tree: net.Tree, Terrain: horizon.NewTerrain(net, t, job.Threads), T: t}
	rank, fallback := net.Tree.ID, newFallback(net.Tree, false)
	if leaders != nil {
		if rule.Faults, rank = leaders.faults, leaders.site; leaders.deputy != nil {
			rule.Deputy = leaders.deputyRange
		}
	}
	return &builder{tree: net.Tree, rank: rank, fallback: fallback, job: job, workers: parallel.NewLocal(job.Threads, func() *worker {
		w := &worker{search: newSearch(net, t, rule.Faults, fallback, rule.Terrain)}
		if w.leaders = leaders; usePackets() {
			w.packets = packet.New(rule)
		}
		return w
	})}
}

// usePackets says whether a build starts with the packet search. Tests change it.
var usePackets = packet.Pays

func (b *builder) build(ctx context.Context) (*digraph.Graph, error) {
	batches, hard, err := b.searchGroups(ctx)
	if err != nil {
		return nil, err
	}
	return b.finish(ctx, batches, hard)
}

// finish adds the edges into the hard positions to the batches, and joins them all.
func (b *builder) finish(ctx context.Context, batches []digraph.Batch, hard []int32) (*digraph.Graph, error) {
	if len(hard) > 0 {
		more, err := b.searchDeep(ctx, hard)
		if err != nil {
			return nil, err
		}
		batches = append(batches, more...)
	}
	return digraph.Assemble(ctx, b.job.Threads, len(b.rank), batches, b.rank)
}

// searchGroups runs the first pass, and returns the positions at which it gave up.
func (b *builder) searchGroups(ctx context.Context) (batches []digraph.Batch, hard []int32, err error) {
	groups := max(int(b.tree.Leaves())/2, 1) // the nodes of one level, which is also the first one's number
	batches = make([]digraph.Batch, (groups+groupsAtOnce-1)/groupsAtOnce)
	left := make([][]int32, len(batches))
	err = parallel.For(ctx, b.job.Threads, groups, groupsAtOnce, func(id, lo, hi int) {
		w, piece, tried := b.workers.Get(id), lo/groupsAtOnce, 0
		for group := int32(groups + lo); group < int32(groups+hi) && ctx.Err() == nil; group++ {
			first, end := b.tree.Span(group)
			for set := w.searchGroup(group); set != 0; set &= set - 1 {
				left[piece] = append(left[piece], first+int32(bits.TrailingZeros64(set)))
			}
			tried += int(end - first)
		}
		batches[piece] = w.edges.Take()
		b.advance(tried - len(left[piece]))
	})
	return batches, slices.Concat(left...), err
}

// searchGroup adds the edges into the positions of a leaf, or of the parent of two. It returns
// a bit for each position that is left for the deep search.
func (w *worker) searchGroup(group int32) (left uint64) {
	first, end := w.tree.Span(group)
	left = 1<<(end-first) - 1
	if w.packets != nil {
		left = w.packetBackoff.try(left, func() uint64 { return w.packets.Run(group, w.addEdges) })
	}
	if left == 0 {
		return 0
	}
	return w.listBackoff.try(left, func() uint64 { return w.searchEach(group, left) })
}

// searchEach runs the ordinary search at some positions of a group, and returns those at
// which it gave up.
func (w *worker) searchEach(group int32, set uint64) (left uint64) {
	first, end := w.tree.Span(group)
	for gathered := int32(0); set != 0; set &= set - 1 {
		q, hood := first+int32(bits.TrailingZeros64(set)), group
		if end-first >= 2*smallLeaf {
			hood = w.tree.LeafOf(q)
		}
		if hood != gathered {
			w.gather(hood)
			gathered = hood
		}
		if w.atSite(q) {
			w.addEdges(q, w.kept)
		} else {
			left |= set & -set
		}
	}
	return left
}

// searchDeep runs the deep search at the hard positions.
func (b *builder) searchDeep(ctx context.Context, hard []int32) ([]digraph.Batch, error) {
	targets, err := b.fitTrees(ctx, hard)
	if err != nil {
		return nil, err
	}
	batches := make([]digraph.Batch, (len(hard)+hardAtOnce-1)/hardAtOnce)
	return batches, parallel.For(ctx, b.job.Threads, len(hard), hardAtOnce, func(id, lo, hi int) {
		w := b.workers.Get(id)
		if w.deep.misses == nil {
			w.deep.misses = &misses{sources: w.fallback.sources(), targets: targets, tree: b.tree, focus: &w.focus}
		}
		for i := int32(lo); i < int32(hi) && ctx.Err() == nil; i++ {
			q := targets.ID[i]
			w.begin(b.tree.At(q))
			w.blur, w.deep.misses.now = w.focus.At(w.at, b.tree.LeafOf(q)), i
			w.searchDeep()
			w.addEdges(q, w.kept)
		}
		batches[lo/hardAtOnce] = w.edges.Take()
		b.advance(hi - lo)
	})
}

// fitTrees returns the whole fitted tree of the hard positions. Meanwhile it starts that of the
// sources, for whose root every search would wait.
func (b *builder) fitTrees(ctx context.Context, hard []int32) (targets *kdtree.Fitted, err error) {
	roots := []func(){func() { b.fallback.sources() }, func() {
		// The kernels take a target's range for a source's, so none may fall short.
		targets = kdtree.NewFitted(len(hard), func(i int) (geom.Point, float64, int32) {
			return b.tree.At(hard[i]), 8 * geom.MaxMagnitude, hard[i]
		})
	}}
	if err := parallel.For(ctx, b.job.Threads, len(roots), 1, func(_, k, _ int) { roots[k]() }); err != nil {
		return nil, err
	}
	return targets, parallel.For(ctx, b.job.Threads, targets.Root.Parts, 1, func(_, k, _ int) { targets.OpenAll(targets.Root, k) })
}

// advance reports that some more positions are done.
func (b *builder) advance(positions int) {
	if b.job.Progress != nil && positions > 0 {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.done += positions
		b.job.Progress(b.done, b.tree.Len())
	}
}

func (w *worker) addEdges(q int32, kept []int32) {
	if w.leaders != nil {
		w.leaders.join(&w.edges, q, kept)
	} else {
		w.edges.Add(q, kept...)
	}
}
