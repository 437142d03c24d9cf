package network

import (
	"math"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A Link is one entry of a site's row.
type Link struct {
	Target int32
	Length float64
}

// A Lister lists links in order of target. It is scratch state for one goroutine.
type Lister struct {
	targets       *Targets
	balls         kdtree.Balls
	runs          runs
	found, sorted []Link
	next          []int32 // for each bucket of the sort
	order         []int64 // positions above sites
	group         []int32
}

// NewLister returns a Lister of the links to t.
func (t *Targets) NewLister() *Lister { return &Lister{targets: t} }

// Rows calls visit for those of the sites [first, end) that are wanted, with their links in
// rising order of target. It takes the sites in the tree's order, so that neighbours go
// through the tree together. The links are overwritten when visit returns.
func (l *Lister) Rows(first, end int, wanted func(site int) bool, visit func(site int, links []Link)) {
	net := l.targets.net
	l.order = l.order[:0]
	for site := first; site < end; site++ {
		if wanted(site) {
			l.order = append(l.order, int64(net.Position[site])<<32|int64(site))
		}
	}
	slices.Sort(l.order)
	for group := range slices.Chunk(l.order, kdtree.MaxBalls) {
		l.group = l.group[:0]
		for _, key := range group {
			l.group = append(l.group, int32(key))
		}
		l.targets.cast(l.group, &l.balls, &l.runs)
		for i, key := range group {
			l.measure(int32(key), l.runs[i])
			l.runs[i] = l.runs[i][:0]
			visit(int(int32(key)), l.sort())
		}
	}
}

// measure fills found with the links from source to the other points in runs.
func (l *Lister) measure(source int32, runs []run) {
	tree, at, found := l.targets.tree, l.targets.net.Point(source), l.found[:0]
	for _, r := range runs {
		for i := r.lo; i < r.hi; i++ {
			if tree.ID[i] != source {
				found = append(found, Link{tree.ID[i], geom.Distance(at, tree.At(i))})
			}
		}
		for held := r.held; held != 0; held &= held - 1 {
			if i := r.lo + int32(bits.TrailingZeros32(held)); tree.ID[i] != source {
				found = append(found, Link{tree.ID[i], geom.Distance(at, tree.At(i))})
			}
		}
	}
	l.found = found
}

// sort orders found by spreading it over buckets of equal width, about two for each link,
// and then mending each bucket. That takes linear time unless the targets bunch.
func (l *Lister) sort() []Link {
	const crowded = 16 // the most links in a bucket that are sorted by insertion
	if len(l.found) < 2 {
		return l.found
	}
	least, most := int32(math.MaxInt32), int32(0)
	for _, link := range l.found {
		least, most = min(least, link.Target), max(most, link.Target)
	}
	shift := max(bits.Len32(uint32(most-least))-bits.Len(uint(len(l.found)))-1, 0)
	buckets := int((most-least)>>shift) + 1
	next := slices.Grow(l.next[:0], buckets)[:buckets]
	sorted := slices.Grow(l.sorted[:0], len(l.found))[:len(l.found)]
	l.next, l.sorted = next, sorted
	clear(next)
	for _, link := range l.found {
		next[(link.Target-least)>>shift]++
	}
	start, fullest := int32(0), int32(0)
	for i, size := range next {
		next[i], start, fullest = start, start+size, max(fullest, size)
	}
	for _, link := range l.found {
		place := &next[(link.Target-least)>>shift]
		sorted[*place] = link
		*place++
	}
	if fullest > crowded {
		slices.SortFunc(sorted, func(a, b Link) int { return int(a.Target - b.Target) })
		return sorted
	}
	for i := 1; i < len(sorted); i++ {
		for j := i; j > 0 && sorted[j].Target < sorted[j-1].Target; j-- {
			sorted[j], sorted[j-1] = sorted[j-1], sorted[j]
		}
	}
	return sorted
}
