package brute

import "slices"

// without returns the links that neither leave nor enter a site.
func (l Lists) without(site int32) Lists {
	rest := make(Lists, len(l))
	for p, targets := range l {
		if int32(p) != site {
			rest[p] = slices.DeleteFunc(slices.Clone(targets), func(q int32) bool { return q == site })
		}
	}
	return rest
}

// CutOff removes each site in turn, and counts the others that the sources then no longer reach.
func CutOff(links Lists, sources ...int32) []int32 {
	before, counts := Hops(links, sources...), make([]int32, len(links))
	for site := range int32(len(links)) {
		for p, hops := range Hops(links.without(site), sources...) {
			if int32(p) != site && hops < 0 && before[p] >= 0 {
				counts[site]++
			}
		}
	}
	return counts
}

// StrongComponents names each site's component by its first site, and counts the sites of each name.
func StrongComponents(links Lists) (name, size []int32) {
	name, size = slices.Repeat([]int32{-1}, len(links)), make([]int32, len(links))
	reverse := links.Reverse()
	for first := range int32(len(links)) {
		if name[first] >= 0 {
			continue
		}
		there, back := Hops(links, first), Hops(reverse, first)
		for p := range links {
			if there[p] >= 0 && back[p] >= 0 {
				name[p] = first
				size[first]++
			}
		}
	}
	return name, size
}

// SplitOff removes each site in turn, and counts the others of its component that are
// outside the largest one left of it.
func SplitOff(links Lists) []int32 {
	name, size := StrongComponents(links)
	counts := make([]int32, len(links))
	for site := range int32(len(links)) {
		_, pieces := StrongComponents(links.without(site))
		largest := int32(0)
		for first, piece := range pieces {
			if int32(first) != site && name[first] == name[site] {
				largest = max(largest, piece)
			}
		}
		counts[site] = size[name[site]] - 1 - largest
	}
	return counts
}
