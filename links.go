package earshot

import (
	"context"
	"iter"
	"slices"
	"sync"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// VisitLinks calls visit once for each site, with the sites that it links to. It is the
// fastest way to see every link, and stores none.
//
// Neither the calls nor the targets are in any order. Calls come from several goroutines at
// once, unless [WithThreads] allows only one. The slice is reused when visit returns.
func (g *Graph) VisitLinks(ctx context.Context, visit func(source int, targets []int), opts ...Option) error {
	job := settingsOf(opts).job
	return g.net.Targets(nil, job.Threads).Visit(ctx, job, visit)
}

// Links is a list of links in order of source and then target. It holds only their counts,
// and finds the links when they are read. It is safe for concurrent use.
type Links struct {
	graph   *Graph
	offset  []int64 // for each site, and for the end
	listers sync.Pool
}

// Links counts the links that leave one of the sites in from and enter one in to, and
// returns their list. Nil stands for all sites, and an empty slice for none. It takes O(n)
// memory.
func (g *Graph) Links(ctx context.Context, from, to []int, opts ...Option) (*Links, error) {
	if err := g.checkNumbers(slices.Concat(from, to)...); err != nil {
		return nil, err
	}
	job := settingsOf(opts).job
	targets := g.net.Targets(distinct(to), job.Threads)
	l := &Links{graph: g, offset: hugepage.Make[int64](g.Len() + 1)}
	l.listers.New = func() any { return targets.NewLister() }
	err := targets.Count(ctx, distinct(from), job, func(sources, degrees []int32) {
		for i, p := range sources {
			l.offset[p+1] = int64(degrees[i])
		}
	})
	if err != nil {
		return nil, err
	}
	for p := range g.Len() {
		l.offset[p+1] += l.offset[p]
	}
	return l, nil
}

// distinct returns sites without repeats. Only nil gives nil.
func distinct(sites []int) []int32 {
	if sites == nil {
		return nil
	}
	return slices.Compact(append([]int32{}, converted[int32](slices.Sorted(slices.Values(sites)))...))
}

// Graph returns the graph that the links are of.
func (l *Links) Graph() *Graph { return l.graph }

// Len returns the number of links.
func (l *Links) Len() int64 { return l.offset[l.graph.Len()] }

// Offset returns the number of links that leave the sites before p, which is where p's row
// starts in a compressed sparse row matrix.
func (l *Links) Offset(p int) int64 { return l.offset[min(max(p, 0), l.graph.Len())] }

// Edges yields all the links in order.
func (l *Links) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		var row []Edge
		for p := range l.graph.Len() {
			row = l.AppendEdges(row[:0], p, p+1)
			for _, e := range row {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// AppendEdges appends the links that leave the sites from first up to but not including
// end, in order. It lets several goroutines share the work of reading a long list. Long runs
// of sites are the quickest, because it takes neighbours together.
func (l *Links) AppendEdges(dst []Edge, first, end int) []Edge {
	dst, added := extended(dst, l.Offset(end)-l.Offset(first))
	l.eachRow(first, end, func(p int, start int64, links []network.Link) {
		row := added[start:][:len(links)]
		for i, link := range links {
			row[i] = Edge{p, int(link.Target), link.Length}
		}
	})
	return dst
}

// AppendRows is [Links.AppendEdges] for the two arrays of a compressed sparse row matrix,
// which take half the memory. [Links.Offset] gives the third.
func (l *Links) AppendRows(targets []int32, lengths []float64, first, end int) ([]int32, []float64) {
	targets, addedTargets := extended(targets, l.Offset(end)-l.Offset(first))
	lengths, addedLengths := extended(lengths, l.Offset(end)-l.Offset(first))
	l.eachRow(first, end, func(_ int, start int64, links []network.Link) {
		rowTargets, rowLengths := addedTargets[start:][:len(links)], addedLengths[start:][:len(links)]
		for i, link := range links {
			rowTargets[i], rowLengths[i] = link.Target, link.Length
		}
	})
	return targets, lengths
}

// extended returns s with count more elements, if that is positive, and those elements.
func extended[T Edge | int32 | float64](s []T, count int64) (whole, added []T) {
	more := int(max(count, 0))
	whole = slices.Grow(s, more)[:len(s)+more]
	return whole, whole[len(s):]
}

// eachRow visits the links of the sites [first, end) that have any, in no particular order,
// with the number of links that those before them have.
func (l *Links) eachRow(first, end int, visit func(p int, start int64, links []network.Link)) {
	lister := l.listers.Get().(*network.Lister)
	defer l.listers.Put(lister)
	lister.Rows(max(first, 0), min(end, l.graph.Len()), func(p int) bool { return l.offset[p] < l.offset[p+1] },
		func(p int, links []network.Link) { visit(p, l.offset[p]-l.Offset(first), links) })
}
