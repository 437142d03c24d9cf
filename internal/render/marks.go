package render

import (
	"image/color"
	"math"
	"slices"

	"github.com/earshot-graph/earshot"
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

// criticalSites leaves out the source of a search: that it cuts off all is no news.
func (d *drawing) criticalSites() []earshot.CriticalSite {
	if i := slices.IndexFunc(d.Critical, func(c earshot.CriticalSite) bool { return c.Site == int(d.source) }); i >= 0 {
		return slices.Concat(d.Critical[:i], d.Critical[i+1:])
	}
	return d.Critical
}

// drawCritical rings the critical sites, more widely the more they cut off.
func (d *drawing) drawCritical(p pen) {
	sites := d.criticalSites()
	for _, m := range d.marksOf(len(sites), ringsAlways, func(rank int) int { return sites[rank].Site }) {
		share := float64(sites[m.rank].CutOff-1) / float64(max(sites[0].CutOff-1, 4))
		markCritical(p, m.at, smallestRing+float64((largestRing-smallestRing)*math.Sqrt(share)), d.point)
	}
}

func markCritical(p pen, at xy, radius, point float64) {
	width := (0.8 + float64(radius/12)) * point
	radius = float64(radius * point)
	p.disc(at, radius, withOpacity(alarm, 0.14))
	p.ring(at, radius, float64(width)+float64(1.6*point), color.NRGBA{255, 255, 255, 190})
	p.ring(at, radius, width, alarm)
}

func (d *drawing) drawChosen(p pen) {
	for _, m := range d.marksOf(len(d.Chosen), mastsAlways, func(rank int) int { return d.Chosen[rank].Site }) {
		markChosen(p, m.at, d.point)
	}
}

// markChosen draws a mast: a triangle with a white edge.
func markChosen(p pen, at xy, point float64) {
	up := xy{0, -1}
	p.arrowhead(xy{at.x, at.y - float64((mastHeight-1)*point)}, up, (mastHeight+6.5)*point, rgb(0xffffff))
	p.arrowhead(xy{at.x, at.y - float64((mastHeight-5.7)*point)}, up, mastHeight*point, ink)
}
