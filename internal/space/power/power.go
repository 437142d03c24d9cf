// Package power is the planar power diagram of a set of disks, with point location.
//
// The power of a disk with centre c and radius r at a point p is |pc|² − r². A
// point lies in the union of the disks if and only if it lies in a disk of least
// power. All answers are exact on the numbers as written (see package geom), which
// must be within geom's limits.
//
// The diagram is the dual of a regular triangulation (mesh.go). Its vertices are
// ranked by height (cuts.go), and its edges go into a tree of separating chains
// (chains.go). On every input, building takes O(n log n) expected time, the result
// O(n) space and a query O(log n) time. The random choices have a fixed seed, so
// answers repeat.
package power

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

const (
	// scanSize is the most disks that are scanned, with no diagram built.
	scanSize = 32
	// pollEvery is the number of small steps between looks at the context.
	pollEvery = 1024
)

type disk struct{ x, y, r float64 }

func (d disk) holds(p geom.Point) bool { return geom.Linked(geom.Point{X: d.x, Y: d.y}, p, d.r) }

// noWorse reports whether a's power at p is at most b's. That compares |pa|² + rb²
// with |pb|² + ra², which are squared distances in space.
func noWorse(a, b disk, p geom.Point) bool {
	return geom.CompareDistances(p, geom.Point{X: a.x, Y: a.y, Z: b.r}, geom.Point{X: b.x, Y: b.y, Z: a.r}) <= 0
}

// A Diagram is immutable, and safe for concurrent queries.
type Diagram struct {
	disks []disk
	index *index // nil if the disks are scanned, in which case they are in input order
}

// An index locates points among disks that it has reordered.
type index struct {
	id      []int32 // each disk's place in the input
	swapped bool    // whether x and y are exchanged, as the centres have one x
	cuts    []cut
	chains
}

// New builds the diagram of the sites' disks, ignoring Z. It keeps no reference to
// disks. The only error is ctx's.
func New(ctx context.Context, disks []geom.Site) (*Diagram, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(disks) > scanSize {
		return NewIndexed(ctx, disks)
	}
	d := &Diagram{disks: make([]disk, len(disks))}
	for i, s := range disks {
		d.disks[i] = disk{s.X, s.Y, s.Range}
	}
	return d, nil
}

// NewIndexed is New for one or more sites, and never leaves them to be scanned. That
// pays if there are far more queries than sites.
func NewIndexed(ctx context.Context, sites []geom.Site) (*Diagram, error) {
	ix := &index{swapped: !slices.ContainsFunc(sites, func(s geom.Site) bool { return s.X != sites[0].X })}
	d := &Diagram{index: ix}
	d.disks, ix.id = spatialOrder(sites, ix.swapped)
	k := newKernel(d.disks)
	m, err := triangulate(ctx, k, rand.New(rand.NewPCG(1, uint64(len(sites)))))
	if err != nil {
		return nil, err
	}
	var edges []edge
	if m == nil {
		edges, err = parallelEdges(ctx, k)
	} else {
		ix.cuts, edges, err = dual(ctx, m)
	}
	if err != nil {
		return nil, err
	}
	if ix.chains, err = newChains(ctx, d.disks, edges); err != nil {
		return nil, err
	}
	return d, nil
}

// spatialOrder returns the disks so that neighbours in the list tend to be close,
// with their places in the input.
func spatialOrder(sites []geom.Site, swap bool) ([]disk, []int32) {
	n := len(sites)
	column := func() []float64 { return make([]float64, n) }
	p := kdtree.Points{X: column(), Y: column(), Z: column(), Range: column(), ID: make([]int32, n)}
	for i, s := range sites {
		p.X[i], p.Y[i], p.Range[i], p.ID[i] = s.X, s.Y, s.Range, int32(i)
	}
	if swap {
		p.X, p.Y = p.Y, p.X
	}
	tree, disks := kdtree.Build(p, 1), make([]disk, n)
	for i := range disks {
		disks[i] = disk{tree.X[i], tree.Y[i], tree.Range[i]}
	}
	return disks, tree.ID
}

// Locate returns the index of a disk of least power at p, or −1 if there are no
// disks. It ignores Z.
func (d *Diagram) Locate(p geom.Point) int {
	p = d.inFrame(p)
	if d.index != nil {
		return int(d.index.id[d.search(p)])
	}
	best := -1
	for i, c := range d.disks {
		if best < 0 || !noWorse(d.disks[best], c, p) {
			best = i
		}
	}
	return best
}

// Covering returns the index of a disk that holds p by geom.Linked, or −1 if none
// does. It ignores Z.
func (d *Diagram) Covering(p geom.Point) int {
	p = d.inFrame(p)
	if d.index == nil {
		return slices.IndexFunc(d.disks, func(c disk) bool { return c.holds(p) })
	}
	if i := d.search(p); d.disks[i].holds(p) {
		return int(d.index.id[i])
	}
	return -1
}

// inFrame returns p in the coordinates of d.disks.
func (d *Diagram) inFrame(p geom.Point) geom.Point {
	if d.index != nil && d.index.swapped {
		return geom.Point{X: p.Y, Y: p.X}
	}
	return geom.Point{X: p.X, Y: p.Y}
}

func (d *Diagram) search(p geom.Point) int32 {
	best, _ := d.index.locate(d.disks, p, rowOf(d.index.cuts, d.disks, p.Y))
	return best
}
