package shadow

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// MaxFaults is the most failures that [BuildTolerant] allows for. The edges grow in
// proportion to it, and between two large stacks with its square.
const MaxFaults = 16

// BuildTolerant returns edges between net's sites that are still a t-spanner of the rest
// after any faults sites fail. Each site's targets are in rising order.
//
// It keeps p→q unless faults + 1 kept sites shadow p, so one of those survives. In a stack,
// each member has edges to the next faults + 1 of the cycle, and the faults + 1 members of
// longest range are all leaders: each is a source, a target, and one site when it shadows.
// Positions come in the order of [Build], and a position's leaders longest range first.
func BuildTolerant(ctx context.Context, net *network.Network, t float64, faults int, job parallel.Job) (*digraph.Graph, error) {
	if faults < 0 || faults > MaxFaults {
		return nil, fmt.Errorf("the number of faults must be from 0 to %d, not %d", MaxFaults, faults)
	}
	l := newLeaders(net, faults)
	edges, err := newBuilder(net, t, l, job).build(ctx)
	if err != nil {
		return nil, err
	}
	return l.betweenSites(ctx, edges, job.Threads)
}

// leaders numbers the leaders of all stacks as vertices. A position's first leader has the
// position's number, so that neighbours stay close in memory. The extra leaders follow.
type leaders struct {
	net    *network.Network
	tree   *kdtree.Tree // its SourceTree
	faults int
	site   []int32 // for each vertex
	// Position p's extra leaders are the vertices [extra[p], extra[p+1]), longest range
	// first. It is nil if there are none.
	extra []int32
}

func newLeaders(net *network.Network, faults int) *leaders {
	l := &leaders{net: net, tree: net.SourceTree(), faults: faults, site: slices.Clip(net.Tree.ID)}
	if net.Next == nil || faults == 0 {
		return l
	}
	l.extra = make([]int32, net.Tree.Len()+1)
	l.extra[0] = int32(len(l.site))
	var members []int32
	for p := range int32(net.Tree.Len()) {
		members = slices.AppendSeq(members[:0], net.Members(p))
		slices.SortFunc(members, func(a, b int32) int {
			return cmp.Or(cmp.Compare(net.Range[b], net.Range[a]), cmp.Compare(a, b))
		})
		l.site = append(l.site, members[1:min(len(members), faults+1)]...)
		l.extra[p+1] = int32(len(l.site))
	}
	return l
}

// extras returns the vertices [lo, hi) of a position's leaders but the first.
func (l *leaders) extras(position int32) (lo, hi int32) {
	if l.extra == nil {
		return 0, 0
	}
	return l.extra[position], l.extra[position+1]
}

// extraRange returns the range of a position's k-th extra leader, counted from 1, if it has one.
func (l *leaders) extraRange(position int32, k int) (reach float64, ok bool) {
	if lo, hi := l.extras(position); k <= int(hi-lo) {
		return l.net.Range[l.site[int(lo)+k-1]], true
	}
	return 0, false
}

// keepExtraLeaders keeps as many more leaders of candidate i, which has just been kept, as the
// rule does. Each adds a copy of its cone.
func (s *selector) keepExtraLeaders(i int) {
	c := &s.pool[i]
	position, first := s.positionOf(c), len(s.cones)-1
	for k := 1; ; k++ {
		reach, ok := s.leaders.extraRange(position, k)
		if !ok || !s.isSource(position, reach) || s.shadowsOn(c) > s.faults {
			return
		}
		s.kept = append(s.kept, position)
		s.cones = append(s.cones, s.cones[first])
	}
}

// searchLeaders runs a search at position q, and adds the edges into its leaders. Under a symmetric
// rule each has sources of its own. It reports false if the search gives up.
func (w *worker) searchLeaders(q int32, s *selector, run func(q int32) (finished bool)) bool {
	l := w.leaders
	search := func(v int32, reach float64) bool {
		s.setTargetRange(reach)
		finished := run(q)
		if finished {
			w.addEdges(v, s.kept)
		}
		return finished
	}
	finished := search(q, l.net.Tree.Range[q])
	for v, end := l.extras(q); finished && v < end && s.rule.Symmetric(); v++ {
		finished = search(v, l.net.Range[l.site[v]])
	}
	return finished
}

// withExtras returns a bit for each of the positions [first, end) that has extra leaders.
func (l *leaders) withExtras(first, end int32) (set uint64) {
	for q := first; q < end && l.extra != nil; q++ {
		set |= uint64(oneIf(l.extra[q] < l.extra[q+1])) << (q - first)
	}
	return set
}

// addEdges adds the edges from the kept leaders to vertex q, and under the one-way rule to its
// extra leaders too. It turns the repeats of a position in kept into its extra leaders.
func (w *worker) addEdges(q int32, kept []int32) {
	l := w.leaders
	for i := 0; i < len(kept) && l.extra != nil; {
		position := kept[i]
		i++
		for v := l.extra[position]; i < len(kept) && kept[i] == position; v, i = v+1, i+1 {
			kept[i] = v
		}
	}
	w.edges.Add(q, kept...)
	if l.net.Rule.Symmetric() {
		return
	}
	for v, end := l.extras(q); v < end; v++ {
		w.edges.Add(v, kept...)
	}
}

// betweenSites renumbers edges between vertices, and adds those within stacks.
func (l *leaders) betweenSites(ctx context.Context, edges *digraph.Graph, threads int) (*digraph.Graph, error) {
	n := l.net.Len()
	g := &digraph.Graph{Start: hugepage.Make[int64](n + 1)}
	parallel.Sweep(threads, len(l.site), func(lo, hi int) {
		for v := lo; v < hi; v++ {
			g.Start[l.site[v]+1] = edges.Start[v+1] - edges.Start[v]
		}
	})
	cycles := l.net.Cycles(l.faults)
	var buf [2 * (MaxFaults + 1)]int32
	for site := range int32(n) {
		g.Start[site+1] += g.Start[site] + int64(len(cycles.Append(buf[:0], site)))
	}
	g.Target = hugepage.Make[int32](int(g.Start[n]))
	parallel.Sweep(threads, len(l.site), func(lo, hi int) {
		for v := int32(lo); v < int32(hi); v++ {
			targets := g.From(l.site[v])
			for i, w := range edges.From(v) {
				targets[i] = l.site[w]
			}
		}
	})
	if l.net.Next != nil {
		parallel.Sweep(threads, n, func(lo, hi int) {
			var buf [2 * (MaxFaults + 1)]int32
			for site := int32(lo); site < int32(hi); site++ {
				if members, targets := cycles.Append(buf[:0], site), g.From(site); len(members) > 0 {
					copy(targets[len(targets)-len(members):], members)
					slices.Sort(targets)
				}
			}
		})
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return g, nil
}
