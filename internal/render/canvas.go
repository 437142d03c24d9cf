package render

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/memory"
)

// A pen draws smooth shapes, in pixels.
type pen interface {
	line(a, b xy, width float64, c color.NRGBA)
	// hairline draws a line of which any number add up to no more than a light veil.
	hairline(a, b xy, width float64, c color.NRGBA)
	disc(centre xy, radius float64, c color.NRGBA)
	ring(centre xy, radius, width float64, c color.NRGBA)
	// arrowhead draws a triangle of some length that points along a unit vector.
	arrowhead(tip, along xy, length float64, c color.NRGBA)
	// fill colours what lies within an odd number of closed rings. It replaces what is there.
	fill(rings [][]xy, c color.NRGBA)
	outline(ring []xy, width float64, c color.NRGBA)
}

// arrowSlope is half the width of an arrowhead, for each unit of its length.
const arrowSlope = 0.38

// A canvas is a pen on pixels. A pixel takes as much colour as its centre's distance
// from the shape suggests.
type canvas struct{ *image.RGBA }

func newCanvas(width, height int) canvas {
	memory.Claim(4 * int64(width) * int64(height))
	return canvas{image.NewRGBA(image.Rect(0, 0, width, height))}
}

// blend lays a share of c over a pixel. Shares beyond 0 and 1 count as those.
func (cv canvas) blend(x, y int, c color.NRGBA, share float64) {
	if share <= 0 {
		return
	}
	alpha := uint32(c.A) + uint32(c.A>>7) // out of 256
	if share < 1 {
		alpha = uint32(share * float64(alpha))
	}
	p := (*[4]uint8)(cv.Pix[y*cv.Stride+4*x:])
	// Two channels at a time, 16 bits apart.
	redBlue := (uint32(c.R)|uint32(c.B)<<16)*alpha + (uint32(p[0])|uint32(p[2])<<16)*(256-alpha) + 0x800080
	greenAlpha := (uint32(c.G)|255<<16)*alpha + (uint32(p[1])|uint32(p[3])<<16)*(256-alpha) + 0x800080
	*p = [4]uint8{uint8(redBlue >> 8), uint8(greenAlpha >> 8), uint8(redBlue >> 24), uint8(greenAlpha >> 24)}
}

// pixels returns the pixels [first, end) out of n whose centres lie between lo and hi.
func pixels(lo, hi float64, n int) (first, end int) {
	if !(hi > 0 && lo < float64(n)) {
		return 0, 0
	}
	if end = n; hi < float64(n) {
		end = int(hi + 0.5)
	}
	if lo > 0 {
		first = int(lo + 0.5)
	}
	return first, end
}

func (cv canvas) disc(centre xy, radius float64, c color.NRGBA) {
	reach := radius + 0.5
	left, right := pixels(centre.x-reach, centre.x+reach, cv.Rect.Dx())
	for y, bottom := pixels(centre.y-reach, centre.y+reach, cv.Rect.Dy()); y < bottom; y++ {
		dy := float64(y) + 0.5 - centre.y
		for x := left; x < right; x++ {
			dx := float64(x) + 0.5 - centre.x
			cv.blend(x, y, c, reach-math.Sqrt(float64(dx*dx)+float64(dy*dy)))
		}
	}
}

func (cv canvas) ring(centre xy, radius, width float64, c color.NRGBA) {
	half := float64(width/2) + 0.5
	left, right := pixels(centre.x-radius-half, centre.x+radius+half, cv.Rect.Dx())
	for y, bottom := pixels(centre.y-radius-half, centre.y+radius+half, cv.Rect.Dy()); y < bottom; y++ {
		dy := float64(y) + 0.5 - centre.y
		for x := left; x < right; x++ {
			dx := float64(x) + 0.5 - centre.x
			cv.blend(x, y, c, half-math.Abs(math.Sqrt(float64(dx*dx)+float64(dy*dy))-radius))
		}
	}
}

func (cv canvas) line(a, b xy, width float64, c color.NRGBA)     { cv.stroke(a, b, width, c, 255) }
func (cv canvas) hairline(a, b xy, width float64, c color.NRGBA) { cv.stroke(a, b, width, c, 56) }

// stroke leaves alone the pixels whose opacity is above a ceiling.
func (cv canvas) stroke(a, b xy, width float64, c color.NRGBA, ceiling uint8) {
	columns, rows := cv.Rect.Dx(), cv.Rect.Dy()
	steep := math.Abs(b.y-a.y) > math.Abs(b.x-a.x)
	if steep {
		a, b, columns, rows = xy{a.y, a.x}, xy{b.y, b.x}, rows, columns
	}
	if a.x > b.x {
		a, b = b, a
	}
	slope := (b.y - a.y) / (b.x - a.x)
	secant := math.Sqrt(1 + float64(slope*slope))
	reach, cos := float64(width/2)+0.5, 1/secant
	left, right := a.x, b.x
	if slope != 0 { // keep to the columns in which the line is in view
		enter, exit := a.x+(float64(-2*reach)-a.y)/slope, a.x+(float64(rows)+float64(2*reach)-a.y)/slope
		left, right = max(left, min(enter, exit)), min(right, max(enter, exit))
	}
	for x, end := pixels(left, right, columns); x < end; x++ {
		middle := a.y + float64(slope*(float64(x)+0.5-a.x))
		for y, bottom := pixels(middle-float64(reach*secant), middle+float64(reach*secant), rows); y < bottom; y++ {
			column, row := x, y
			if steep {
				column, row = y, x
			}
			if cv.Pix[row*cv.Stride+4*column+3] <= ceiling {
				cv.blend(column, row, c, reach-float64(math.Abs(float64(y)+0.5-middle)*cos))
			}
		}
	}
}

func (cv canvas) arrowhead(tip, along xy, length float64, c color.NRGBA) {
	middle, reach := xy{tip.x - float64(along.x*length/2), tip.y - float64(along.y*length/2)}, float64(0.65*length)+1
	left, right := pixels(middle.x-reach, middle.x+reach, cv.Rect.Dx())
	for y, bottom := pixels(middle.y-reach, middle.y+reach, cv.Rect.Dy()); y < bottom; y++ {
		for x := left; x < right; x++ {
			dx, dy := tip.x-float64(x)-0.5, tip.y-float64(y)-0.5
			back, aside := float64(dx*along.x)+float64(dy*along.y), math.Abs(float64(dx*along.y)-float64(dy*along.x))
			cv.blend(x, y, c, 0.5+min(length-back, float64(back*arrowSlope)-aside))
		}
	}
}

// fill replaces the pixels whose centres are inside, so that neighbours meet without a seam.
func (cv canvas) fill(rings [][]xy, c color.NRGBA) {
	width, height := cv.Rect.Dx(), cv.Rect.Dy()
	crossings := make([]int, 0, 64) // where edges cross the rows, as offsets in Pix
	for _, ring := range rings {
		for i, b := range ring[1:] {
			a := ring[i]
			if a.y > b.y {
				a, b = b, a
			}
			for y, end := pixels(a.y, b.y, height); y < end; y++ {
				x := a.x + (b.x-a.x)*(float64(y)+0.5-a.y)/(b.y-a.y)
				crossings = append(crossings, y*cv.Stride+4*int(min(max(x+0.5, 0), float64(width))))
			}
		}
	}
	slices.Sort(crossings)
	r, g, b, a := c.RGBA()
	pixel := [4]uint8{uint8(r >> 8), uint8(g >> 8), uint8(b >> 8), uint8(a >> 8)}
	for span := range slices.Chunk(crossings, 2) {
		for at := span[0]; at < span[1]; at += 4 {
			*(*[4]uint8)(cv.Pix[at:]) = pixel
		}
	}
}

func (cv canvas) outline(ring []xy, width float64, c color.NRGBA) {
	for i, to := range ring[1:] {
		if to != ring[i] {
			cv.line(ring[i], to, width, c)
		}
	}
}
