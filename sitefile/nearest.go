package sitefile

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/portable"
)

const (
	tooShort        = 10 // a range is, if the nearest site is this many times as far
	maxProbes       = 64
	metresPerDegree = 111_200
)

// A probe is a site whose surroundings are searched.
type probe struct {
	earshot.Site
	site           int
	xScale, yScale float64       // from a coordinate to the unit of the ranges
	turn           float64       // at which x wraps round
	neighbour      earshot.Point // the first that was found
	nearest        float64       // the distance to any other position, once that is searched for
}

// distance2 is good to about 1% on the Earth, where it is short.
func (p *probe) distance2(s *earshot.Site) float64 {
	dx := math.Abs(s.X - p.X)
	if dx > p.turn/2 {
		dx -= p.turn
	}
	dx, dy, dz := dx*p.xScale, (s.Y-p.Y)*p.yScale, s.Z-p.Z
	return float64(dx*dx) + float64(dy*dy) + float64(dz*dz)
}

// search lowers p.nearest to the distance of the nearest other position among sites.
func (p *probe) search(sites []earshot.Site) {
	y, band := p.Y, p.nearest/p.yScale
	for i := range sites {
		if dy := sites[i].Y - y; dy*dy < band*band {
			if d := p.distance2(&sites[i]); d < p.nearest*p.nearest && d > 0 {
				p.nearest = math.Sqrt(d)
			}
		}
	}
}

// pickProbes takes a site with a range from each of some equal parts of the file.
// It starts at another place in each, lest it keep step with a pattern in the rows.
func pickProbes(sites []earshot.Site, geographic bool) (probes []probe) {
	parts := min(len(sites), maxProbes)
	for part := range parts {
		lo, hi := int(int64(part)*int64(len(sites))/int64(parts)), int(int64(part+1)*int64(len(sites))/int64(parts))
		start := int(uint64(uint32(part)*0x9e3779b9) * uint64(hi-lo) >> 32)
		for i := range hi - lo {
			if site := lo + (start+i)%(hi-lo); sites[site].Range > 0 {
				p := probe{Site: sites[site], site: site, xScale: 1, yScale: 1, turn: math.Inf(1), nearest: math.Inf(1)}
				if geographic {
					p.xScale, p.yScale, p.turn = metresPerDegree*portable.Cos(p.Y*math.Pi/180), metresPerDegree, 360
				}
				probes = append(probes, p)
				break
			}
		}
	}
	return probes
}

// farOutOfRange reports whether nearly every site has no other position within
// tooShort times its range, and gives a typical one with its nearest distance.
// It judges by a sample, in at most two passes over the sites.
func farOutOfRange(sites []earshot.Site, geographic bool) (site int, nearest float64, found bool) {
	lonely := lonelyProbes(sites, pickProbes(sites, geographic), geographic)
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
	return median.site, nearest, !math.IsInf(nearest, 1) && (len(sites) > 2 || nearest > tooShort*tooShort*median.Range)
}

// lonelyProbes returns those with no neighbour, or nil as soon as too many have one.
// Strips along one axis say which probes a site can be near.
func lonelyProbes(sites []earshot.Site, probes []probe, geographic bool) []probe {
	if probes == nil {
		return nil
	}
	low, high := probes[0].Site, probes[0].Site
	for _, p := range probes {
		low.X, low.Y, high.X, high.Y = min(low.X, p.X), min(low.Y, p.Y), max(high.X, p.X), max(high.Y, p.Y)
	}
	byX := !geographic && high.X-low.X > high.Y-low.Y
	along := func(s *earshot.Site) float64 {
		if byX {
			return s.X
		}
		return s.Y
	}
	var strips [4096]uint64
	start, density := along(&low), float64(len(strips))/max(along(&high)-along(&low), 1e-150)
	strip := func(v float64) int {
		switch at := (v - start) * density; {
		case at <= 0:
			return 0
		case at < float64(len(strips)):
			return int(at)
		}
		return len(strips) - 1
	}
	for i, p := range probes {
		reach := tooShort * p.Range / p.yScale
		for at := strip(along(&p.Site) - reach); at <= strip(along(&p.Site)+reach); at++ {
			strips[at] |= 1 << i
		}
	}
	// Large files often have twins, such as two transmitters on one airfield.
	mayHear := len(probes) / 10
	if len(sites) > 4*maxProbes {
		mayHear = len(probes) * 4 / 10
	}
	var heard, crowded uint64 // the probes with a neighbour, and those with two
	for i := range sites {
		s := &sites[i]
		for near := strips[strip(along(s))] &^ crowded; near != 0; near &= near - 1 {
			p, bit := &probes[bits.TrailingZeros64(near)], near&-near
			if d, reach := p.distance2(s), tooShort*p.Range; d == 0 || d > reach*reach {
				continue
			}
			if at := (earshot.Point{X: s.X, Y: s.Y, Z: s.Z}); heard&bit == 0 {
				heard, p.neighbour = heard|bit, at
			} else if at != p.neighbour {
				crowded |= bit
			}
			if bits.OnesCount64(heard) > mayHear || 7*bits.OnesCount64(crowded) > len(probes) {
				return nil
			}
		}
	}
	var lonely []probe
	for i, p := range probes {
		if heard>>i&1 == 0 {
			lonely = append(lonely, p)
		}
	}
	return lonely
}

// inLonelyGroups reports whether three in four sites on the Earth have only a few other positions
// within a hundred times their range. It judges lists of a size that people keep by hand.
func inLonelyGroups(sites []earshot.Site) bool {
	const fewest, most, group = 50, 5000, 4
	if len(sites) < fewest || len(sites) > most {
		return false
	}
	probes, crowded := pickProbes(sites, true), 0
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
