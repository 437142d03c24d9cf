package worker

import (
	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
)

// area takes and gives polygons as their vertices, the number in each ring, and the number of rings in each polygon.
func (c *call) area() error {
	q := ask.Area{Senders: c.senders(), Gaps: c.flag("gaps")}
	if c.has("rings") {
		q.Within = c.polygons()
	}
	found, err := q.Ask(c.ctx, c.g)
	if err != nil {
		return err
	}
	var sizes, vertices []float64
	var parts, rings, lengths []int32
	for _, piece := range found.Pieces {
		sizes, parts = append(sizes, piece.Size), append(parts, int32(len(piece.Polygons)))
		for _, polygon := range piece.Polygons {
			rings = append(rings, int32(len(polygon)))
			for _, ring := range polygon {
				lengths = append(lengths, int32(len(ring)))
				for _, v := range ring {
					vertices = append(vertices, v[0], v[1])
				}
			}
		}
	}
	put(c.out, "areas", sizes...)
	put(c.out, "polygons", parts...)
	put(c.out, "rings", rings...)
	put(c.out, "lengths", lengths...)
	put(c.out, "vertices", vertices...)
	return c.putSummary(found.Summary)
}

func (c *call) polygons() []earshot.Polygon {
	vertices, lengths := list[float64](c.message, "vertices"), list[int32](c.message, "lengths")
	polygons := []earshot.Polygon{}
	for _, rings := range list[int32](c.message, "rings") {
		polygon := make(earshot.Polygon, rings)
		for i := range polygon {
			for range lengths[i] {
				polygon[i], vertices = append(polygon[i], [2]float64(vertices)), vertices[2:]
			}
		}
		polygons, lengths = append(polygons, polygon), lengths[rings:]
	}
	return polygons
}
