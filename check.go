package earshot

import (
	"fmt"
	"sync"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A SiteError says which number of which site is unusable.
type SiteError struct {
	Site    int
	Field   string // "x", "y", "z", "longitude", "latitude", "height" or "range"
	Value   float64
	Problem string // such as "is negative"
}

func (e *SiteError) Error() string {
	return fmt.Sprintf("site %d: %s %g %s: correct it or leave the site out", e.Site, e.Field, e.Value, e.Problem)
}

// checkSites returns the error of the first bad site, or whether any has a Z.
func checkSites(sites []Site, geographic bool, threads int) (hasZ bool, err error) {
	var (
		mu    sync.Mutex
		first *SiteError
	)
	parallel.Sweep(threads, len(sites), func(lo, hi int) {
		var bad *SiteError
		raised := false
		for i := lo; i < hi && bad == nil; i++ {
			if bad = checkSite(sites[i], geographic); bad != nil {
				bad.Site = i
			}
			raised = raised || sites[i].Z != 0
		}
		mu.Lock()
		defer mu.Unlock()
		hasZ = hasZ || raised
		if bad != nil && (first == nil || bad.Site < first.Site) {
			first = bad
		}
	})
	if first != nil {
		return false, first
	}
	return hasZ, nil
}

func checkSite(s Site, geographic bool) *SiteError {
	x, y, z := "x", "y", "z"
	errX, errY := geom.CheckNumber(s.X), geom.CheckNumber(s.Y)
	if geographic {
		x, y, z = "longitude", "latitude", "height"
		errX, errY = geom.CheckLongitude(s.X), geom.CheckLatitude(s.Y)
	}
	switch errZ, errRange := geom.CheckNumber(s.Z), geom.CheckRange(s.Range); {
	case errX != nil:
		return &SiteError{Field: x, Value: s.X, Problem: errX.Error()}
	case errY != nil && geographic && geom.CheckLatitude(s.X) == nil && geom.CheckLongitude(s.Y) == nil:
		return &SiteError{Field: y, Value: s.Y, Problem: errY.Error() + " (longitude and latitude may be swapped)"}
	case errY != nil:
		return &SiteError{Field: y, Value: s.Y, Problem: errY.Error()}
	case errZ != nil:
		return &SiteError{Field: z, Value: s.Z, Problem: errZ.Error()}
	case errRange != nil:
		return &SiteError{Field: "range", Value: s.Range, Problem: errRange.Error()}
	}
	return nil
}

func checkStretch(t float64) error {
	if t > 1 {
		return nil
	}
	return fmt.Errorf("the stretch is %g: choose a number above 1, such as 1.5, or infinity", t)
}

// checkNumbers returns an error for the first of sites that does not exist.
func (g *Graph) checkNumbers(sites ...int) error {
	for _, p := range sites {
		if !g.has(p) {
			return fmt.Errorf("there is no site %d: the %d sites are numbered from 0", p, g.Len())
		}
	}
	return nil
}
