package render

import (
	"image/color"
	"math"

	"github.com/earshot-graph/earshot/internal/geom"
	"github.com/earshot-graph/earshot/internal/kdtree"
)

const (
	shadeOpacity   = 0.13
	contourOpacity = 0.3
	// mostRims is the number of sites up to which each range also gets its own outline.
	mostRims = 400
)

// A ball is one site's range.
type ball struct {
	centre geom.Point
	radius float64
	class  uint8
}

// A block is a square of pixels whose side is a power of two.
type block struct{ x, y, side int }

// shadeRanges tints each pixel by the lowest class that covers it, and outlines each
// class. It quarters the view, passing down only the ranges whose rims cross a block
// and are not hidden there, so ranges that overlap deeply cost little. The test is
// made on the ground, so it suits any projection.
func (d *drawing) shadeRanges(cv canvas) {
	for y := 0; y < d.height; y += largestBlock {
		for x := 0; x < d.width; x += largestBlock {
			b := block{x, y, largestBlock}
			for b.side/2 >= max(d.width, d.height) {
				b.side /= 2
			}
			s := shader{drawing: d, canvas: cv}
			s.shade(b, 0, s.gather(b))
		}
	}
}

const largestBlock = 512

type shader struct {
	*drawing
	canvas canvas
	balls  []ball // a stack of lists, one for each level of blocks
}

// under returns a ball that holds the ground under a block, and half a pixel more.
func (s *shader) under(b block) (geom.Point, float64) {
	half := float64(b.side) / 2
	return s.proj.ground(s.placeOf(xy{float64(b.x) + half, float64(b.y) + half}), (1+(half-0.5)*math.Sqrt2)/s.scale)
}

// gather lists the ranges that may show in a block, and returns the lowest class that
// covers all of it.
func (s *shader) gather(b block) (floor uint8) {
	floor = leftOut
	tree, cells := s.net.Tree, s.newGrid(2*crowded)
	centre, radius := s.under(b)
	s.leaves(kdtree.Root, func(v int32) bool {
		reach := tree.Nodes[v].MaxRange + radius + s.tallest
		return floor > 0 && tree.Nodes[v].Near2(centre) <= reach*reach
	}, func(leaf int32) {
		lo, hi := tree.Span(leaf)
		thin, slack := s.room(leaf) < crowded, 0.0
		if thin {
			_, slack = s.proj.ground(s.places[lo], crowded*s.point/s.scale)
		}
		for i := lo; i < hi; i++ {
			at := s.groundAt(i)
			distance := norm(at.Sub(centre))
			if distance >= tree.Range[i]+radius || tree.Range[i] < slack/2 {
				continue
			}
			for site := range s.net.Members(i) {
				next := ball{at, tree.Range[i], s.class(site)}
				if site != tree.ID[i] {
					next.radius = s.net.Range[site]
				}
				switch {
				case next.class >= floor || next.radius == 0:
				case distance+radius <= next.radius:
					floor = next.class
				case thin:
					s.addUnlessAlike(next, cells.at(s.pixel(s.places[i], 0)), slack)
				default:
					s.balls = append(s.balls, next)
				}
			}
		}
	})
	return floor
}

// addUnlessAlike leaves out a range that adds under slack to the last one from its cell.
func (s *shader) addUnlessAlike(next ball, cell *int32, slack float64) {
	if cell != nil && *cell > 0 {
		last := &s.balls[*cell-1]
		if last.class <= next.class && last.radius+slack >= next.radius {
			return
		}
		if next.class <= last.class && next.radius >= last.radius {
			*last = next
			return
		}
	}
	if s.balls = append(s.balls, next); cell != nil {
		*cell = int32(len(s.balls))
	}
}

// groundAt returns the point on the ground below a position.
func (s *Scene) groundAt(position int32) geom.Point {
	if s.tallest == 0 {
		return s.net.Tree.At(position)
	}
	at := s.net.Site(s.net.Tree.ID[position]).Point()
	if at.Z = 0; s.net.Geographic {
		return geom.FromGeographic(at)
	}
	return at
}

func norm(p geom.Point) float64 { return math.Sqrt(p.X*p.X + p.Y*p.Y + p.Z*p.Z) }

// shade draws a block, given the ranges from first on and a class that covers all of it.
func (s *shader) shade(b block, first int, floor uint8) {
	if b.x >= s.width || b.y >= s.height {
		return
	}
	end := len(s.balls)
	centre, radius := s.under(b)
	for i := first; i < end && floor > 0; i++ {
		next := &s.balls[i]
		if next.class >= floor {
			continue
		}
		offset := next.centre.Sub(centre)
		distance2, inner, outer := offset.X*offset.X+offset.Y*offset.Y+offset.Z*offset.Z, next.radius-radius, next.radius+radius
		if inner > 0 && distance2 <= inner*inner {
			floor = next.class
		} else if distance2 < outer*outer {
			s.balls = append(s.balls, *next)
		}
	}
	showing := false
	for i := end; i < len(s.balls) && !showing; i++ {
		showing = s.balls[i].class < floor
	}
	switch half := b.side / 2; {
	case !showing:
		s.fill(b, floor)
	case b.side == 1:
		s.shadeRim(b, s.balls[end:], floor, centre, radius)
	case b.side < 32 || s.ctx.Err() == nil:
		for _, quarter := range [...]block{{b.x, b.y, half}, {b.x + half, b.y, half}, {b.x, b.y + half, half}, {b.x + half, b.y + half, half}} {
			s.shade(quarter, end, floor)
		}
	}
	s.balls = s.balls[:end]
}

func (s *shader) tint(class uint8) color.NRGBA { return withOpacity(s.colours[class], shadeOpacity) }

func (s *shader) fill(b block, class uint8) {
	if class == leftOut {
		return
	}
	tint := s.tint(class)
	for y := b.y; y < min(b.y+b.side, s.height); y++ {
		for x := b.x; x < min(b.x+b.side, s.width); x++ {
			s.canvas.blend(x, y, tint, 1)
		}
	}
}

// shadeRim draws a pixel that rims cross, by the range in which it lies deepest.
func (s *shader) shadeRim(b block, balls []ball, floor uint8, centre geom.Point, pixel float64) {
	depth, class := math.Inf(-1), floor
	for _, next := range balls {
		if inside := (next.radius - norm(next.centre.Sub(centre))) / pixel; next.class < floor && inside > depth {
			depth, class = inside, next.class
		}
	}
	contour := contourOpacity
	if floor != leftOut {
		s.canvas.blend(b.x, b.y, s.tint(floor), 0.5-depth)
		contour /= 2
	}
	s.canvas.blend(b.x, b.y, s.tint(class), 0.5+depth)
	s.canvas.blend(b.x, b.y, withOpacity(s.colours[class], contour), 1-math.Abs(depth))
}

// drawRims outlines each range, if there are few enough to tell apart.
func (d *drawing) drawRims(p pen) {
	if d.net.Len() > mostRims {
		return
	}
	for site := range int32(d.net.Len()) {
		if class := d.class(site); class != leftOut {
			d.outlines(site, func(points []xy) {
				// A rim of straight pieces would part from the shading of a huge range.
				for i, b := range points {
					if a := points[(i+1)%len(points)]; math.Hypot(a.x-b.x, a.y-b.y) < 60*d.point {
						p.line(a, b, 0.8*d.point, withOpacity(d.colours[class], 0.2))
					}
				}
			})
		}
	}
}

// outlines yields a site's range as a polygon of pixels, for each copy that is in view.
func (d *drawing) outlines(site int32, yield func([]xy)) {
	s := d.net.Site(site)
	if s.Range == 0 {
		return
	}
	var places []xy
	if d.net.Geographic {
		places = rim(math.Remainder(s.X, 360), s.Y, s.Range)
	} else {
		for turn := 0.0; turn < 360; turn += 4 {
			places = append(places, xy{s.X + s.Range*math.Cos(turn*degree), s.Y + s.Range*math.Sin(turn*degree)})
		}
	}
	box := noBox
	for i, at := range places {
		places[i] = d.proj.place(at.x, at.y)
		box.include(places[i])
	}
	for _, shift := range d.shifts() {
		if window := d.window(shift); box.meets(&window) {
			points := make([]xy, len(places))
			for i, at := range places {
				points[i] = d.pixel(at, shift)
			}
			yield(points)
		}
	}
}
