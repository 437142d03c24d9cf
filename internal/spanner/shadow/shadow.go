// Package shadow builds the default spanner. Its terms are in docs/internals/glossary.md.
//
// # The rule
//
// A site r shadows p, as seen from a target q, when |pr| + |rq|/t ≤ |pq|. Roughly, p lies
// behind r, so a path through r serves it:
//
//	              . ' : : :
//	         . ' : : : : : :       r→q is kept, as r is nearest.
//	q      ( : r : : : p : :       p→q is dropped, as p is in r's shadow.
//	         ' . : : : : : :       s→q is kept, as s is not.
//	    s         ' . : : :
//
// For each position q, take the positions that link to q, nearest first and ties by their
// leaders' input order, and keep p→q unless one already kept shadows p. By Lemmas 3.7 and 3.8 of
// the paper the kept links are a t-spanner. For an infinite t the test is |pr| < |pq|, and the
// result is the skeleton. [BuildTolerant] drops p→q only if faults + 1 kept sites shadow p.
//
// Under a symmetric link rule, q takes only the positions whose range is at least its own, and
// each edge is kept in both directions: see docs/internals/rules.md.
//
// The rule is applied exactly, so it alone defines the result. All else here only avoids
// looking at sites.
//
// # Three searches
//
// Each search finds the sources of a target nearest first, by opening the nodes of a tree. Each
// site that it keeps gets a cone: its shadow less a margin for rounding error. A site or a node
// is ruled out if it cannot reach the target, or is hidden: inside faults + 1 cones. Once the
// cones surround the target, the horizon has closed, and all beyond it is ruled out at once.
//
//  1. The packet search (package packet) takes up to 16 nearby targets at once, in the float32
//     lanes of the processor's vectors. Where the processor has AVX2 it goes first, and finishes
//     nearly every target. It leaves those whose near ties or extreme scales defeat float32, and
//     those of a packet that spends its budget.
//  2. The list search ([listSearch]) takes the targets that packets leave, or all without AVX2,
//     one at a time in float64. It starts with a list of sites that nearby targets share, and
//     goes on into the same k-d tree. It leaves a target when its budget is spent: see [fallback].
//  3. The fitted search ([fittedSearch]) takes the hard targets, which both have left, and never
//     gives up. Most are far from a dense row or sheet of sites, which upright boxes bound badly.
//     It uses a second tree, whose bounds fit the sites but which is costly to make.
//
// The first two run in one pass over the groups. A group is the up to 64 positions of two
// sibling leaves. After a group at which a search mostly gave up, a [backoff] skips that search
// for the next few. The third runs in a second pass. Only the target is handed over: the next
// search starts it afresh, and all three would give it the same edges.
//
// The list and fitted searches only find candidates. Each has a [selector] that applies the rule
// to them. A [Cover] runs the same two at points that need not be sites.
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
	// A worker takes this many groups, or hard targets, at a time: enough to share the cost of a batch.
	groupsAtOnce, hardAtOnce = 16, 256
	// Leaves with fewer sites than smallLeaf share a neighbourhood in pairs, to share its cost.
	smallLeaf = 22
)

// Build returns the edges between net's positions at stretch t > 1, each
// position's targets in the input order of their leaders.
func Build(ctx context.Context, net *network.Network, t float64, job parallel.Job) (*digraph.Graph, error) {
	return newBuilder(net, t, newLeaders(net, 0), job).build(ctx)
}

// A builder runs the searches at all positions.
type builder struct {
	tree     *kdtree.Tree
	leaders  *leaders
	fallback *fallback
	job      parallel.Job
	workers  parallel.Local[worker]

	mu   sync.Mutex
	done int // positions, for the job's progress
}

// A worker is one goroutine's three searches, and the edges that they have found.
type worker struct {
	packets *packet.Search // nil where they do not pay
	list    *listSearch
	fitted  *fittedSearch

	packetBackoff, listBackoff backoff

	leaders *leaders
	edges   digraph.Batcher
}

func newBuilder(net *network.Network, t float64, leaders *leaders, job parallel.Job) *builder {
	rule := packet.Rule{Net: net, Tree: leaders.tree, Terrain: horizon.NewTerrain(net, t, job.Threads), T: t, Faults: leaders.faults}
	if leaders.extra != nil {
		rule.ExtraRange = leaders.extraRange
	}
	b := &builder{tree: leaders.tree, leaders: leaders, fallback: newFallback(leaders.tree, false), job: job}
	b.workers = parallel.NewLocal(job.Threads, func() *worker {
		w := &worker{leaders: leaders}
		if usePackets() {
			w.packets = packet.New(rule)
		}
		w.list = newListSearch(leaders, t, rule.Terrain, b.fallback)
		w.fitted = newFittedSearch(leaders, t, b.fallback)
		return w
	})
	return b
}

// usePackets says whether a build starts with the packet search. Tests change it.
var usePackets = packet.Pays

func (b *builder) build(ctx context.Context) (*digraph.Graph, error) {
	batches, hard, err := b.firstPass(ctx)
	if err != nil {
		return nil, err
	}
	return b.finish(ctx, batches, hard)
}

// finish adds the edges into the hard targets to the batches, and joins them all.
func (b *builder) finish(ctx context.Context, batches []digraph.Batch, hard []int32) (*digraph.Graph, error) {
	if len(hard) > 0 {
		more, err := b.secondPass(ctx, hard)
		if err != nil {
			return nil, err
		}
		batches = append(batches, more...)
	}
	assemble := digraph.Assemble
	if b.leaders.net.Rule.Symmetric() {
		assemble = digraph.AssembleBothWays
	}
	return assemble(ctx, b.job.Threads, len(b.leaders.site), batches, b.leaders.site)
}

// firstPass runs the packet and list searches on every group, and returns the targets that both leave.
func (b *builder) firstPass(ctx context.Context) (batches []digraph.Batch, hard []int32, err error) {
	groups := max(int(b.tree.Leaves())/2, 1) // they are the nodes [groups, 2·groups)
	batches = make([]digraph.Batch, (groups+groupsAtOnce-1)/groupsAtOnce)
	left := make([][]int32, len(batches))
	err = parallel.For(ctx, b.job.Threads, groups, groupsAtOnce, func(id, lo, hi int) {
		w := b.workers.Get(id)
		piece, tried := lo/groupsAtOnce, 0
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

// searchGroup adds the edges into the positions of a group. It returns a bit for each
// position that is left for the fitted search.
func (w *worker) searchGroup(group int32) (left uint64) {
	first, end := w.list.tree.Span(group)
	left = 1<<(end-first) - 1
	if w.packets != nil {
		left = w.packetBackoff.try(left, func() uint64 { return w.packets.Run(group, w.addEdges) })
		if w.leaders.net.Rule.Symmetric() { // a packet serves only the first leader
			left |= w.leaders.withExtras(first, end)
		}
	}
	if left != 0 {
		left = w.listBackoff.try(left, func() uint64 { return w.searchEach(group, left) })
	}
	return left
}

// searchEach runs the list search at a set of a group's positions, and returns those at
// which it gave up.
func (w *worker) searchEach(group int32, set uint64) (left uint64) {
	s := w.list
	first, end := s.tree.Span(group)
	for gathered := int32(0); set != 0; set &= set - 1 {
		q := first + int32(bits.TrailingZeros64(set))
		node := group
		if end-first >= 2*smallLeaf {
			node = s.tree.LeafOf(q)
		}
		if node != gathered {
			s.hood.gather(node)
			gathered = node
		}
		if !w.searchLeaders(q, &s.selector, s.run) {
			left |= set & -set
		}
	}
	return left
}

// secondPass runs the fitted search at the hard targets, in the order of their own fitted tree.
func (b *builder) secondPass(ctx context.Context, hard []int32) ([]digraph.Batch, error) {
	targets, err := b.fitTrees(ctx, hard)
	if err != nil {
		return nil, err
	}
	batches := make([]digraph.Batch, (len(hard)+hardAtOnce-1)/hardAtOnce)
	err = parallel.For(ctx, b.job.Threads, len(hard), hardAtOnce, func(id, lo, hi int) {
		w := b.workers.Get(id)
		s := w.fitted
		if s.misses == nil {
			s.misses = &misses{sources: b.fallback.sources(), targets: targets, tree: b.tree, roundingErrors: &s.roundingErrors}
			s.misses.sites = columnsOf(&targets.Points)
		}
		run := func(q int32) (finished bool) {
			s.begin(b.tree.At(q), s.roundingErrors.At(b.tree.At(q), b.tree.LeafOf(q)))
			s.run()
			return true
		}
		for i := int32(lo); i < int32(hi) && ctx.Err() == nil; i++ {
			s.misses.now = i
			w.searchLeaders(targets.ID[i], &s.selector, run)
		}
		batches[lo/hardAtOnce] = w.edges.Take()
		b.advance(hi - lo)
	})
	return batches, err
}

// fitTrees returns the whole fitted tree of the hard targets. Meanwhile it starts that of the
// sources, for whose root every search would wait.
func (b *builder) fitTrees(ctx context.Context, hard []int32) (targets *kdtree.Fitted, err error) {
	roots := []func(){
		func() { b.fallback.sources() },
		func() {
			// misses runs the sources' kernels on this tree, so no range in it may fall short.
			targets = kdtree.NewFitted(len(hard), func(i int) (geom.Point, float64, int32) {
				return b.tree.At(hard[i]), 8 * geom.MaxMagnitude, hard[i]
			})
		},
	}
	err = parallel.For(ctx, b.job.Threads, len(roots), 1, func(_, k, _ int) { roots[k]() })
	if err == nil {
		err = parallel.For(ctx, b.job.Threads, targets.Root.Parts, 1, func(_, k, _ int) { targets.OpenAll(targets.Root, k) })
	}
	return targets, err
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
