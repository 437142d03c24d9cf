package shadow

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// This file applies the rule to the pool, which the searches fill.

// drain decides the pool's sites, from best on, for as long as they are surely
// nearer than bound, and returns the nearest one left.
func (s *search) drain(best pick, bound float64) pick {
	p := &s.pool
	for best.dist+s.tieWidth(best.dist) < bound {
		i := best.index
		if best.rivals > 0 {
			i = slices.Index(p.dist[:p.n], best.dist)
		}
		cast := &noShade
		if s.admits(i) {
			if best.rivals > 0 {
				if i = s.breakTie(i, bound); i < 0 {
					return sweep(p, &s.view, cast, 0)
				}
			}
			if s.faults > 0 {
				best = s.keepLeaders(i)
				continue
			}
			cast = s.keep(i)
		} else if best.rivals > 0 {
			s.dropTied(best.dist)
		}
		// The sweep would have to wait for this store, so leave the site to its
		// own shade where that surely holds it.
		if d := p.dist[i]; p.offset(i).Dot(cast.dir)-cast.start < (cast.slope+geom.Slack)*d {
			p.dist[i] = math.Inf(1)
		}
		best = sweep(p, &s.view, cast, 0)
	}
	return best
}

// positionOf identifies the pool's site i. A negative tag counts from the end of
// the neighbourhood.
func (s *search) positionOf(i int) int32 {
	tag := s.pool.tag[i].site
	if tag < 0 {
		return s.shared.position[len(s.shared.position)+int(tag)]
	}
	return tag
}

// admits reports whether the pool's site i links to the target and no more kept
// sites shadow it than may fail.
func (s *search) admits(i int) bool {
	position, offset, d := s.positionOf(i), s.pool.offset(i), s.pool.dist[i]
	if reach := s.tree.Range[position]; d > reach*(1-geom.Slack)-s.blur &&
		!geom.Linked(s.tree.At(position), s.at, reach) {
		return false
	}
	return s.shadowsOn(position, offset, d) <= s.faults
}

// shadowsOn counts the kept sites that shadow a position, given its offset and distance.
func (s *search) shadowsOn(position int32, offset geom.Point, d float64) (count int) {
	for j := range s.shades {
		c := &s.shades[j]
		if along := offset.Dot(c.dir); along-c.litStart >= c.litSlope*d &&
			(along-c.start >= c.slope*d || s.shadowsExactly(j, position)) {
			count++
		}
	}
	return count
}

// shadowsExactly settles whether kept site j shadows a position that lies at the edge of
// its shade. Others may lie there too, so it sharpens that edge if it can.
func (s *search) shadowsExactly(j int, position int32) bool {
	r := s.tree.At(s.kept[j])
	if c := &s.shades[j]; c.slope > s.inv+4*geom.Slack {
		s.sharpen(c, r)
	}
	return geom.Shadows(r, s.tree.At(position), s.at, s.t)
}

// keep records an edge from the pool's site i, and returns its shade.
func (s *search) keep(i int) *shade {
	position, d := s.positionOf(i), s.pool.dist[i]
	s.kept, s.shades = append(s.kept, position), append(s.shades, shade{})
	cast := &s.shades[len(s.shades)-1] // filled in place, which is measurably faster
	cast.member = memberOf(len(s.shades) - 1)
	switch turn := 2 * s.blur; {
	case d == 0:
		// A site at a free point shadows all others: whatever reaches the
		// point reaches the site.
		cast.start = -1
	case turn > 0x1p-20*d: // so near a site would cast no shade at all if it were blurred
		s.sharpen(cast, s.tree.At(position))
	default:
		s.aim(cast, s.pool.offset(i), d, turn)
	}
	return cast
}

// sharpen aims a shade by the site's offset as written, which is slow but has no blur.
func (s *search) sharpen(cast *shade, site geom.Point) {
	offset := geom.Offset(site, s.at)
	s.aim(cast, offset, offset.Norm(), 0)
}

// aim sets the shade of a site at an offset of length d, whose direction may be off by turn/d.
// The formula and its margins are those of geom's shadowFilter.
func (s *search) aim(cast *shade, offset geom.Point, d, turn float64) {
	k := 1 / d
	start, margin := d*(1-s.inv*s.inv)/2, turn*k+geom.Slack
	doubt := 3*s.blur + geom.Slack*d
	cast.dir.X, cast.dir.Y, cast.dir.Z = k*offset.X, k*offset.Y, k*offset.Z
	cast.start, cast.slope = start+doubt, s.inv+margin
	cast.slope2 = cast.slope * cast.slope
	cast.litStart, cast.litSlope = start-doubt, s.inv-margin
}
