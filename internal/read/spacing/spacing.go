// Package spacing judges how far apart sites are for their ranges, as they were read or under
// another reading of their numbers. It lists no links: it searches round a sample of the sites,
// and stops as soon as the answer is known, which in a usual file is after a few rows.
package spacing

import (
	"cmp"
	"math"
	"slices"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

const (
	tooShort      = 10 // a range is, if the nearest site is this many times as far
	shortestRadio = 20 // metres
)

// A Reading is what the numbers of sites may mean. The zero value takes them as they stand, on a plane.
type Reading struct {
	Degrees                   bool    // the scaled coordinates are longitude and latitude, and the scaled ranges metres
	PositionScale, RangeScale float64 // zero means 1
}

// NothingLinks reports whether no site of the sample has another position in range.
func (r Reading) NothingLinks(sites []earshot.Site) bool {
	return lonelyProbes(sites, r.pickProbes(sites), 0, 0) != nil
}

// EverythingLinks reports whether at least half of the sample reach all of it, and it has two positions.
func (r Reading) EverythingLinks(sites []earshot.Site) bool {
	probes, reachAll, apart := r.pickProbes(sites), 0, false
	for _, p := range probes {
		farthest := 0.0
		for _, other := range probes {
			farthest = max(farthest, p.distance2(&other.Site))
		}
		if farthest <= p.Range*p.Range {
			reachAll++
		}
		apart = apart || farthest > 0
	}
	return apart && 2*reachAll >= len(probes)
}

// IsNetwork reports whether some sites link and others do not, as in a network that is worth a question.
func (r Reading) IsNetwork(sites []earshot.Site) bool {
	return !r.NothingLinks(sites) && !r.EverythingLinks(sites)
}

// DegreesOnPlane starts the warning for sites that LookLikeDegrees.
const DegreesOnPlane = "the coordinates look like degrees, but were read as points on a plane"

// LookLikeDegrees reports whether sites on a plane all link, but make sense as degrees, and
// whether y would then be the longitude. Made-up layouts lie round 0, 0. So if the ranges suit a
// radio in metres, the sites must lie away from there or have fractions. With shorter ranges they
// must lie away, and some must link if those are km.
func LookLikeDegrees(sites []earshot.Site) (found, latFirst bool) {
	if !(Reading{}).EverythingLinks(sites) {
		return false, false
	}
	low, high := Bounds(sites)
	lon, lat := max(-low.X, high.X), max(-low.Y, high.Y)
	if latFirst = lat > 90; latFirst {
		lon, lat = lat, lon
	}
	if lon > 180 || lat > 90 || sites[0].Range == geom.MaxMagnitude {
		return false, false
	}
	isAway := max(low.X, -high.X, low.Y, -high.Y) > 3*max(high.X-low.X, high.Y-low.Y, 1)
	hasFraction := func(s earshot.Site) bool { return s.X != math.Trunc(s.X) || s.Y != math.Trunc(s.Y) }
	if !MostAreShort(sites) {
		return RangesAreMetres(sites) && (isAway || slices.ContainsFunc(sites, hasFraction)), latFirst
	}
	// The latitude may be either number, so a degree counts in full along both axes.
	return isAway && !(Reading{PositionScale: metresPerDegree, RangeScale: 1000}).NothingLinks(sites), latFirst
}

// MostAreShort reports whether most ranges are too short for a radio, if they are metres.
func MostAreShort(sites []earshot.Site) bool {
	short := 0
	for _, s := range sites {
		if s.Range < shortestRadio {
			short++
		}
	}
	return 2*short > len(sites)
}

// RangesAreMetres reports whether most ranges are longer than the layout is wide
// in degrees, and at least 20 or a hundred times that. On a plane every site
// would then reach every other, which nobody needs a program for.
func RangesAreMetres(sites []earshot.Site) bool {
	if len(sites) < 2 {
		return true // there is no distance to get wrong
	}
	low, high := Bounds(sites)
	width, long, sending := portable.Hypot(high.X-low.X, high.Y-low.Y), 0, 0
	for _, s := range sites {
		if s.Range > 0 {
			sending++
		}
		if s.Range > width && s.Range >= min(shortestRadio, 100*width) {
			long++
		}
	}
	return 2*long >= sending
}

// Bounds returns the corners of the box round some sites.
func Bounds(sites []earshot.Site) (low, high earshot.Site) {
	low, high = sites[0], sites[0]
	for _, s := range sites {
		low.X, low.Y = min(low.X, s.X), min(low.Y, s.Y)
		high.X, high.Y = max(high.X, s.X), max(high.Y, s.Y)
	}
	return low, high
}

// FarOutOfRange reports whether nearly every site has no other position within
// tooShort times its range, and gives a typical one with its nearest distance.
// It judges by a sample, in at most two passes over the sites.
func FarOutOfRange(sites []earshot.Site, geographic bool) (site int, nearest float64, found bool) {
	probes := Reading{Degrees: geographic, RangeScale: tooShort}.pickProbes(sites)
	// Large files often have twins, such as two transmitters on one airfield.
	mayHear := len(probes) / 10
	if len(sites) > 4*maxProbes {
		mayHear = len(probes) * 4 / 10
	}
	lonely := lonelyProbes(sites, probes, mayHear, len(probes)/7)
	if lonely == nil {
		return 0, 0, false
	}
	typical := make([]probe, min(len(lonely), 3))
	for i := range typical {
		typical[i] = lonely[(2*i+1)*len(lonely)/(2*len(typical))]
	}
	for run := range slices.Chunk(sites, 512) { // which stays in the cache for all three
		for i := range typical {
			typical[i].search(run)
		}
	}
	slices.SortStableFunc(typical, func(a, b probe) int { return cmp.Compare(a.nearest/a.Range, b.nearest/b.Range) })
	median := typical[len(typical)/2]
	nearest = median.nearest
	// Two sites have only one distance, which says little unless it is extreme.
	return median.site, nearest, !math.IsInf(nearest, 1) && (len(sites) > 2 || nearest > tooShort*median.Range)
}

// InLonelyGroups reports whether three in four sites on the Earth have only a few other positions
// within a hundred times their range. It judges lists of a size that people keep by hand.
func InLonelyGroups(sites []earshot.Site) bool {
	const fewest, most, group = 50, 5000, 4
	if len(sites) < fewest || len(sites) > most {
		return false
	}
	probes, crowded := Reading{Degrees: true}.pickProbes(sites), 0
	for _, p := range probes {
		near, reach := make([]earshot.Point, 0, group+1), tooShort*tooShort*p.Range
		for i := 0; i < len(sites) && len(near) <= group; i++ {
			s := &sites[i]
			if d, at := p.distance2(s), (earshot.Point{X: s.X, Y: s.Y}); d > 0 && d <= reach*reach && !slices.Contains(near, at) {
				near = append(near, at)
			}
		}
		if len(near) > group {
			if crowded++; 4*crowded > len(probes) {
				return false
			}
		}
	}
	return len(probes) >= fewest/2
}
