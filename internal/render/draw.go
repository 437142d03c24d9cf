package render

import (
	"context"
	"image/color"
	"math"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A Style says what to draw.
type Style struct {
	Overlay
	Sites, Ranges bool
	Edges         *Edges // of the same scene; nil for none
}

// A view is a window on the map.
type view struct {
	corner        xy      // the place at the top left
	scale         float64 // pixels for each unit of the map
	width, height int     // in pixels
	point         float64 // pixels for each point
}

// A drawing is one view of a scene in one style.
type drawing struct {
	*Scene
	Style
	view
	ctx      context.Context
	complete bool // draw even what is too small to see
}

// pixel returns where a place on a copy of the map appears.
func (v *view) pixel(at xy, shift float64) xy {
	return xy{(at.x + shift - v.corner.x) * v.scale, (at.y - v.corner.y) * v.scale}
}

// placeOf is the inverse of pixel.
func (v *view) placeOf(p xy) xy { return xy{v.corner.x + p.x/v.scale, v.corner.y + p.y/v.scale} }

// window returns the part of a copy of the map from which marks may spill into view.
func (v *view) window(shift float64) Box {
	margin := float64(spill * v.point)
	a, b := v.placeOf(xy{-margin, -margin}), v.placeOf(xy{float64(v.width) + margin, float64(v.height) + margin})
	return Box{a.x - shift, a.y, b.x - shift, b.y}
}

// spill is the size of the largest mark, in points.
const spill = 12

// drawNetwork draws everything but the shading of ranges.
func (d *drawing) drawNetwork(p pen) {
	if d.Ranges {
		d.drawRims(p)
	}
	if d.Edges != nil {
		d.drawEdges(p)
	}
	if d.Sites {
		d.drawSites(p)
	}
	d.drawMarks(p)
}

// crowded is the room below which dots merge, and hide the details beneath them.
const crowded = 2

// room returns the distance between neighbours in a leaf, in points.
func (d *drawing) room(leaf int32) float64 { return d.spacing(leaf) * d.scale / d.point }

// dotRadius grows slowly with the room that the sites of a leaf have. It is in points.
func (d *drawing) dotRadius(leaf int32) float64 {
	return min(max(float64(0.55*portable.Log2(d.room(leaf)))+0.1, 1.2), 4)
}

type dot struct {
	x, y, radius float32
	class        uint8
	client       bool
}

// hides reports whether a is drawn in place of b where they share a point.
func (a dot) hides(b dot) bool {
	return a.class < b.class || a.class == b.class && b.client && !a.client
}

// hollow is the share of a client's dot that is white.
const hollow = 0.6

func (d *drawing) drawSites(p pen) {
	dots := d.dots()
	for _, background := range []bool{true, false} {
		for _, dot := range dots {
			if (dot.class == LeftOut) != background {
				continue
			}
			at, radius := xy{float64(dot.x), float64(dot.y)}, float64(float64(dot.radius)*d.point)
			if dot.radius > 2.3 {
				p.disc(at, radius+float64(0.8*d.point), color.NRGBA{255, 255, 255, 220})
			}
			p.disc(at, radius, d.colour(dot.class))
			if dot.client {
				p.disc(at, hollow*radius, rgb(0xffffff))
			}
		}
	}
}

// dots returns the sites in view. Of those in one point, the lowest class stays.
func (d *drawing) dots() (dots []dot) {
	cells, source := d.newGrid(1), int32(-1)
	if d.source >= 0 {
		source = d.net.Position[d.source]
	}
	for _, shift := range d.shifts() {
		window := d.window(shift)
		d.leaves(kdtree.Root, func(v int32) bool { return d.boxes[v].meets(&window) }, func(leaf int32) {
			radius := float32(d.dotRadius(leaf))
			if d.Share != nil { // so that sites stand out from the demand
				radius *= 1.25
			}
			lo, hi := d.net.Tree.Span(leaf)
			classes := d.classes(lo, hi)
			for i := lo; i < hi; i++ {
				at := d.pixel(d.places[i], shift)
				cell := cells.at(at)
				if cell == nil {
					continue
				}
				next := dot{float32(at.x), float32(at.y), radius, classes[i-lo], d.net.HasClients() && !d.net.Relays(d.shown[i])}
				if i == source {
					next.class = 0
				}
				if *cell == 0 || d.complete {
					dots = append(dots, next)
					*cell = int32(len(dots))
				} else if next.hides(dots[*cell-1]) {
					dots[*cell-1] = next
				}
			}
		})
	}
	return dots
}

// classes returns the class of the site shown at each position, for the leaf that spans [lo, hi).
// The sites lie all over memory, and in a loop of their own the waits overlap.
func (d *drawing) classes(lo, hi int32) (classes [kdtree.LeafSize]uint8) {
	for i, site := range d.shown[lo:hi] {
		classes[i] = d.class(site)
	}
	return classes
}

// A grid holds a number for each small square of a view and its margin.
type grid struct {
	cells            []int32
	columns, rows    float64
	margin, perPixel float64
}

// newGrid returns a grid of zeros whose squares are so many points wide.
func (v *view) newGrid(side float64) grid {
	g := grid{margin: float64(spill * v.point), perPixel: 1 / (side * v.point)}
	g.columns = math.Ceil((float64(v.width) + float64(2*g.margin)) * g.perPixel)
	g.rows = math.Ceil((float64(v.height) + 2*g.margin) * g.perPixel)
	g.cells = make([]int32, int(g.columns*g.rows))
	return g
}

// at returns the cell of a pixel, or nil outside the grid.
func (g *grid) at(p xy) *int32 {
	x, y := (float64(p.x)+g.margin)*g.perPixel, (float64(p.y)+g.margin)*g.perPixel
	if !(x >= 0 && y >= 0 && x < g.columns && y < g.rows) {
		return nil
	}
	return &g.cells[int(y)*int(g.columns)+int(x)]
}
