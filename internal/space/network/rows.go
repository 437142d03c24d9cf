package network

import (
	"iter"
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
	ball          kdtree.Balls
	source        int32
	at            geom.Point
	found, sorted []Link
	next          []int32 // for each bucket of the sort
	order         []int64 // positions above sites
}

// NewLister returns a Lister of the links to t.
func (t *Targets) NewLister() *Lister { return &Lister{targets: t} }

// ByPosition yields those of the sites [first, end) that are wanted, in the tree's order.
func (l *Lister) ByPosition(first, end int, wanted func(site int) bool) iter.Seq[int] {
	return func(yield func(int) bool) {
		l.order = l.order[:0]
		for site := first; site < end; site++ {
			if wanted(site) {
				l.order = append(l.order, int64(l.targets.net.Position[site])<<32|int64(site))
			}
		}
		slices.Sort(l.order)
		for _, key := range l.order {
			if !yield(int(int32(key))) {
				return
			}
		}
	}
}

// Row returns the links from a site in rising order of target. The next call overwrites them.
func (l *Lister) Row(source int32) []Link {
	net := l.targets.net
	l.source, l.at, l.found = source, net.Point(source), l.found[:0]
	l.ball.Reset()
	l.ball.Add(l.at, net.Range[source])
	l.targets.tree.Cast(&l.ball, (*collector)(l))
	return l.sort()
}

// A collector adds the points in a Lister's one ball to found.
type collector Lister

func (c *collector) Whole(_ uint32, lo, hi int32) {
	for i := lo; i < hi; i++ {
		c.add(i)
	}
}

func (c *collector) Part(_ uint32, lo int32, held *[kdtree.MaxBalls]uint32) {
	for set := held[0]; set != 0; set &= set - 1 {
		c.add(lo + int32(bits.TrailingZeros32(set)))
	}
}

func (c *collector) add(i int32) {
	if tree := c.targets.tree; tree.ID[i] != c.source {
		c.found = append(c.found, Link{tree.ID[i], geom.Distance(c.at, tree.At(i))})
	}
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
