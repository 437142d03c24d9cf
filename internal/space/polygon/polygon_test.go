package polygon

import (
	"math/rand/v2"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
)

func winding(rings []Ring, p Point) (w int32) {
	for _, e := range edgesOf(rings) {
		if e.a.X <= p.X && p.X < e.b.X && turn(e.a, e.b, p) > 0 {
			w += e.weight
		}
	}
	return w
}

func randomRings(rng *rand.Rand, places, step int64) []Ring {
	rings := make([]Ring, 1+rng.IntN(5))
	for i := range rings {
		for range 3 + rng.IntN(6) {
			rings[i] = append(rings[i], Point{(rng.Int64N(places) - places/2) * step, (rng.Int64N(places) - places/2) * step})
		}
	}
	return rings
}

// checkValid tries every pair of edges, and returns the number of holes.
func checkValid(t *testing.T, polygons []Polygon) (holes int) {
	t.Helper()
	edges := edgesOf(Rings(polygons))
	for i, e := range edges {
		for j, f := range edges {
			if _, crosses := e.crossing(&f); i != j && (crosses || e.grazes(f.a) || e.grazes(f.b) || e.a == f.a && e.b == f.b) {
				t.Fatalf("%v meets %v", e, f)
			}
		}
	}
	for _, polygon := range polygons {
		holes += len(polygon) - 1
		for i, ring := range polygon {
			area, seen := 0.0, map[Point]bool{}
			for k, p := range ring {
				area += turn(ring[0], p, ring[(k+1)%len(ring)])
				seen[p] = true
			}
			if len(seen) != len(ring) || (area > 0) != (i == 0) {
				t.Fatalf("ring %d of %v repeats a point, or runs the wrong way", i, polygon)
			}
		}
	}
	return holes
}

func TestFillMatchesWindingNumbers(t *testing.T) {
	rng, holes := rand.New(rand.NewPCG(1, 1)), 0
	rules := []func(int32) bool{Positive, func(w int32) bool { return w%2 != 0 }, func(w int32) bool { return w == 2 }}
	for trial := range 600 {
		// Few places give ties. With a step of 1 rounding moves everything, so only validity is checked.
		places, step := []int64{4, 7, 40}[trial%3], []int64{1, 1e9, 4e12}[trial/3%3]
		rings, inside := randomRings(rng, places, step), rules[rng.IntN(len(rules))]
		polygons, err := Fill(t.Context(), rings, inside)
		if err != nil {
			t.Fatal(err)
		}
		holes += checkValid(t, polygons)
		for sample := 0; sample < 30 && step > 1; sample++ {
			p, holders := Point{rng.Int64N(places*step) - places/2*step, rng.Int64N(places*step) - places/2*step}, int32(0)
			for _, polygon := range polygons {
				w := winding(polygon, p)
				holders += w * w
			}
			if holders > 1 || (holders == 1) != inside(winding(rings, p)) {
				t.Fatalf("%v is in %d polygons of %v", p, holders, rings)
			}
		}
	}
	if holes < 50 {
		t.Errorf("only %d holes were tried", holes)
	}
}

func TestSquaresThatTouchAtCornersStayApart(t *testing.T) {
	const side = 20
	polygons, err := Union(t.Context(), side*side/2, func(i int) []Ring {
		y := int64(i / (side / 2))
		x := int64(i%(side/2))*2 + y%2
		return []Ring{{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}}
	}, parallel.Job{})
	if holes := checkValid(t, polygons); err != nil || holes > 0 || len(polygons) != side*side/2 {
		t.Errorf("%d polygons, %d holes, error %v", len(polygons), holes, err)
	}
}
