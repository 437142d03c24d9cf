package earshot_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// demandFor returns the places of a case's sites, for ties and stacks, and those of others like them.
func demandFor(c, like brute.Case) (points []earshot.Point, located []geom.Site) {
	both := brute.Case{Sites: slices.Concat(c.Sites[:20], like.Sites), Geographic: c.Geographic}
	for _, s := range both.Sites {
		points = append(points, earshot.Point{X: s.X, Y: s.Y, Z: s.Z})
	}
	return points, both.Euclidean()
}

// sendersIn returns the sites that cover, once a site has failed unless that is −1.
func sendersIn(c brute.Case, links brute.Lists, s earshot.Senders, failed int) (sites []int) {
	var sources []int32
	for _, source := range s.From {
		sources = append(sources, int32(source))
	}
	passing := c.Passing(links, sources...)
	if failed >= 0 {
		passing[failed] = nil
	}
	for p, hops := range brute.Hops(passing, sources...) {
		sends := hops == 0 || hops > 0 && c.Relays(int32(p))
		if p != failed && (s.From == nil || sends && (s.MaxHops == nil || int(hops) < *s.MaxHops)) {
			sites = append(sites, p)
		}
	}
	return sites
}

var someSenders = []earshot.Senders{{}, {From: []int{3}}, {From: []int{0, 9}, MaxHops: new(2)}, {From: []int{1}, MaxHops: new(0)}, {From: []int{4}, MaxHops: new(4)}}

// eachDemand gives each awkward case a rule, clients and senders in turn.
func eachDemand(t *testing.T, n int, test func(t *testing.T, c brute.Case, s earshot.Senders, points []earshot.Point, located []geom.Site)) {
	others := brute.Cases(n, 32)
	for i, plain := range brute.Cases(n, 31) {
		for k := i; k < i+3; k++ {
			c := plain.Under(brute.Rules[k%3], 0.4*float64(k%2))
			points, located := demandFor(c, others[i])
			t.Run(c.Name, func(t *testing.T) { test(t, c, someSenders[k%len(someSenders)], points, located) })
		}
	}
}

func TestCoverageMatchesBruteForce(t *testing.T) {
	eachDemand(t, 100, func(t *testing.T, c brute.Case, s earshot.Senders, points []earshot.Point, located []geom.Site) {
		got, err := graphOf(t, c).Coverage(t.Context(), points, s)
		if err != nil || got.Len() != len(points) {
			t.Fatal(err)
		}
		sites, senders := c.Euclidean(), sendersIn(c, c.Links(), s, -1)
		for i, point := range located {
			count, nearest, distance := 0, -1, math.Inf(1)
			for _, p := range senders {
				if geom.Linked(sites[p].Point(), point.Point(), sites[p].Range) {
					count++
				}
				if nearest < 0 || geom.CompareDistances(point.Point(), sites[p].Point(), sites[nearest].Point()) < 0 {
					nearest, distance = p, geom.Distance(sites[p].Point(), point.Point())
				}
			}
			if got.Sites(i) != count || got.Nearest(i) != nearest || got.Distance(i) != distance {
				t.Fatalf("point %d: got %d, %d, %g; want %d, %d, %g", i, got.Sites(i), got.Nearest(i), got.Distance(i), count, nearest, distance)
			}
		}
	})
}

func TestManyPointsAreReachedAsEachAloneIs(t *testing.T) {
	eachDemand(t, 400, func(t *testing.T, c brute.Case, _ earshot.Senders, points []earshot.Point, _ []geom.Site) {
		oracle, err := graphOf(t, c).Oracle(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		points = append(points[:150], earshot.Point{}, earshot.Point{X: math.NaN()})
		sources := make([]int, len(points))
		for i := range sources {
			sources[i] = i*37%402 - 1
		}
		answers, err := oracle.ReachesPoints(t.Context(), sources, points)
		for i, point := range points {
			if err != nil || answers[i] != oracle.ReachesPoint(sources[i], point) {
				t.Fatalf("from %d to %v: %v", sources[i], point, err)
			}
		}
	})
}

func TestCriticalForDemandMatchesBruteForce(t *testing.T) {
	eachDemand(t, 36, func(t *testing.T, c brute.Case, s earshot.Senders, points []earshot.Point, located []geom.Site) {
		weights := make([]float64, len(points))
		for i := range weights {
			weights[i] = float64(i%5) / 4
		}
		sites, links := c.Euclidean(), c.Links()
		covering := make([][]int, len(points))
		for i, point := range located {
			for p, site := range sites {
				if geom.Linked(site.Point(), point.Point(), site.Range) {
					covering[i] = append(covering[i], p)
				}
			}
		}
		covered := func(failed int) (sum float64) {
			senders := sendersIn(c, links, s, failed)
			for i := range points {
				if slices.ContainsFunc(covering[i], func(p int) bool { return slices.Contains(senders, p) }) {
					sum += weights[i]
				}
			}
			return sum
		}
		var want []earshot.DemandLoss
		for site, all := 0, covered(-1); site < len(sites); site++ {
			if lost := all - covered(site); lost > 0 {
				want = append(want, earshot.DemandLoss{Site: site, CutOff: lost})
			}
		}
		slices.SortStableFunc(want, func(a, b earshot.DemandLoss) int { return cmp.Compare(b.CutOff, a.CutOff) })
		if got, err := graphOf(t, c).CriticalForDemand(t.Context(), points, weights, s); err != nil || !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, %v; want %v", s, got, err, want)
		}
	})
}

// A ring of sites that just miss a point makes the short search around it give up.
func TestAPointBehindManyNearMissesIsReached(t *testing.T) {
	var ring []earshot.Site
	for i := range 1000 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 1000)
		ring = append(ring, earshot.Site{X: 10 * cos, Y: 10 * sin, Range: 9.999})
	}
	for _, far := range []earshot.Site{{X: 15, Range: 16}, {X: -15, Range: 16}, {X: 15, Range: 14}} {
		g, err := earshot.New(append(ring, far))
		if err != nil {
			t.Fatal(err)
		}
		oracle, err := g.Oracle(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		got, err := oracle.ReachesPoints(t.Context(), []int{0}, []earshot.Point{{Y: 1e-6}})
		if err != nil || got[0] != (far.Range > 15) {
			t.Errorf("with %v: got %v, %v", far, got, err)
		}
	}
}
