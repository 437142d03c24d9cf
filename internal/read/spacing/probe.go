package spacing

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/portable"
)

const (
	maxProbes       = 64
	metresPerDegree = 111_200
)

// A probe is a site whose surroundings are searched.
type probe struct {
	earshot.Site   // with the range of the reading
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

func (r Reading) probe(sites []earshot.Site, site int) probe {
	scale := cmp.Or(r.PositionScale, 1)
	p := probe{Site: sites[site], site: site, xScale: scale, yScale: scale, turn: math.Inf(1), nearest: math.Inf(1)}
	p.Range *= cmp.Or(r.RangeScale, 1)
	if r.Degrees {
		p.yScale, p.turn = metresPerDegree*scale, 360/scale
		p.xScale = p.yScale * portable.Cos(p.Y*scale*math.Pi/180)
	}
	return p
}

// pickProbes takes a site with a range from each of some equal parts of the file.
// It starts at another place in each, lest it keep step with a pattern in the rows.
func (r Reading) pickProbes(sites []earshot.Site) (probes []probe) {
	parts := min(len(sites), maxProbes)
	for part := range parts {
		lo, hi := int(int64(part)*int64(len(sites))/int64(parts)), int(int64(part+1)*int64(len(sites))/int64(parts))
		start := int(uint64(uint32(part)*0x9e3779b9) * uint64(hi-lo) >> 32)
		for i := range hi - lo {
			if site := lo + (start+i)%(hi-lo); sites[site].Range > 0 {
				probes = append(probes, r.probe(sites, site))
				break
			}
		}
	}
	return probes
}

// lonelyProbes returns those with no other position in range. It returns nil as soon as more than
// mayHear have one, or more than mayCrowd two. Strips along one axis say which probes a site can be near.
func lonelyProbes(sites []earshot.Site, probes []probe, mayHear, mayCrowd int) []probe {
	if probes == nil {
		return nil
	}
	low, high := probes[0].Site, probes[0].Site
	for _, p := range probes {
		low.X, low.Y, high.X, high.Y = min(low.X, p.X), min(low.Y, p.Y), max(high.X, p.X), max(high.Y, p.Y)
	}
	byX := math.IsInf(probes[0].turn, 1) && high.X-low.X > high.Y-low.Y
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
		reach := p.Range / p.yScale
		for at := strip(along(&p.Site) - reach); at <= strip(along(&p.Site)+reach); at++ {
			strips[at] |= 1 << i
		}
	}
	var heard, crowded uint64 // the probes with a neighbour, and those with two
	for i := range sites {
		s := &sites[i]
		for near := strips[strip(along(s))] &^ crowded; near != 0; near &= near - 1 {
			p, bit := &probes[bits.TrailingZeros64(near)], near&-near
			if d := p.distance2(s); d == 0 || d > p.Range*p.Range {
				continue
			}
			if at := (earshot.Point{X: s.X, Y: s.Y, Z: s.Z}); heard&bit == 0 {
				heard, p.neighbour = heard|bit, at
			} else if at != p.neighbour {
				crowded |= bit
			}
			if bits.OnesCount64(heard) > mayHear || bits.OnesCount64(crowded) > mayCrowd {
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
