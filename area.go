package earshot

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/earshot-graph/earshot/internal/query/area"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A Polygon is rings of x and y, or of longitude and latitude, joined by edges that are straight in those.
// It holds the places that an odd number of its rings enclose.
//
// In an [Area] it is valid by OGC Simple Features: the first ring runs anticlockwise, the others are
// holes and run clockwise, each repeats its first vertex at the end, and longitudes are from −180 to 180.
type Polygon = [][][2]float64

// An AreaGoal says which ground is wanted. The zero value is all that any site covers.
type AreaGoal struct {
	Senders
	// Within, unless nil, leaves only the ground inside these polygons, which may touch or overlap.
	// One across the antimeridian has longitudes beyond 180 or −180.
	Within []Polygon
	// Gaps asks for the part of Within that is not covered.
	Gaps bool
}

// An Area is some ground. Sizes are in square metres on the ellipsoid, or in the square of a plane's unit.
type Area struct {
	Pieces []Piece // largest first
	Size   float64 // of all the pieces
	Within float64 // the size of the goal's polygons together, or 0 without any
}

// A Piece is ground that is all joined, by more than points.
type Piece struct {
	Size     float64
	Polygons []Polygon // one, unless the antimeridian cuts the piece
}

// Area returns the ground that the senders cover: where their ranges meet height 0.
// Each rim is drawn as a polygon of the same area, which strays from it by about 0.1% of its radius at most.
func (g *Graph) Area(ctx context.Context, goal AreaGoal, opts ...Option) (*Area, error) {
	if goal.Gaps && goal.Within == nil {
		return nil, errors.New("gaps need polygons to lie in: give Within, or no Gaps")
	}
	for i, polygon := range goal.Within {
		if err := g.checkPolygon(polygon); err != nil {
			return nil, fmt.Errorf("polygon %d: %w", i, err)
		}
	}
	job := settingsOf(opts).job
	net, _, err := g.sendersOf(ctx, goal.Senders, job)
	if err != nil {
		return nil, err
	}
	pieces, within, err := area.Find(ctx, net, area.Query{Within: goal.Within, Gaps: goal.Gaps, Job: job})
	if err != nil {
		return nil, err
	}
	found := &Area{Pieces: make([]Piece, len(pieces)), Within: within}
	for i, p := range pieces {
		found.Pieces[i] = Piece{p.Area, p.Polygons}
		found.Size += p.Area
	}
	return found, nil
}

func (g *Graph) checkPolygon(polygon Polygon) error {
	const mostLongitude = 720
	for _, ring := range polygon {
		if len(ring) < 3 {
			return fmt.Errorf("a ring has %d vertices: give it at least 3", len(ring))
		}
		for _, v := range ring {
			switch {
			case geom.CheckNumber(v[0]) != nil || geom.CheckNumber(v[1]) != nil:
				return fmt.Errorf("a vertex is at %g, %g: give 0, or numbers of a size from 1e-100 to 1e100", v[0], v[1])
			case g.Geographic() && (math.Abs(v[0]) > mostLongitude || geom.CheckLatitude(v[1]) != nil):
				return fmt.Errorf("a vertex is at %g, %g: give its longitude and then its latitude, in degrees", v[0], v[1])
			}
		}
	}
	return nil
}
