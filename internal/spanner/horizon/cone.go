package horizon

import "github.com/earshot-graph/earshot/internal/space/geom"

// A Cone is a shadow, made smaller by a margin so that all its points are surely in the
// shadow. With the target q as the origin, it holds the offsets p with
//
//	p·Dir − Start ≥ Slope·|p|.
//
// Without the margin, that is |pr| + |rq|/t ≤ |pq| squared, for a site r with Dir = r/|r|,
// Slope = 1/t and Start = |r|(1 − 1/t²)/2. It keeps its digits however much nearer r is than p.
//
//	                  . ' : : : :
//	             . ' : : : : : : :      The tip is rounded, and lies between q and r.
//	q          ( : : r : : : p : :      Far away, the sides are at an angle of
//	             ' . : : : : : : :      acos(Slope) to Dir: 60° at t = 2.
//	                  ' . : : : :
//
// A cone is convex, and holds every longer multiple of each of its points.
type Cone struct {
	Dir          geom.Point // of unit length
	Start, Slope float64
}
