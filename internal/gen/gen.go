// Package gen makes seeded inputs for benchmarks, tests and the demo.
package gen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A family fills sites, aiming at degree links a site if it has that freedom.
type family struct {
	name string
	fill func(sites []geom.Site, degree float64, rng *rand.Rand)
}

var families = []family{
	{"uniform", uniform},
	{"pareto", pareto},
	{"cities", cities},
	{"globe", globe},
	{"grid", grid},
	{"stacked", stacked},
	{"spiral", spiral},
	{"oneway", oneway},
	{"nearmiss", nearMiss(1-2e-7, 1e-14)},
	{"nearmiss-out", nearMiss(1e-14, 1-2e-7)},
	{"nearmiss-road", drawn(missedRoad)},
	{"nearmiss-ring", drawn(missedRing)},
	{"nearmiss-shell", drawn(missedShell)},
	{"coast", drawn(coast)},
	{"bay", drawn(bay)},
	{"nodata", drawn(noData)},
	{"stage", drawn(ring(20))},
	{"lake", drawn(ring(950))},
	{"two-roads", drawn(twoRoads)},
	{"aircraft", drawn(aircraft)},
	{"tower", drawn(tower)},
	{"lattice", drawn(lattice)},
	{"ratio-ring", drawn(rowInRing)},
	{"general-arc", drawn(missedArc)},
}

// Kinds returns the names of the families.
func Kinds() []string {
	names := make([]string, len(families))
	for i, f := range families {
		names[i] = f.name
	}
	return names
}

// Geographic reports whether a family's sites are longitudes and latitudes.
func Geographic(kind string) bool { return kind == "globe" || kind == "coast" || kind == "aircraft" }

// HasHeights reports whether a family's sites differ in Z.
func HasHeights(kind string) bool {
	return kind == "nearmiss-shell" || kind == "nodata" || kind == "aircraft" || kind == "tower"
}

// Sites returns n sites of a family. The families with random ranges aim at a
// mean of degree links a site, and link everything if that is n − 1 or more.
func Sites(kind string, n int, degree float64, seed uint64) ([]geom.Site, error) {
	if n < 0 || n > math.MaxInt32 {
		return nil, fmt.Errorf("cannot make %d sites: choose a number from 0 to %d", n, math.MaxInt32)
	}
	if geom.CheckRange(degree) != nil && !math.IsInf(degree, 1) {
		return nil, fmt.Errorf("cannot aim at %g links a site: choose a degree of 0 or more", degree)
	}
	for _, f := range families {
		if f.name == kind {
			sites := make([]geom.Site, n)
			f.fill(sites, degree, rand.New(rand.NewPCG(seed, 0)))
			return sites, nil
		}
	}
	return nil, fmt.Errorf("unknown kind %q: choose one of %s", kind, strings.Join(Kinds(), ", "))
}
