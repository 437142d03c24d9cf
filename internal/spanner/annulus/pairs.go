package annulus

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// A cellSet has a bit for each cell of a forest, and is safe for concurrent use.
type cellSet struct {
	base []int64 // by node: the bit that level 0 would have
	bits []atomic.Uint64
}

// compressedCells returns the cells of the compressed quadtree: each node's lowest.
func compressedCells(f *forest) *cellSet {
	s := &cellSet{base: make([]int64, len(f.nodes))}
	var size int64
	for v := range f.nodes {
		s.base[v] = size - int64(f.nodes[v].level)
		size += int64(max(f.ceiling(int32(v))-f.nodes[v].level, 1))
	}
	s.bits = make([]atomic.Uint64, size/64+1)
	for v := range f.nodes {
		s.add(cell{int32(v), f.nodes[v].level})
	}
	return s
}

func (s *cellSet) has(c cell) bool {
	i := uint64(s.base[c.node] + int64(c.level))
	return s.bits[i/64].Load()>>(i%64)&1 != 0
}

func (s *cellSet) add(c cell) {
	if i := uint64(s.base[c.node] + int64(c.level)); !s.has(c) {
		s.bits[i/64].Or(1 << (i % 64))
	}
}

// augment chooses the cells of Lemma 3.16: those of the compressed quadtree, and two
// of one size for each well-separated pair that a link may join.
func (d *decomposition) augment(ctx context.Context, threads int) error {
	d.chosen = compressedCells(d.forest)
	// A node's four children make up to six pairs, and each is a piece of work.
	pairs := [...][2]int32{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}
	return parallel.For(ctx, threads, len(pairs)*len(d.nodes), 1, func(_, i, _ int) {
		n, pair := &d.nodes[i/len(pairs)], pairs[i%len(pairs)]
		if n.child+pair[1] < n.end {
			d.separate(ctx, n.child+pair[0], n.child+pair[1], n.level)
		}
	})
}

// separate is wspd2 of Algorithm 3, with distances taken between the nodes' boxes.
// The lower of the two parents has the level ceiling.
func (d *decomposition) separate(ctx context.Context, v, w int32, ceiling level) {
	a, b := &d.nodes[v], &d.nodes[w]
	near2, _ := a.box.distances2(&b.box)
	if near2 > a.reach2 && near2 > b.reach2 {
		return
	}
	if a.level > b.level {
		v, w, a, b = w, v, b, a
	}
	// Rounding up keeps the two cells strictly within 2c diameters. It is too
	// slight to take their whole-number distance below c − 2.
	if l := levelWithin(math.Sqrt(near2) * margin / float64(d.c)); l >= b.level {
		d.choose(cell{v, min(l, ceiling)})
		d.choose(cell{w, min(l, ceiling)})
		return
	}
	if b.hi-b.lo > 64 && ctx.Err() != nil {
		return
	}
	for u := b.child; u < b.end; u++ {
		d.separate(ctx, v, u, b.level)
	}
}

// choose adds a cell, unless it is the parent's own and so already there.
func (d *decomposition) choose(c cell) {
	if c.level < d.ceiling(c.node) {
		d.chosen.add(c)
	}
}
