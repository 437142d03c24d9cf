package earshot_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/earshot-graph/earshot"
)

// areaHolds counts the edges that pass below a point.
func areaHolds(a *earshot.Area, p earshot.Point) (inside bool) {
	for _, piece := range a.Pieces {
		for _, polygon := range piece.Polygons {
			for _, ring := range polygon {
				for i, v := range ring[1:] {
					if u := ring[i]; (u[0] <= p.X) != (v[0] <= p.X) && u[1]+(p.X-u[0])/(v[0]-u[0])*(v[1]-u[1]) < p.Y {
						inside = !inside
					}
				}
			}
		}
	}
	return inside
}

func TestAreaHoldsWhatIsCovered(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 3))
	for _, c := range []struct {
		name                        string
		sites                       int
		x, y, width, height, radius float64
	}{
		{"plane", 40, 0, 0, 1, 1, 0.1},
		{"plane", 3000, 1e6, -1e6, 1, 1, 0.1},
		{"plane", 20, 0, 0, 1e-90, 1e-90, 1e-91},
		{"plane", 20, 0, 0, 1e90, 1e90, 1e89},
		{"antimeridian", 60, 179, 60, 2, 1, 1e4},
		{"north pole", 30, -180, 89.9999, 360, 0.0001, 4},
		{"south pole", 30, 0, -90, 360, 20, 8e5},
		{"globe", 8, -180, -90, 360, 180, 5e6},
		{"both poles", 1, 170, -5, 20, 10, 1.2e7},
	} {
		place := func() (x, y float64) { return c.x + c.width*rng.Float64(), c.y + c.height*rng.Float64() }
		sites := make([]earshot.Site, c.sites)
		for i := range sites {
			sites[i].X, sites[i].Y = place()
			sites[i].Range = c.radius
			if i > 0 {
				sites[i].Range, sites[i].Z = c.radius*rng.Float64(), c.radius*rng.Float64()/4
			}
		}
		build := earshot.NewGeographic
		if c.name == "plane" {
			build = earshot.New
		}
		points := make([]earshot.Point, 400)
		for i := range points {
			switch x, y := place(); {
			case c.name == "plane":
				points[i] = earshot.Point{X: c.x + 1.4*(x-c.x), Y: y}
			case c.name == "both poles":
				points[i] = earshot.Point{X: 360*rng.Float64() - 180, Y: 180*rng.Float64() - 90}
			default:
				points[i] = earshot.Point{X: math.Remainder(x, 360), Y: y}
			}
		}
		graph := func(scale float64) *earshot.Graph {
			scaled := append([]earshot.Site{}, sites...)
			for i := range scaled {
				scaled[i].Range *= scale
			}
			g, err := build(scaled)
			if err != nil {
				t.Fatal(err)
			}
			return g
		}
		area, err := graph(1).Area(t.Context(), earshot.AreaGoal{})
		if err != nil {
			t.Fatal(err)
		}
		if alone, _ := graph(1).Area(t.Context(), earshot.AreaGoal{}, earshot.WithThreads(1)); !reflect.DeepEqual(area, alone) {
			t.Errorf("%s: threads change the area", c.name)
		}
		surely, _ := graph(0.999).Coverage(t.Context(), points, earshot.Senders{})
		perhaps, _ := graph(1.001).Coverage(t.Context(), points, earshot.Senders{})
		left := math.Remainder(c.x, 360)
		if c.name == "plane" {
			left = c.x
		}
		corner := earshot.Polygon{{{left, c.y}, {left + c.width*0.75, c.y}, {left, c.y + c.height*0.75}}}
		part, err := graph(1).Area(t.Context(), earshot.AreaGoal{Within: []earshot.Polygon{corner}})
		gaps, failure := graph(1).Area(t.Context(), earshot.AreaGoal{Within: []earshot.Polygon{corner}, Gaps: true})
		if err != nil || failure != nil || math.Abs((part.Size+gaps.Size)/part.Within-1) > 1e-5 {
			t.Fatalf("%s: a part and its gaps do not make the whole: %v, %v", c.name, err, failure)
		}
		held := 0
		for i, p := range points {
			inside := areaHolds(area, p)
			if inside && perhaps.Sites(i) == 0 || !inside && surely.Sites(i) > 0 {
				t.Fatalf("%s: holding %v is %v", c.name, p, inside)
			}
			east := p.X - left
			if c.name != "plane" && east < 0 {
				east += 360
			}
			inCorner := p.Y > c.y && east/c.width+(p.Y-c.y)/c.height < 0.75
			inPart, inGaps := areaHolds(part, p), areaHolds(gaps, p)
			if (inPart || inGaps) != inCorner || inPart && perhaps.Sites(i) == 0 || inGaps && surely.Sites(i) > 0 {
				t.Fatalf("%s: %v is in the corner: %v, in its part: %v, in its gaps: %v", c.name, p, inCorner, inPart, inGaps)
			}
			if inside {
				held++
			}
		}
		if held == 0 || held == len(points) {
			t.Errorf("%s: the area holds %d points, which shows little", c.name, held)
		}
	}
}

func TestAreaOfTheWholeEarth(t *testing.T) {
	g, _ := earshot.NewGeographic([]earshot.Site{{X: 10, Y: 20, Range: 1e100}})
	area, err := g.Area(t.Context(), earshot.AreaGoal{})
	if err != nil || len(area.Pieces) != 1 || math.Abs(area.Size/5.10065621724e14-1) > 1e-9 {
		t.Errorf("%+v, %v", area, err)
	}
}

func TestAreaRefusesBadGoals(t *testing.T) {
	earth, _ := earshot.NewGeographic([]earshot.Site{{Range: 1}})
	spread, _ := earshot.New([]earshot.Site{{Range: 1}, {X: 1e30, Range: 1}})
	within := func(ring ...[2]float64) earshot.AreaGoal { return earshot.AreaGoal{Within: []earshot.Polygon{{ring}}} }
	for i, goal := range []earshot.AreaGoal{
		{Gaps: true}, {Within: []earshot.Polygon{}}, within(), within([][2]float64{{0, 0}, {1, 1}, {2, 2}}...),
		within([][2]float64{{0, 0}, {1, 91}, {2, 2}}...), within([][2]float64{{0, 0}, {math.NaN(), 1}, {2, 2}}...),
	} {
		if _, err := earth.Area(t.Context(), goal); err == nil {
			t.Errorf("goal %d is taken", i)
		}
	}
	if _, err := spread.Area(t.Context(), earshot.AreaGoal{}); err == nil {
		t.Error("disks that the grid loses are taken")
	}
}
