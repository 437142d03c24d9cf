package render

import (
	"image/color"
	"iter"
	"math"

	"github.com/earshot-graph/earshot"
)

// A Demand is the places that the sites should cover, in rows.
type Demand struct {
	Points []earshot.Point
	// Rings, unless nil, yields the closed rings of a row. One that has none is a point.
	Rings func(row int) iter.Seq[[][2]float64]
}

// vertices yields each row's point, and the corners of its rings. The demand may be nil.
func (d *Demand) vertices(yield func(x, y float64) bool) {
	if d == nil {
		return
	}
	for row, point := range d.Points {
		if !yield(point.X, point.Y) {
			return
		}
		for ring := range d.rings(row) {
			for _, v := range ring {
				if !yield(v[0], v[1]) {
					return
				}
			}
		}
	}
}

func (d *Demand) rings(row int) iter.Seq[[][2]float64] {
	if d.Rings == nil {
		return func(func([][2]float64) bool) {}
	}
	return d.Rings(row)
}

// A demandMap is a demand laid on a map.
type demandMap struct {
	points   []demandPoint
	polygons []demandPolygon
	spacing  float64 // about how far apart the points are
}

type demandPoint struct {
	row int
	at  xy
}

type demandPolygon struct {
	row   int
	box   Box
	rings [][]xy
}

// layDemand leaves the scene's demand empty if d is nil.
func (s *Scene) layDemand(d *Demand) {
	if d == nil {
		return
	}
	m, spread := &s.demand, noBox
	for row, point := range d.Points {
		polygon := demandPolygon{row: row, box: noBox}
		for ring := range d.rings(row) {
			polygon.rings = append(polygon.rings, s.placeRing(ring, &polygon.box))
		}
		if polygon.rings != nil {
			m.polygons = append(m.polygons, polygon)
			continue
		}
		at := s.place(point.X, point.Y)
		m.points = append(m.points, demandPoint{row, at})
		spread.include(beside(m.points[0].at, at, s.proj.wraps()))
	}
	if m.spacing = math.Inf(1); len(m.points) > 1 {
		m.spacing = max(spread.Right-spread.Left, spread.Bottom-spread.Top) / math.Sqrt(float64(len(m.points)))
	}
}

// placeRing also widens a box. On the Earth an edge is straight in degrees, so a long one bends on the map.
func (s *Scene) placeRing(ring [][2]float64, box *Box) []xy {
	places := make([]xy, 0, len(ring))
	for i, to := range ring {
		from, steps := ring[max(i-1, 0)], 1.0
		if s.net.Geographic {
			steps += math.Floor(max(math.Abs(to[0]-from[0]), math.Abs(to[1]-from[1])))
		}
		for left := steps - 1; left >= 0; left-- {
			at := s.proj.place(to[0]+(from[0]-to[0])*left/steps, to[1]+(from[1]-to[1])*left/steps)
			places = append(places, at)
			box.include(at)
		}
	}
	return places
}

// boxes yields the box of each row.
func (m *demandMap) boxes(yield func(Box) bool) {
	for _, p := range m.points {
		if !yield(Box{p.at.x, p.at.y, p.at.x, p.at.y}) {
			return
		}
	}
	for _, p := range m.polygons {
		if !yield(p.box) {
			return
		}
	}
}

// Weightless stands for the share of a row that counts for nothing.
const Weightless = -1

var (
	// shareRamp runs from not covered to covered, through a pale colour that is neither.
	shareRamp  = []color.NRGBA{rgb(0xe8590c), rgb(0xf7d774), rgb(0x4aa3df)}
	weightless = rgb(0xd5d7db)
)

const (
	demandOpacity = 0.68
	// These are in points.
	smallestSquare, largestSquare = 2.0, 7.0
	smallestOutlined              = 8
)

func shareColour(share float64) color.NRGBA {
	if share == Weightless {
		return withOpacity(weightless, demandOpacity)
	}
	return withOpacity(alongRamp(shareRamp, share), demandOpacity)
}

// drawDemand draws the demand, if the style shows it. It hides the shading of ranges, which would muddy its colours.
func (d *drawing) drawDemand(p pen) {
	if d.Share != nil {
		d.drawDemandPolygons(p)
		d.drawDemandPoints(p)
	}
}

// square is at least a pixel wide.
func square(centre xy, side float64) [][]xy {
	half := float64(max(side, 1) / 2)
	x, y := float64(centre.x), float64(centre.y)
	left, top, right, bottom := x-half, y-half, x+half, y+half
	return [][]xy{{{left, top}, {right, top}, {right, bottom}, {left, bottom}, {left, top}}}
}

// drawDemandPolygons draws as a small square a polygon that could fall between the pixels.
func (d *drawing) drawDemandPolygons(p pen) {
	var outlined [][]xy
	for _, shift := range d.shifts() {
		window := d.window(shift)
		for _, polygon := range d.demand.polygons {
			box := polygon.box
			if !box.meets(&window) || d.ctx.Err() != nil {
				continue
			}
			size := max(box.Right-box.Left, box.Bottom-box.Top) * d.scale / d.point
			rings := square(d.pixel(xy{box.Left, box.Top}, shift), smallestSquare*d.point)
			if size >= smallestSquare {
				rings = d.pixelRings(polygon.rings, shift)
			}
			p.fill(rings, shareColour(d.Share(polygon.row)))
			if size >= smallestOutlined {
				outlined = append(outlined, rings...)
			}
		}
	}
	for _, ring := range outlined {
		p.outline(ring, 0.7*d.point, color.NRGBA{255, 255, 255, 190})
	}
}

// pixelRings leaves out the corners that lie within a pixel of the one before.
func (d *drawing) pixelRings(rings [][]xy, shift float64) (all [][]xy) {
	for _, ring := range rings {
		kept := []xy{d.pixel(ring[0], shift)}
		for _, place := range ring[1:] {
			at, last := d.pixel(place, shift), kept[len(kept)-1]
			if math.Abs(float64(at.x)-last.x)+math.Abs(float64(at.y)-last.y) >= 1 {
				kept = append(kept, at)
			}
		}
		all = append(all, append(kept, kept[0]))
	}
	return all
}

// drawDemandPoints draws one square for the points in each small cell, coloured by their mean share.
func (d *drawing) drawDemandPoints(p pen) {
	type heap struct {
		at           xy
		shares, rows float64 // of those that count
	}
	var heaps []heap
	cells := d.newGrid(smallestSquare)
	for _, shift := range d.shifts() {
		window := d.window(shift)
		for _, point := range d.demand.points {
			if !window.meets(&Box{point.at.x, point.at.y, point.at.x, point.at.y}) {
				continue
			}
			at := d.pixel(point.at, shift)
			cell := cells.at(at)
			if cell == nil {
				continue
			}
			if *cell == 0 {
				heaps = append(heaps, heap{at: at})
				*cell = int32(len(heaps))
			}
			if share := d.Share(point.row); share != Weightless {
				heaps[*cell-1].shares += share
				heaps[*cell-1].rows++
			}
		}
	}
	side := min(max(d.demand.spacing*d.scale/d.point/3, smallestSquare), largestSquare)
	for _, h := range heaps {
		if h.rows == 0 {
			p.fill(square(h.at, side*d.point), shareColour(Weightless))
		}
	}
	for _, h := range heaps {
		if h.rows > 0 {
			p.fill(square(h.at, side*d.point), shareColour(h.shares/h.rows))
		}
	}
}
