// Package area finds the ground that sites cover, as polygons.
//
// It drops most of the disks that others cover (needed.go), draws each of the rest on a fine grid
// as a polygon of the same area, and joins those exactly. See docs/internals/queries.md.
package area

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/space/polygon"
)

// Rings are closed paths in the sites' coordinates.
type Rings = [][][2]float64

// A Piece is ground that is all joined. It has several polygons only if the antimeridian cuts it.
type Piece struct {
	Area     float64
	Polygons []Rings
}

// A Query says which ground is wanted.
type Query struct {
	Within []Rings // unless nil, only the places that an odd number of the rings of one of these enclose
	Gaps   bool    // the part of Within that is not covered
	Job    parallel.Job
}

// A disk is a range that meets the ground.
type disk struct {
	site   int32
	centre geom.Point // in the tree's coordinates, or on a plane the point below
	outer  float64    // from centre to the rim
	inner  float64    // the disk's polygon holds all the ground that is as near to centre
	radius float64    // about that of the rim on the ground
}

// A ground is the plane or the Earth, with a grid on it.
type ground interface {
	// bounds returns a cell that holds all disks.
	bounds() cell
	// ball returns a ball that holds a cell, and whether that is wider than high.
	ball(c cell) (centre geom.Point, radius float64, wide bool)
	// draw returns a disk's polygon, whose corners lie in some directions from its centre.
	draw(d disk, o *outline) []polygon.Ring
	// wrap returns what a ring on the grid stands for, within the bounds.
	wrap(ring polygon.Ring) []polygon.Ring
	// area returns that of a ring, which is negative for a hole.
	area(ring polygon.Ring) float64
	// pieces groups the polygons that are joined on the ground.
	pieces(polygons []polygon.Polygon) [][]polygon.Polygon
}

// Find returns the pieces, largest first, and the area of q.Within.
func Find(ctx context.Context, net *network.Network, q Query) (pieces []Piece, within float64, err error) {
	disks := disksOf(net)
	var on ground = earth{net}
	steps := grid(stepsPerDegree)
	if !net.Geographic {
		flat, err := newPlane(disks, q.Within)
		if err != nil {
			return nil, 0, err
		}
		on, steps = flat, flat.grid
	}
	var region []polygon.Polygon
	bounds := on.bounds()
	if q.Within != nil {
		if region, err = regionOf(ctx, on, steps, q); err != nil {
			return nil, 0, err
		}
		bounds = steps.cellAround(region)
	}
	if disks, err = needed(ctx, on, bounds, disks); err != nil {
		return nil, 0, err
	}
	o := outlineFor(len(disks))
	found, err := polygon.Union(ctx, len(disks), func(i int) []polygon.Ring { return on.draw(disks[i], o) }, q.Job)
	if err != nil {
		return nil, 0, err
	}
	if q.Within != nil {
		if found, err = cut(ctx, polygon.Rings(region), polygon.Rings(found), q.Gaps); err != nil {
			return nil, 0, err
		}
		within = areaOf(on, region)
	}
	for _, parts := range on.pieces(found) {
		pieces = append(pieces, Piece{areaOf(on, parts), steps.coordinates(parts)})
	}
	slices.SortStableFunc(pieces, func(p, q Piece) int { return cmp.Compare(q.Area, p.Area) })
	return pieces, within, nil
}

// disksOf returns the disks in the tree's order, which keeps neighbours together.
func disksOf(net *network.Network) []disk {
	const inset = 0.004 // of the squared radius: several times what a polygon's edges cut off
	disks := make([]disk, 0, net.Tree.Len())
	for i, site := range net.Tree.ID {
		s := net.Site(site)
		radius2 := float64((s.Range - s.Z) * (s.Range + s.Z))
		if radius2 <= 0 {
			continue
		}
		d := disk{site: site, centre: net.Tree.At(int32(i)), outer: s.Range, radius: math.Sqrt(radius2)}
		if !net.Geographic {
			d.centre.Z, d.outer = 0, d.radius
		}
		d.inner = math.Sqrt(float64(d.outer*d.outer) - float64(inset*radius2))
		disks = append(disks, d)
	}
	return disks
}

// An outline is a regular polygon with the area of the unit disk. Its edges, not its corners,
// face along the axes, so that disks that only touch in a square lattice stay apart.
type outline struct {
	directions [][2]float64
	radius     float64
}

// outlineFor returns a finer outline for fewer disks.
func outlineFor(disks int) *outline {
	const most, least, mostInAll = 256, 64, 1_000_000
	corners := most
	for corners > least && disks > mostInAll/corners {
		corners /= 2
	}
	angle := 2 * math.Pi / float64(corners)
	o := &outline{radius: math.Sqrt(angle / portable.Sin(angle))}
	for i := range corners {
		sin, cos := portable.Sincos(float64(angle * (float64(i) + 0.5)))
		o.directions = append(o.directions, [2]float64{cos, sin})
	}
	return o
}

// regionOf joins the polygons of q.Within.
func regionOf(ctx context.Context, on ground, steps grid, q Query) ([]polygon.Polygon, error) {
	var starts kdtree.Points
	for i, rings := range q.Within {
		if len(rings) > 0 {
			starts.Append(geom.Point{X: rings[0][0][0], Y: rings[0][0][1]}, 0, int32(i))
		}
	}
	order := kdtree.Build(starts, q.Job.Threads).ID
	region, err := polygon.Union(ctx, len(order), func(i int) []polygon.Ring {
		var given, placed []polygon.Ring
		for _, ring := range q.Within[order[i]] {
			given = append(given, steps.ring(ring))
		}
		filled, _ := polygon.Fill(ctx, given, func(winding int32) bool { return winding%2 != 0 }) // Union reports ctx's error
		for _, ring := range polygon.Rings(filled) {
			placed = append(placed, on.wrap(ring)...)
		}
		return placed
	}, parallel.Job{Threads: q.Job.Threads})
	if err == nil && len(region) == 0 {
		err = errors.New("there is no area to look within: give at least one polygon")
	}
	return region, err
}

// cut returns the part of a region that is covered, or else its gaps. It may change covered.
func cut(ctx context.Context, region, covered []polygon.Ring, gaps bool) ([]polygon.Polygon, error) {
	inside := func(winding int32) bool { return winding == 2 }
	if gaps {
		inside = polygon.Positive
		for _, ring := range covered {
			slices.Reverse(ring)
		}
	}
	return polygon.Fill(ctx, slices.Concat(region, covered), inside)
}

func areaOf(on ground, polygons []polygon.Polygon) (total float64) {
	for _, ring := range polygon.Rings(polygons) {
		total += on.area(ring)
	}
	return max(total, 0)
}
