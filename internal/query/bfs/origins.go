package bfs

import "slices"

// Origins returns, for each site, the source that its parents lead to, or None.
func (r *Result) Origins() []int32 {
	origin := slices.Repeat([]int32{None}, len(r.Parent))
	for site, hops := range r.Hops {
		if hops == None {
			continue
		}
		known := int32(site)
		for origin[known] == None && r.Parent[known] != None {
			known = r.Parent[known]
		}
		if origin[known] == None {
			origin[known] = known
		}
		for p := int32(site); p != known; p = r.Parent[p] {
			origin[p] = origin[known]
		}
	}
	return origin
}
