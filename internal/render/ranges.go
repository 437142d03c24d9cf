package render

import (
	"image/color"
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

const (
	shadeOpacity   = 0.13
	contourOpacity = 0.3
	// hidden is the range, in points, below which crowded sites get no shading.
	hidden = 3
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
	half := float64(float64(b.side) / 2)
	return s.proj.ground(s.placeOf(xy{float64(b.x) + half, float64(b.y) + half}), (1+float64((half-0.5)*math.Sqrt2))/s.scale)
}

// A gatherer lists the ranges that may show in one block.
type gatherer struct {
	*shader
	centre geom.Point // of the ball under the block
	radius float64
	floor  uint8 // the lowest class that covers it all
	cells  grid
	grain  float64 // a length of ground too short to see
}

// gather fills the list for a block, and returns the lowest class that covers all of it.
func (s *shader) gather(b block) (floor uint8) {
	g := gatherer{shader: s, floor: LeftOut, cells: s.newGrid(2 * crowded)}
	g.centre, g.radius = s.under(b)
	g.grain = s.pixelOnGround(b) / 2
	if s.source >= 0 && s.showsRange(s.source) {
		position := s.net.Position[s.source]
		g.add(ball{s.groundAt(position), s.net.Range[s.source], 0}, position, 0)
	}
	s.leaves(kdtree.Root, func(v int32) bool {
		node := &s.net.Tree.Nodes[v]
		reach := node.MaxRange + g.radius + s.tallest
		return g.floor > 0 && node.Near2(g.centre) <= reach*reach
	}, g.addLeaf)
	return g.floor
}

func (g *gatherer) addLeaf(leaf int32) {
	tree := g.net.Tree
	lo, hi := tree.Span(leaf)
	slack := 0.0 // the length of ground that the leaf's dots all but hide
	if g.room(leaf) < crowded {
		_, slack = g.proj.ground(g.places[lo], hidden*g.point/g.scale)
	}
	if tree.Nodes[leaf].MaxRange < slack {
		return
	}
	if g.net.HasClients() || g.Sends != nil { // the longest range at a position may not be shaded
		for i := lo; i < hi; i++ {
			for site := range g.net.Members(i) {
				if g.showsRange(site) {
					g.add(ball{g.groundAt(i), g.net.Range[site], g.class(site)}, i, slack)
				}
			}
		}
		return
	}
	classes := g.classes(lo, hi)
	for i := lo; i < hi; i++ {
		g.add(ball{g.groundAt(i), tree.Range[i], classes[i-lo]}, i, slack)
	}
}

func (g *gatherer) add(next ball, position int32, slack float64) {
	if next.class >= g.floor || next.radius <= slack {
		return
	}
	switch distance := next.centre.Sub(g.centre).Norm(); {
	case distance >= next.radius+g.radius:
	case distance+g.radius <= next.radius:
		g.floor = next.class
	case len(g.balls) > 0 && g.hides(&g.balls[len(g.balls)-1], next, distance):
	case slack > 0:
		g.addUnlessAlike(next, g.cells.at(g.pixel(g.places[position], 0)), slack)
	default:
		g.balls = append(g.balls, next)
	}
}

// hides reports whether c, at some distance from the block's centre, adds nothing to b
// there but a rim too thin to see.
func (g *gatherer) hides(b *ball, c ball, distance float64) bool {
	if b.class > c.class {
		return false
	}
	apart := b.centre.Sub(c.centre).Norm()
	if apart+c.radius <= b.radius+g.grain {
		return true
	}
	// Rims of far centres can agree throughout the block. Their directions differ by at
	// most 2·apart/clearance (the Dunkl–Williams inequality).
	toB := b.centre.Sub(g.centre).Norm()
	clearance, ahead := toB+distance-2*g.radius, (c.radius-distance)-(b.radius-toB)
	return clearance > 0 && 2*apart*g.radius <= (g.grain-ahead)*clearance
}

// pixelOnGround returns the length of a pixel at the top or the bottom of a block,
// whichever is less.
func (s *shader) pixelOnGround(b block) float64 {
	_, top := s.proj.ground(s.placeOf(xy{float64(b.x), float64(b.y)}), 1/s.scale)
	_, bottom := s.proj.ground(s.placeOf(xy{float64(b.x), float64(b.y + b.side)}), 1/s.scale)
	return min(top, bottom)
}

// addUnlessAlike leaves out a range that adds little to the last one from its cell.
func (s *shader) addUnlessAlike(next ball, cell *int32, slack float64) {
	if cell != nil && *cell > 0 {
		last := &s.balls[*cell-1]
		if last.class <= next.class && last.radius+float64(slack/2) >= next.radius {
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
		distance2, inner, outer := offset.Dot(offset), next.radius-radius, next.radius+radius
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
	if class == LeftOut {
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
		if inside := (next.radius - next.centre.Sub(centre).Norm()) / pixel; next.class < floor && inside > depth {
			depth, class = inside, next.class
		}
	}
	contour := contourOpacity
	if floor != LeftOut {
		s.canvas.blend(b.x, b.y, s.tint(floor), 0.5-depth)
		contour /= 2
	}
	s.canvas.blend(b.x, b.y, s.tint(class), 0.5+depth)
	s.canvas.blend(b.x, b.y, withOpacity(s.colours[class], contour), 1-math.Abs(depth))
}
