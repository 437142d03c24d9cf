package shadow

import "github.com/earshot-graph/earshot/internal/space/geom"

// Not portable: floats only order and filter the candidates, and exact tests decide.

// This file applies the rule to the pool, which the searches fill.

// drain decides the pool's sites, from best on, for as long as they are surely
// nearer than bound, and returns the nearest one left.
func (s *search) drain(best pick, bound float64) pick {
	for best.dist+s.tieWidth(best.dist) < bound {
		i, cast := best.index, &noShade
		if s.admits(i) {
			if best.tied {
				if i = s.breakTie(i, bound); i < 0 {
					return s.pool.sweep(&s.view, cast)
				}
			}
			if s.faults > 0 {
				best = s.keepLeaders(i)
				continue
			}
			cast = s.keep(i)
		} else if best.tied {
			s.dropTied(best.dist)
		}
		s.pool[i].ruleOut()
		best = s.pool.sweep(&s.view, cast)
	}
	return best
}

// A roster says which sites the negative names of a pool stand for: −1 is its first, −2 its
// second, and so on. Any other name is a position.
type roster struct {
	position []int32
	reach    []float64
}

// identify returns the position and range of the pool's site i.
func (s *search) identify(i int) (position int32, reach float64) {
	name := s.pool[i].name
	if name < 0 {
		return s.roster.position[^name], s.roster.reach[^name]
	}
	return name, s.tree.Range[name]
}

func (s *search) positionOf(i int) int32 {
	position, _ := s.identify(i)
	return position
}

// admits reports whether the pool's site i links to the target and no more kept
// sites shadow it than may fail.
func (s *search) admits(i int) bool {
	c := &s.pool[i]
	position, reach := s.identify(i)
	if c.dist > reach*(1-geom.Margin)-s.blur && !geom.Linked(s.tree.At(position), s.at, reach) {
		return false
	}
	return s.shadowsOn(position, c.offset, c.dist) <= s.faults
}

// shadowsOn counts the kept sites that shadow a position, given its offset and distance.
func (s *search) shadowsOn(position int32, offset geom.Point, d float64) (count int) {
	for j := range s.shades {
		c := &s.shades[j]
		if along := offset.Dot(c.Dir); along-c.litStart >= c.litSlope*d &&
			(along-c.Start >= c.Slope*d || s.shadowsExactly(j, position)) {
			count++
		}
	}
	return count
}

// shadowsExactly settles whether kept site j shadows a position that lies at the edge of
// its shade. Others may lie there too, so it sharpens that edge if it can.
func (s *search) shadowsExactly(j int, position int32) bool {
	r := s.tree.At(s.kept[j])
	if c := &s.shades[j]; c.Slope > s.inv+4*geom.Margin {
		s.sharpen(c, r)
	}
	return geom.Shadows(r, s.tree.At(position), s.at, s.t)
}

// keep records an edge from the pool's site i, and returns its shade.
func (s *search) keep(i int) *shade {
	position, d := s.positionOf(i), s.pool[i].dist
	s.kept, s.shades = append(s.kept, position), append(s.shades, shade{})
	cast := &s.shades[len(s.shades)-1] // filled in place, which is measurably faster
	switch turn := 2 * s.blur; {
	case d == 0:
		// A site at a free point shadows all others: whatever reaches the
		// point reaches the site.
		cast.Start = -1
	case turn > 0x1p-20*d: // so near a site would cast no shade at all if it were blurred
		s.sharpen(cast, s.tree.At(position))
	default:
		s.aim(cast, s.pool[i].offset, d, turn)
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
	start, margin := d*(1-s.inv*s.inv)/2, turn*k+geom.Margin
	doubt := 3*s.blur + geom.Margin*d
	cast.Dir.X, cast.Dir.Y, cast.Dir.Z = k*offset.X, k*offset.Y, k*offset.Z
	cast.Start, cast.Slope = start+doubt, s.inv+margin
	cast.slope2, cast.perSlope = cast.Slope*cast.Slope, 0
	cast.litStart, cast.litSlope = start-doubt, s.inv-margin
}
