package brute

import (
	"cmp"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// TolerantSpanner returns the edges of the shadow rule for up to faults failed sites,
// those within stacks included.
func TolerantSpanner(sites []geom.Site, t float64, faults int) Lists {
	leader, next := Stacks(sites)
	edges := make(Lists, len(sites))
	var leaders []int32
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
			leaders = append(leaders, p)
		}
	}
	for _, q := range leaders {
		at := sites[q].Point()
		sources := slices.DeleteFunc(slices.Clone(leaders), func(p int32) bool {
			return leader[p] == leader[q] || !geom.Linked(sites[p].Point(), at, sites[p].Range)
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
	for _, targets := range edges {
		slices.Sort(targets)
	}
	return edges
}
