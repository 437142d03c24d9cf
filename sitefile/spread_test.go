package sitefile_test

import (
	"math"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/sitefile"
)

func spreadOf(t *testing.T, rows string, crs string, spacing float64) (*sitefile.Spread, error) {
	t.Helper()
	points, err := sitefile.ReadPoints(t.Context(), strings.NewReader("geometry;people\n"+rows), "blocks.csv", "people", sitefile.Options{KeepPolygons: true, CRS: crs})
	if err != nil {
		t.Fatal(err)
	}
	return points.Spread(spacing)
}

func TestSpreadSharesEachWeightAmongPointsInside(t *testing.T) {
	rows := []struct {
		shape  string
		points int
		inside func(x, y float64) bool
	}{
		{"POLYGON((0 0,10 0,10 10,0 10,0 0),(2 2,2 8,8 8,8 2,2 2))", 64, func(x, y float64) bool { d := max(math.Abs(x-5), math.Abs(y-5)); return 3 < d && d < 5 }},
		{"POLYGON((-20.2 0,-10.1 0,-20.2 10.1,-20.2 0))", 45, func(x, y float64) bool { return x > -20.2 && y > 0 && x+y < -10.1 }},
		{"MULTIPOLYGON(((0.5 0.5,2.5 0.5,2.5 2.5,0.5 2.5,0.5 0.5)),((5 0,6 0,6 1,5 1,5 0)))", 5, func(x, y float64) bool { return x < 2.5 && y < 2.5 || x == 5.5 }},
		// The centroid of this small one lies outside it.
		{"POLYGON((0 0,0.3 0,0.3 0.01,0.01 0.01,0.01 0.3,0 0.3,0 0))", 1, func(x, y float64) bool { return x > 0 && y > 0 && min(x, y) < 0.01 }},
		// A small one's point is on its mainland, not on the rock that comes first.
		{"MULTIPOLYGON(((50 9,50.01 9,50 9.01,50 9)),((0 0,0.4 0,0 0.4,0 0)))", 1, func(x, y float64) bool { return x > 0 && y > 0 && x+y < 0.4 }},
		{"POINT(7 7)", 1, func(x, y float64) bool { return x == 7 && y == 7 }},
	}
	text := ""
	for _, row := range rows {
		text += row.shape + ";80\n"
	}
	s, err := spreadOf(t, text, "plane", 1)
	if err != nil {
		t.Fatal(err)
	}
	start, sum := 0, 0.0
	for i, row := range rows {
		if s.Ends[i]-start != row.points {
			t.Errorf("%s has %d points, want %d", row.shape, s.Ends[i]-start, row.points)
		}
		for ; start < s.Ends[i]; start++ {
			sum += s.Weights[start]
			if p := s.Points[start]; !row.inside(p.X, p.Y) || math.Abs(s.Weights[start]-80/float64(row.points)) > 1e-12 {
				t.Errorf("%s has %v, of weight %g", row.shape, p, s.Weights[start])
			}
		}
		if want := 80 * float64(i+1); sum != want {
			t.Errorf("up to %s the weights sum to %v, want %v", row.shape, sum, want)
		}
	}
	if _, err := spreadOf(t, text, "plane", 1e-9); err == nil || !strings.Contains(err.Error(), "wider") {
		t.Errorf("a vast grid gives %v", err)
	}
}

func TestSpreadOnTheEarthHasCellsOfEqualArea(t *testing.T) {
	s, err := spreadOf(t, "POLYGON((179.5 0,-179.5 0,-179.5 1,179.5 1,179.5 0));1\nPOLYGON((0 59.5,1 59.5,1 60.5,0 60.5,0 59.5));1\n", "lonlat", 1000)
	if err != nil {
		t.Fatal(err)
	}
	if equator, north := float64(s.Ends[0]), float64(s.Ends[1]-s.Ends[0]); math.Abs(equator/12_364-1) > 0.02 || math.Abs(north/6_182-1) > 0.02 {
		t.Errorf("a square degree has %g points at the equator, and %g at 60°", equator, north)
	}
	for _, p := range s.Points[:s.Ends[0]] {
		if math.Abs(p.X) < 179.5 || math.Abs(p.X) > 180 {
			t.Fatalf("%v is outside", p)
		}
	}
}

func TestAVastGridAtAPoleIsRefused(t *testing.T) {
	_, err := spreadOf(t, "POLYGON((0 -90,90 -90,90 -60,0 -60,0 -90));1\n", "lonlat", 10)
	if err == nil || !strings.Contains(err.Error(), "choose a wider one") {
		t.Errorf("got %v", err)
	}
}

func TestATinyWeightIsSharedBesideAHugeOne(t *testing.T) {
	s, err := spreadOf(t, "POLYGON((0 0,3 0,3 1,0 1,0 0));3e-9\nPOINT(7 7);1e30\n", "plane", 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, share := range s.Weights[:3] {
		if math.Abs(share/1e-9-1) > 1e-6 {
			t.Errorf("the shares are %v", s.Weights)
		}
	}
}
