package area

import (
	"cmp"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/polygon"
)

func wholeMap() polygon.Ring {
	return polygon.Ring{{X: -halfTurn, Y: -quarterTurn}, {X: halfTurn, Y: -quarterTurn}, {X: halfTurn, Y: quarterTurn}, {X: -halfTurn, Y: quarterTurn}}
}

// wrap moves each part of a ring onto the map, by whole turns.
func (earth) wrap(ring polygon.Ring) (parts []polygon.Ring) {
	west, east := ring[0].X, ring[0].X
	for _, p := range ring {
		west, east = min(west, p.X), max(east, p.X)
	}
	if west >= -halfTurn && east <= halfTurn {
		return []polygon.Ring{ring}
	}
	for middle := int64(-2 * fullTurn); middle <= 2*fullTurn; middle += fullTurn {
		if west < middle+halfTurn && east > middle-halfTurn {
			parts = append(parts, clipped(ring, middle))
		}
	}
	return parts
}

// clipped returns the part of a ring within half a turn of some longitude, which becomes 0.
// Where the ring is beyond that, it follows the side of the map.
func clipped(ring polygon.Ring, middle int64) (part polygon.Ring) {
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		a.X, b.X = a.X-middle, b.X-middle
		if -halfTurn <= a.X && a.X <= halfTurn {
			part = append(part, a)
		}
		sides, west, east := [2]int64{-halfTurn, halfTurn}, a, b
		if b.X < a.X {
			sides, west, east = [2]int64{halfTurn, -halfTurn}, b, a
		}
		for _, x := range sides {
			if west.X < x && x < east.X {
				rise := float64(east.Y-west.Y) * (float64(x-west.X) / float64(east.X-west.X))
				part = append(part, polygon.Point{X: x, Y: west.Y + int64(math.Round(rise))})
			}
		}
	}
	return part
}

// withShortEdges returns a ring with a vertex at longitude 0 in each edge along a parallel that spans
// over 180°. Readers would take such an edge the short way round.
func withShortEdges(ring polygon.Ring) polygon.Ring {
	for i := 0; i < len(ring); i++ {
		a, b := ring[i], ring[(i+1)%len(ring)]
		if a.Y == b.Y && max(a.X-b.X, b.X-a.X) > halfTurn {
			ring = slices.Insert(ring, i+1, polygon.Point{Y: a.Y})
		}
	}
	return ring
}

// pieces groups the polygons that share a stretch of the antimeridian, and shortens their edges.
func (earth) pieces(polygons []polygon.Polygon) (pieces [][]polygon.Polygon) {
	type stretch struct {
		south, north int64
		polygon      int
	}
	var stretches []stretch
	parent := make([]int, len(polygons))
	for i, rings := range polygons {
		parent[i] = i
		for k, a := range rings[0] {
			if b := rings[0][(k+1)%len(rings[0])]; a.X == b.X && (a.X == halfTurn || a.X == -halfTurn) {
				stretches = append(stretches, stretch{min(a.Y, b.Y), max(a.Y, b.Y), i})
			}
		}
	}
	root := func(i int) int {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	slices.SortFunc(stretches, func(s, t stretch) int { return cmp.Compare(s.south, t.south) })
	farthest := stretch{north: -quarterTurn}
	for _, s := range stretches {
		if s.south < farthest.north {
			a, b := root(s.polygon), root(farthest.polygon)
			parent[max(a, b)] = min(a, b)
		}
		if s.north > farthest.north {
			farthest = s
		}
	}
	pieces = make([][]polygon.Polygon, len(polygons))
	for i, rings := range polygons {
		for k, ring := range rings {
			rings[k] = withShortEdges(ring)
		}
		pieces[root(i)] = append(pieces[root(i)], rings)
	}
	return slices.DeleteFunc(pieces, func(parts []polygon.Polygon) bool { return parts == nil })
}
