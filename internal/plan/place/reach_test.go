package place

import (
	"testing"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

func reachFromFirst(sites []geom.Site, candidates []Site) *reach {
	q := Query{Sources: []int32{0}, MaxHops: -1}
	return newReach(network.FromSites(sites, false, 1), q, kdtree.Build(kdtree.Points{}, 1), nil, candidates)
}

func TestASpreadDoesNotFollowEveryLink(t *testing.T) {
	const n = 2000
	for _, spacing := range []float64{1, 0} {
		var sites []geom.Site
		for i := range n {
			sites = append(sites, geom.Site{X: spacing * float64(i), Range: n / 2})
		}
		sites = append(sites, geom.Site{Y: n}) // keeps its leaf from being done
		if r := reachFromFirst(sites, nil); r.hops[n-1] == unreached || r.steps > n*n/8 {
			t.Errorf("spacing %v: the last site has %d hops, after %d steps", spacing, r.hops[n-1], r.steps)
		}
	}
}

// Dropping one site of a long line builds all those after it in vain.
func TestBuildingACandidateThatIsNotReachedSpendsTheBudget(t *testing.T) {
	r := reachFromFirst([]geom.Site{{Range: 1}}, []Site{{Site: geom.Site{X: 5, Range: 1}}})
	before := r.steps
	if r.build(r.firstCandidate); r.steps == before {
		t.Error("it took no step")
	}
}
