package network

import (
	"context"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Targets are sites whose incoming links are to be counted or listed.
type Targets struct {
	net      *Network
	tree     *kdtree.Tree // has a point for each target, stacked or not, with the site as its ID
	chosen   []bool       // by site; nil if all are targets
	minRange []float64    // by node of the tree, under a symmetric rule
}

// Targets prepares the given sites, which may repeat, or all if they are nil.
func (net *Network) Targets(sites []int32, threads int) *Targets {
	t := &Targets{net: net, tree: net.Tree}
	if sites != nil || net.Next != nil {
		t.buildTree(sites, threads)
	}
	if net.Rule.Symmetric() {
		t.minRange, _ = kdtree.Extremes(t.tree, t.tree.Range)
	}
	return t
}

func (t *Targets) buildTree(sites []int32, threads int) {
	net, n := t.net, t.net.Len()
	if sites != nil {
		t.chosen, n = make([]bool, n), min(n, len(sites))
		for _, site := range sites {
			t.chosen[site] = true
		}
	}
	column := func() []float64 { return hugepage.Make[float64](n)[:0] }
	points := kdtree.Points{X: column(), Y: column(), Z: column(), Range: column(), ID: hugepage.Make[int32](n)[:0]}
	for position := range int32(net.Tree.Len()) {
		for site := range net.Members(position) {
			if t.has(site) {
				points.Append(net.Tree.At(position), net.Range[site], site)
			}
		}
	}
	t.tree = kdtree.Build(points, threads)
}

func (t *Targets) has(site int32) bool { return t.chosen == nil || t.chosen[site] }

// eachGroup calls body with sources, a few at a time, and scratch for [Targets.cast]. Nil
// sources are all sites, and those of a group are then neighbours.
func (net *Network) eachGroup(ctx context.Context, sources []int32, job parallel.Job, body func(worker int, group []int32, balls *kdtree.Balls)) error {
	type scratch struct {
		sites []int32
		balls kdtree.Balls
	}
	local, tree := parallel.NewLocal(job.Threads, func() *scratch { return new(scratch) }), net.Tree
	serve := func(worker int, sites []int32) {
		balls := &local.Get(worker).balls
		for group := range slices.Chunk(sites, kdtree.MaxBalls) {
			if ctx.Err() != nil {
				return
			}
			body(worker, group, balls)
		}
	}
	if sources != nil {
		return job.For(ctx, len(sources), kdtree.MaxBalls, func(worker, lo, hi int) { serve(worker, sources[lo:hi]) })
	}
	return job.For(ctx, int(tree.Leaves()), 8, func(worker, lo, hi int) {
		s := local.Get(worker)
		for leaf := tree.Leaves() + int32(lo); leaf < tree.Leaves()+int32(hi); leaf++ {
			s.sites = s.sites[:0]
			for position, end := tree.Span(leaf); position < end; position++ {
				for site := range net.Members(position) {
					s.sites = append(s.sites, site)
				}
			}
			serve(worker, s.sites)
		}
	})
}

// A run is the points [lo, hi) of a tree or, if hi is 0, each point lo + j whose bit j is in held.
type run struct {
	lo, hi int32
	held   uint32
}

// runs lists the points in each ball.
type runs [kdtree.MaxBalls][]run

func (r *runs) Whole(set uint32, lo, hi int32) {
	for ; set != 0; set &= set - 1 {
		i := bits.TrailingZeros32(set)
		r[i] = append(r[i], run{lo: lo, hi: hi})
	}
}

func (r *runs) Part(set uint32, lo int32, held *[kdtree.MaxBalls]uint32) {
	for ; set != 0; set &= set - 1 {
		if i := bits.TrailingZeros32(set); held[i] != 0 {
			r[i] = append(r[i], run{lo: lo, held: held[i]})
		}
	}
}

// Visit calls visit for each site with the targets that it links to, from several goroutines.
func (t *Targets) Visit(ctx context.Context, job parallel.Job, visit func(source int, targets []int)) error {
	type scratch struct {
		runs    runs
		targets []int
	}
	local := parallel.NewLocal(job.Threads, func() *scratch { return new(scratch) })
	return t.net.eachGroup(ctx, nil, job, func(worker int, group []int32, balls *kdtree.Balls) {
		s := local.Get(worker)
		t.cast(group, balls, &s.runs)
		for i, source := range group {
			s.targets = appendOthers(s.targets[:0], t.tree.ID, s.runs[i], source)
			s.runs[i] = s.runs[i][:0]
			visit(int(source), s.targets)
		}
	})
}

// appendOthers appends the IDs of the points in runs, but for source.
func appendOthers(dst []int, ids []int32, runs []run, source int32) []int {
	for _, r := range runs {
		n := len(dst)
		dst = slices.Grow(dst, max(int(r.hi-r.lo), kdtree.LeafSize))
		dst = dst[:cap(dst)]
		for _, id := range ids[r.lo:max(r.lo, r.hi)] {
			if dst[n] = int(id); id != source {
				n++
			}
		}
		for held, leaf := r.held, ids[r.lo:]; held != 0; held &= held - 1 {
			id := leaf[bits.TrailingZeros32(held)]
			if dst[n] = int(id); id != source {
				n++
			}
		}
		dst = dst[:n]
	}
	return dst
}
