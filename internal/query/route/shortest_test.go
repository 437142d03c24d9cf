package route

import (
	"math"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Each site of a bent chain brings a whole crowd closer, so the queue fills with
// outdated entries until it is rebuilt. The only way to the goal is through the crowd.
func TestRebuiltQueueKeepsThePath(t *testing.T) {
	const chain, crowd = 12, 200
	sites := []geom.Site{{Range: 2}, {X: 0, Y: -5000}}
	for i := range chain { // the farther from the start, the more in line with the crowd
		turn := 1.5 * (1 - float64(i)/chain)
		sites = append(sites, geom.Site{X: math.Cos(turn), Y: -math.Sin(turn), Range: 200})
	}
	for i := range crowd {
		sites = append(sites, geom.Site{X: 100 + float64(i)/100, Y: float64(i%7) / 10, Range: 6000 * float64(i%2)})
	}
	net := brute.Case{Sites: sites}.Network()
	s := newAStar(newProblem(net, []int32{0, 1}))
	s.bound, s.world = math.Inf(1), *net.Tree.Bounds()
	if !s.run(t.Context(), math.MaxInt64, 0) {
		t.Fatal("the search gave up")
	}
	if got, want := s.dist[s.goal], brute.Distances(sites, brute.Links(sites), 0)[1]; !(math.Abs(got-want) <= 1e-9*want) {
		t.Errorf("the path has length %g, want %g", got, want)
	}
	if s.queue.Len() > 2*len(sites) {
		t.Errorf("the queue ends with %d entries for %d sites", s.queue.Len(), len(sites))
	}
}
