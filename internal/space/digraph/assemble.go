package digraph

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// A Batch is a share of a graph's edges, grouped by target.
type Batch struct {
	sources     []int32
	runs        []run
	least, most int32 // of sources and targets
}

// A run says that the next count sources have edges to target.
type run struct{ target, count int32 }

// A Batcher makes one worker's batches. The zero value is ready.
type Batcher struct {
	sources []int32
	runs    []run

	takenSources hugepage.Arena[int32]
	takenRuns    hugepage.Arena[run]
}

// Add records edges into target from each of sources.
func (b *Batcher) Add(target int32, sources ...int32) {
	if len(sources) > 0 {
		b.sources, b.runs = append(b.sources, sources...), append(b.runs, run{target, int32(len(sources))})
	}
}

// Take returns the edges added so far, ready for [Assemble], and leaves b empty for reuse.
func (b *Batcher) Take() Batch {
	taken := Batch{sources: b.takenSources.Clone(b.sources), runs: b.takenRuns.Clone(b.runs)}
	least, most := int32(math.MaxInt32), int32(0)
	for _, v := range b.sources {
		least, most = min(least, v), max(most, v)
	}
	for _, r := range b.runs {
		least, most = min(least, r.target), max(most, r.target)
	}
	taken.least, taken.most = least, most
	b.sources, b.runs = b.sources[:0], b.runs[:0]
	return taken
}

// Collect is [Assemble] for edges that are found one target at a time. Calls of sourcesOf
// with the same worker number never overlap, so it may reuse the slice that it returns.
func Collect(ctx context.Context, job parallel.Job, rank []int32, sourcesOf func(worker int, target int32) []int32) (*Graph, error) {
	const targetsAtOnce = 256
	batches := make([]Batch, (len(rank)+targetsAtOnce-1)/targetsAtOnce)
	batchers := parallel.NewLocal(job.Threads, func() *Batcher { return new(Batcher) })
	err := job.For(ctx, len(rank), targetsAtOnce, func(worker, lo, hi int) {
		edges := batchers.Get(worker)
		for q := int32(lo); q < int32(hi) && ctx.Err() == nil; q++ {
			edges.Add(q, sourcesOf(worker, q)...)
		}
		batches[lo/targetsAtOnce] = edges.Take()
	})
	if err != nil {
		return nil, err
	}
	return Assemble(ctx, job.Threads, len(rank), batches, rank)
}

// Assemble joins batches into a graph on n vertices. Each vertex's targets come
// in rising order of rank, which must be distinct, so the result does not depend
// on how the edges were split into batches.
//
// Each worker owns a stretch of vertices and reads the batches that have sources
// there, which are few when nearby vertices have nearby numbers.
func Assemble(ctx context.Context, threads, n int, batches []Batch, rank []int32) (*Graph, error) {
	return assemble(ctx, threads, n, batches, rank, false)
}

// AssembleBothWays is [Assemble] with each edge in both directions, and only once however
// often it was added.
func AssembleBothWays(ctx context.Context, threads, n int, batches []Batch, rank []int32) (*Graph, error) {
	g, err := assemble(ctx, threads, n, batches, rank, true)
	if err != nil {
		return nil, err
	}
	end := 0
	for v := range int32(n) {
		targets := slices.Compact(g.From(v))
		g.Start[v] = int64(end)
		end += copy(g.Target[end:], targets)
	}
	g.Start[n], g.Target = int64(end), g.Target[:end]
	return g, nil
}

func assemble(ctx context.Context, threads, n int, batches []Batch, rank []int32, bothWays bool) (*Graph, error) {
	g := &Graph{Start: hugepage.Make[int64](n + 1)}
	eachBatch := func(forward, backward func(b *Batch, lo, size uint32)) error {
		return parallel.For(ctx, threads, n, n/parallel.Threads(threads)+1, func(_, lo, hi int) {
			for i := range batches {
				if b := &batches[i]; int(b.least) < hi && int(b.most) >= lo && ctx.Err() == nil {
					forward(b, uint32(lo), uint32(hi-lo))
					if bothWays {
						backward(b, uint32(lo), uint32(hi-lo))
					}
				}
			}
		})
	}
	if err := eachBatch(g.count, g.countBackward); err != nil {
		return nil, err
	}
	g.SumStarts()
	g.Target = hugepage.Make[int32](int(g.Start[n]))
	if err := eachBatch(g.place, g.placeBackward); err != nil {
		return nil, err
	}
	err := parallel.For(ctx, threads, n, 1<<13, func(_, lo, hi int) {
		r := ranker{rank: rank, repeats: bothWays}
		for v := lo; v < hi; v++ {
			r.sort(g.From(int32(v)))
		}
	})
	if err != nil {
		return nil, err
	}
	return g, nil
}

// count adds up the degrees of the size vertices from lo.
func (g *Graph) count(b *Batch, lo, size uint32) {
	degree := g.Start[lo : lo+size]
	for _, source := range b.sources {
		if i := uint32(source) - lo; i < size {
			degree[i]++
		}
	}
}

// place fills those vertices' lists from their ends, which leaves Start right.
func (g *Graph) place(b *Batch, lo, size uint32) {
	end, targets, sources := g.Start[lo:lo+size], g.Target, b.sources
	for _, r := range b.runs {
		for _, source := range sources[:r.count] {
			if i := uint32(source) - lo; i < size {
				end[i]--
				targets[end[i]] = r.target
			}
		}
		sources = sources[r.count:]
	}
}

// countBackward is count for the edges turned round.
func (g *Graph) countBackward(b *Batch, lo, size uint32) {
	for _, r := range b.runs {
		if uint32(r.target)-lo < size {
			g.Start[r.target] += int64(r.count)
		}
	}
}

// placeBackward is place for the edges turned round.
func (g *Graph) placeBackward(b *Batch, lo, size uint32) {
	sources := b.sources
	for _, r := range b.runs {
		if uint32(r.target)-lo < size {
			g.Start[r.target] -= int64(r.count)
			copy(g.Target[g.Start[r.target]:], sources[:r.count])
		}
		sources = sources[r.count:]
	}
}

// A ranker sorts lists of vertices by rank.
type ranker struct {
	rank    []int32
	repeats bool     // whether a list may have a vertex more than once
	keys    []uint64 // scratch: a rank above each vertex
	sorted  [32]int32
}

// sort sorts short lists by counting smaller ranks, which has few branches to mispredict. It
// counts for four vertices at once.
func (r *ranker) sort(targets []int32) {
	keys := slices.Grow(r.keys[:0], len(targets)+3)[:len(targets)+3]
	r.keys = keys
	for i, v := range targets {
		keys[i] = uint64(r.rank[v])<<32 | uint64(v)
	}
	if len(targets) > len(r.sorted) {
		slices.Sort(keys[:len(targets)])
		for i := range targets {
			targets[i] = int32(keys[i])
		}
		return
	}
	const last, empty = 1<<63 - 1, -1
	for i := 0; r.repeats && i < len(targets); i++ {
		r.sorted[i] = empty
	}
	keys[len(targets)], keys[len(targets)+1], keys[len(targets)+2] = last, last, last
	for i := 0; i < len(targets); i += 4 {
		a, b, c, d := keys[i], keys[i+1], keys[i+2], keys[i+3]
		var pa, pb, pc, pd uint64
		for _, k := range keys[:len(targets)] {
			pa, pb, pc, pd = pa+(k-a)>>63, pb+(k-b)>>63, pc+(k-c)>>63, pd+(k-d)>>63
		}
		r.sorted[pd%32], r.sorted[pc%32], r.sorted[pb%32], r.sorted[pa%32] = int32(d), int32(c), int32(b), int32(a)
	}
	for i := 1; r.repeats && i < len(targets); i++ {
		if r.sorted[i] == empty { // repeats have one count, and so share an entry
			r.sorted[i] = r.sorted[i-1]
		}
	}
	copy(targets, r.sorted[:])
}
