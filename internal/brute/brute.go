// Package brute holds plain, quadratic references and awkward inputs. Tests compare
// the real algorithms with them; nothing else may import it.
package brute

import (
	"cmp"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Lists holds, for each site, the targets of its links or edges in rising order.
type Lists [][]int32

// Count returns the total length of the lists.
func (l Lists) Count() (n int) {
	for _, targets := range l {
		n += len(targets)
	}
	return n
}

// Reverse turns every link round.
func (l Lists) Reverse() Lists {
	r := make(Lists, len(l))
	for p, targets := range l {
		for _, q := range targets {
			r[q] = append(r[q], int32(p))
		}
	}
	return r
}

// Links tests every ordered pair of sites, which are in Euclidean coordinates.
func Links(sites []geom.Site) Lists {
	links := make(Lists, len(sites))
	for p, from := range sites {
		for q, to := range sites {
			if p != q && geom.Linked(from.Point(), to.Point(), from.Range) {
				links[p] = append(links[p], int32(q))
			}
		}
	}
	return links
}

// Stacks returns each site's leader, and the next site in its stack's cycle.
func Stacks(sites []geom.Site) (leader, next []int32) {
	stacks := map[geom.Point][]int32{}
	for p, s := range sites {
		stacks[s.Point()] = append(stacks[s.Point()], int32(p))
	}
	leader, next = make([]int32, len(sites)), make([]int32, len(sites))
	for _, stack := range stacks {
		lead := slices.MaxFunc(stack, func(a, b int32) int { return cmp.Compare(sites[a].Range, sites[b].Range) })
		for i, p := range stack {
			leader[p], next[p] = lead, stack[(i+1)%len(stack)]
		}
	}
	return leader, next
}

// Unshadowed applies the shadow rule at q to candidates, which are in input order.
func Unshadowed(sites []geom.Site, candidates []int32, q geom.Point, t float64) (kept []int32) {
	candidates = slices.Clone(candidates)
	slices.SortStableFunc(candidates, func(a, b int32) int {
		return geom.CompareDistances(q, sites[a].Point(), sites[b].Point())
	})
	for _, p := range candidates {
		if !slices.ContainsFunc(kept, func(r int32) bool { return geom.Shadows(sites[r].Point(), sites[p].Point(), q, t) }) {
			kept = append(kept, p)
		}
	}
	return kept
}

// ShadowSpanner returns the edges of the shadow rule, the stacks' cycles included.
func ShadowSpanner(sites []geom.Site, t float64) Lists {
	leader, next := Stacks(sites)
	edges := make(Lists, len(sites))
	for q, sources := range Links(sites).Reverse() {
		if int(next[q]) != q {
			edges[q] = append(edges[q], next[q])
		}
		if int(leader[q]) == q {
			sources = slices.DeleteFunc(sources, func(p int32) bool { return leader[p] != p })
			for _, p := range Unshadowed(sites, sources, sites[q].Point(), t) {
				edges[p] = append(edges[p], int32(q))
			}
		}
	}
	for _, targets := range edges {
		slices.Sort(targets)
	}
	return edges
}

// Distances is Dijkstra's algorithm without a heap. Unreached sites get +Inf.
func Distances(sites []geom.Site, edges Lists, source int32) []float64 {
	dist := slices.Repeat([]float64{math.Inf(1)}, len(sites))
	dist[source] = 0
	for open := []int32{source}; len(open) > 0; {
		at := 0
		for i, p := range open {
			if dist[p] < dist[open[at]] {
				at = i
			}
		}
		p := open[at]
		open = slices.Delete(open, at, at+1)
		for _, q := range edges[p] {
			if math.IsInf(dist[q], 1) {
				open = append(open, q)
			}
			dist[q] = min(dist[q], dist[p]+geom.Distance(sites[p].Point(), sites[q].Point()))
		}
	}
	return dist
}

// Stretch returns the largest ratio of path to distance over all links, at least 1.
// It is +Inf if a link has no path, or if one of length zero has only longer ones.
func Stretch(sites []geom.Site, edges Lists) float64 { return Case{Sites: sites}.Stretch(edges) }

// Stretch is [Stretch] under the case's link rule.
func (c Case) Stretch(edges Lists) float64 {
	sites, worst := c.Euclidean(), 1.0
	for p, targets := range c.Links() {
		dist := Distances(sites, edges, int32(p))
		for _, q := range targets {
			if dist[q] > 0 {
				worst = max(worst, dist[q]/geom.Distance(sites[p].Point(), sites[q].Point()))
			}
		}
	}
	return worst
}

// Hops returns each site's least number of links from any source, or −1.
func Hops(links Lists, sources ...int32) []int32 {
	hops := slices.Repeat([]int32{-1}, len(links))
	for _, s := range sources {
		hops[s] = 0
	}
	for queue := slices.Clone(sources); len(queue) > 0; queue = queue[1:] {
		for _, q := range links[queue[0]] {
			if hops[q] < 0 {
				hops[q] = hops[queue[0]] + 1
				queue = append(queue, q)
			}
		}
	}
	return hops
}
