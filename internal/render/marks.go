package render

import (
	"image/color"
	"math"
	"slices"
)

const (
	// These are in points.
	smallestRing, largestRing = 6.0, 20.0
	mastHeight                = 17.0
	markCell                  = 32 // divides a tile, so that neighbouring tiles keep the same marks

	// So many of each kind of mark are always drawn.
	ringsAlways, mastsAlways = 200, 1000
)

var alarm = rgb(0xc2103f)

// A mark is one of a list of sites, as it appears in a view.
type mark struct {
	rank int
	at   xy
}

// marksOf returns those of n sites that get a mark in this view, the first last. Beyond
// those that always do, a site gets one only if no earlier one lies in its cell.
func (d *drawing) marksOf(n, always int, site func(rank int) int) (marks []mark) {
	cell := float64(markCell * d.point)
	taken := map[xy]bool{}
	for rank := range n {
		place := d.places[d.net.Position[site(rank)]]
		for _, shift := range d.shifts() {
			at := d.pixel(place, shift)
			if at.x < -cell || at.y < -cell || at.x >= float64(d.width)+cell || at.y >= float64(d.height)+cell {
				continue
			}
			if key := (xy{math.Floor(at.x / cell), math.Floor(at.y / cell)}); !taken[key] || rank < always || d.complete {
				taken[key], marks = true, append(marks, mark{rank, at})
			}
		}
	}
	slices.Reverse(marks)
	return marks
}

// fixedMarks are those that have one size.
var fixedMarks = map[Symbol]func(p pen, at xy, point float64){Mast: drawMast, Plus: drawPlus}

func (d *drawing) drawMarks(p pen) {
	for _, list := range d.Marks {
		if draw := fixedMarks[list.Symbol]; draw != nil {
			for _, m := range d.marksOf(list.Len, mastsAlways, list.Site) {
				draw(p, m.at, d.point)
			}
			continue
		}
		for _, m := range d.marksOf(list.Len, ringsAlways, list.Site) {
			drawRing(p, m.at, smallestRing+float64((largestRing-smallestRing)*math.Sqrt(list.Size(m.rank))), d.point)
		}
	}
}

func drawRing(p pen, at xy, radius, point float64) {
	width := (0.8 + float64(radius/12)) * point
	radius = float64(radius * point)
	p.disc(at, radius, withOpacity(alarm, 0.14))
	p.ring(at, radius, float64(width)+float64(1.6*point), color.NRGBA{255, 255, 255, 190})
	p.ring(at, radius, width, alarm)
}

// drawMast draws a triangle with a white edge.
func drawMast(p pen, at xy, point float64) {
	up := xy{0, -1}
	p.arrowhead(xy{at.x, at.y - float64((mastHeight-1)*point)}, up, (mastHeight+6.5)*point, rgb(0xffffff))
	p.arrowhead(xy{at.x, at.y - float64((mastHeight-5.7)*point)}, up, mastHeight*point, ink)
}

// drawPlus draws a new site as the page does.
func drawPlus(p pen, at xy, point float64) {
	white, arm := rgb(0xffffff), float64(4.5*point)
	p.disc(at, 10.5*point, white)
	p.disc(at, 8.5*point, rgb(0x3a2a9a))
	p.line(xy{at.x - arm, at.y}, xy{at.x + arm, at.y}, 2*point, white)
	p.line(xy{at.x, at.y - arm}, xy{at.x, at.y + arm}, 2*point, white)
}
