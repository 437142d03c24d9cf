package earshot

import "slices"

// A Change is what a scenario does to the sites that stay. Each list is rising, and has
// their numbers in the variant's graph.
type Change struct{ Gained, Lost []int }

// ReachChange compares a search in the original graph with one in the variant's. Gained
// has the sites that only the second reaches, and Lost those that only the first does.
func (v *Variant) ReachChange(before, after *Tree) (c Change) {
	for p := range v.kept {
		if was, is := before.Hops(v.Old(p)) >= 0, after.Hops(p) >= 0; is && !was {
			c.Gained = append(c.Gained, p)
		} else if was && !is {
			c.Lost = append(c.Lost, p)
		}
	}
	return c
}

// ComponentChange compares the original graph's components with the variant's. Where one
// falls apart, Lost has its sites outside the largest piece; for one failed site, those are
// what [Graph.Critical] counts. Where several merge, Gained has the sites outside the
// largest part. Of equal pieces or parts, the lowest-numbered component's counts as the largest.
func (v *Variant) ComponentChange(before, after *Components) Change {
	was, is := make([]int32, 0, v.kept), make([]int32, 0, v.kept)
	for p := range v.kept {
		if a, b := before.Of(v.Old(p)), after.Of(p); a >= 0 && b >= 0 {
			was, is = append(was, int32(a)), append(is, int32(b))
		}
	}
	return Change{Gained: minorities(is, was, after.Len(), before.Len()), Lost: minorities(was, is, before.Len(), after.Len())}
}

// minorities returns the items whose label is not the commonest in their group.
func minorities(group, label []int32, groups, labels int) (items []int) {
	first, next := slices.Repeat([]int32{-1}, groups), make([]int32, len(group)) // each group, as a list
	for i, g := range group {
		next[i], first[g] = first[g], int32(i)
	}
	commonest, count := make([]int32, groups), make([]int32, labels)
	for g, head := range first {
		best := int32(0)
		for i := head; i >= 0; i = next[i] {
			l := label[i]
			if count[l]++; count[l] > count[best] || count[l] == count[best] && l < best {
				best = l
			}
		}
		for i := head; i >= 0; i = next[i] {
			count[label[i]] = 0
		}
		commonest[g] = best
	}
	for i, g := range group {
		if label[i] != commonest[g] {
			items = append(items, i)
		}
	}
	return items
}
