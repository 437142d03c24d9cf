package render

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Frame returns the box that holds the demand, the sites and a typical range around them. If
// that is narrower across the antimeridian, its right edge lies beyond 1.
func (s *Scene) Frame() Box {
	frame := s.sitesFrame()
	for box := range s.demand.boxes {
		if frame != noBox && s.proj.wraps() { // take the nearest copy
			turns := math.Round((frame.Left + frame.Right - box.Left - box.Right) / 2)
			box.Left, box.Right = box.Left+turns, box.Right+turns
		}
		frame = frame.union(box)
	}
	switch {
	case frame == noBox:
		return Box{0, 0, 1, 1}
	case frame.Left == frame.Right && frame.Top == frame.Bottom:
		return Box{frame.Left - leastMargin, frame.Top - leastMargin, frame.Right + leastMargin, frame.Bottom + leastMargin}
	case frame.Left < 0 && len(s.demand.points)+len(s.demand.polygons) > 0 && s.proj.wraps():
		frame.Left, frame.Right = frame.Left+1, frame.Right+1
	}
	return frame
}

// leastMargin goes around a lone point.
const leastMargin = 1e-5

func (s *Scene) sitesFrame() Box {
	tree := s.net.Tree
	if tree.Len() == 0 {
		return noBox
	}
	box := s.boxes[kdtree.Root]
	if s.proj.wraps() && box.Right-box.Left > 0.5 {
		box.Left, box.Right = s.narrowestSpan()
	}
	if _, ok := s.proj.(mercator); ok {
		box.Top, box.Bottom = s.betweenPoles(box)
	}
	var ranges []float64
	for i := 0; i < tree.Len(); i += 1 + tree.Len()/1000 {
		ranges = append(ranges, tree.Range[i])
	}
	slices.Sort(ranges)
	margin := ranges[len(ranges)*9/10] / s.groundPerUnit(xy{(box.Left + box.Right) / 2, (box.Top + box.Bottom) / 2})
	if size := max(box.Right-box.Left, box.Bottom-box.Top); size > 0 {
		margin = min(margin, size/2)
	} else if margin == 0 {
		margin = leastMargin
	}
	margin = min(margin, 0.5)
	return Box{box.Left - margin, box.Top - margin, box.Right + margin, box.Bottom + margin}
}

// betweenPoles narrows a box to the sites that are not pressed against the top or the
// bottom of the map, if there are any.
func (s *Scene) betweenPoles(all Box) (top, bottom float64) {
	box := noBox
	for _, at := range s.places {
		if math.Abs(at.y-0.5) < 0.4999 {
			box.include(at)
		}
	}
	if box == noBox {
		box = all
	}
	return box.Top, box.Bottom
}

// narrowestSpan cuts a map that wraps at its widest empty stretch of longitude. Sites
// all around the world keep the usual cut.
func (s *Scene) narrowestSpan() (left, right float64) {
	const bins, leastGap = 720, 1.0 / 8
	spans := slices.Repeat([]Box{noBox}, bins)
	for _, at := range s.places {
		spans[min(int(at.x*bins), bins-1)].include(at)
	}
	spans = slices.DeleteFunc(spans, func(b Box) bool { return b == noBox })
	left, right = spans[0].Left, spans[len(spans)-1].Right
	widest := max(1-(right-left), leastGap)
	for i := 1; i < len(spans); i++ {
		if gap := spans[i].Left - spans[i-1].Right; gap > widest {
			widest, left, right = gap, spans[i].Left, spans[i-1].Right+1
		}
	}
	return left, right
}

// groundPerUnit returns the length on the ground of one unit of the map, going right from a place.
func (s *Scene) groundPerUnit(at xy) float64 {
	if square := s.Square(); square != nil {
		return square.Side
	}
	const step = 1e-6
	a, _ := s.proj.ground(at, 0)
	b, _ := s.proj.ground(xy{at.x + step, at.y}, 0)
	return max(a.Sub(b).Norm()/step, 1)
}
