package brute

import (
	"cmp"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// TolerantSpanner returns the edges of the shadow rule for up to faults failed sites,
// those within stacks included.
func TolerantSpanner(sites []geom.Site, t float64, faults int) Lists {
	return Case{Sites: sites}.Spanner(t, faults)
}

// Spanner is [TolerantSpanner] under the case's link rule. If that is symmetric, a target takes
// only sources of at least its own range, and each edge goes both ways.
func (c Case) Spanner(t float64, faults int) Lists {
	sites, into, symmetric := c.Euclidean(), c.Links().Reverse(), c.Rule.Symmetric()
	leader, next := Stacks(sites)
	edges := make(Lists, len(sites))
	var leaders []int32
	leads := make([]bool, len(sites))
	for p := range int32(len(sites)) {
		ahead := 0 // the members with a better claim to lead
		for q, steps := next[p], 0; q != p; q, steps = next[q], steps+1 {
			if steps <= faults {
				edges[p] = append(edges[p], q)
			}
			if sites[q].Range > sites[p].Range || sites[q].Range == sites[p].Range && q < p {
				ahead++
			}
		}
		if ahead <= faults {
			leaders, leads[p] = append(leaders, p), true
		}
	}
	for _, q := range leaders {
		at := sites[q].Point()
		sources := slices.DeleteFunc(into[q], func(p int32) bool {
			return !leads[p] || leader[p] == leader[q] || symmetric && sites[p].Range < sites[q].Range
		})
		slices.SortStableFunc(sources, func(a, b int32) int {
			return cmp.Or(geom.CompareDistances(at, sites[a].Point(), sites[b].Point()),
				cmp.Compare(leader[a], leader[b]), cmp.Compare(sites[b].Range, sites[a].Range))
		})
		var kept []int32
		for _, p := range sources {
			shadows := 0
			for _, r := range kept {
				if shadows <= faults && geom.Shadows(sites[r].Point(), sites[p].Point(), at, t) {
					shadows++
				}
			}
			if shadows <= faults {
				kept, edges[p] = append(kept, p), append(edges[p], q)
			}
		}
	}
	for p, sources := range edges.Reverse() {
		if symmetric {
			edges[p] = append(edges[p], sources...)
		}
		slices.Sort(edges[p])
		edges[p] = slices.Compact(edges[p])
	}
	return edges
}
