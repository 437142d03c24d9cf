package packet

import (
	"math"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: the kernels have margins, and leave what is in doubt to exact tests.

// This file says in plain Go what the vector kernels compute. They may round differently.

// ruledOut is a node's dist2 in a lane that needs nothing from it.
var ruledOut = math.Float32frombits(math.MaxUint32)

type point = [3]float32

func (t *triple) in(lane int) point { return point{t[0][lane], t[1][lane], t[2][lane]} }
func (l *leaf) site(i int) point    { return point{l.at[0][i], l.at[1][i], l.at[2][i]} }

func dot(a, b point) float32 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
func sub(a, b point) point   { return point{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }
func norm(a point) float32   { return float32(math.Sqrt(float64(dot(a, a)))) }

// beyond returns a distance that is surely greater than one computed as d.
func (s *state) beyond(d float32, lane int) float32 { return d*(1+slack) + 2*s.blur[lane] }

func (c *shade) holds(p point, d float32, lane int) bool {
	return dot(p, c.dir.in(lane)) > c.start[lane]+c.slope[lane]*d
}

// measureGo starts on some nodes, for the lanes that have not ruled out their parent.
func measureGo(s *state, nodes []node, parent *vec) {
	for i := range nodes {
		n := &nodes[i]
		n.met, n.dist2 = 0, filled(ruledOut)
		for lane := range width {
			var gap point
			for k, at := range s.at.in(lane) {
				gap[k] = min(max(at, n.min[k]), n.max[k]) - at
			}
			if reach := s.beyond(min(n.reach, longest), lane); parent[lane] >= 0 && dot(gap, gap) <= reach*reach {
				n.dist2[lane] = dot(gap, gap)
			}
		}
	}
}

// wants reports whether a lane may have a site to keep in a node, at a squared distance up to far2.
func (s *state) wants(n *node, far2 float32, lane int) bool {
	return n.dist2[lane] <= min(far2, s.ceiling[lane], max(s.dark2[lane], n.vouched2))
}

// judgeGo finds those of a set of nodes that are due, since they may have a lane's next site,
// and about the nearest of them. It also returns some that every lane has ruled out.
func judgeGo(s *state, nodes []node, set uint64) (due, dark uint64, nearest int) {
	least := infinity
	for ; set != 0; set &= set - 1 {
		i := bits.TrailingZeros64(set)
		n := &nodes[i]
		for lane := range width {
			if far := s.beyond(s.best[lane], lane); !s.wants(n, far*far, lane) {
				continue
			}
			if s.hides(n, lane) {
				n.dist2[lane] = ruledOut
			} else if due |= 1 << i; n.dist2[lane] < least {
				least, nearest = n.dist2[lane], i
			}
		}
	}
	return due, 0, nearest
}

// blendWidth is how far outside a shade a box's centre may lie, in half-diagonals, for that
// shade to join the blend.
const blendWidth = 0.25

// hides reports whether a node's box is in the dark. The test is that of shadow's outline: the
// box lies in a shade if the room at its centre exceeds the spread across it.
//
// A point that lies in a weighted mean of shades lies in one of them. So without faults one test
// is enough, of a blend of the shades that are near. Where two meet, their spreads cancel.
func (s *state) hides(n *node, lane int) bool {
	var m, h point
	for k, at := range s.at.in(lane) {
		h[k] = (n.max[k] - n.min[k]) / 2
		m[k] = n.min[k] - at + h[k]
	}
	length := norm(m)
	outer := length + dot(h, h)/2/length
	if !(outer <= widest) {
		return false
	}
	holds := func(dir point, slope, room float32) bool {
		for k := range dir {
			tilt := dir[k] - slope/length*m[k]
			room -= max(tilt, -tilt) * h[k]
		}
		return room > 0
	}
	var blend struct {
		dir         point
		slope, room float32
	}
	spare := s.faults
	for j := range s.shades {
		dir, slope := s.shades[j].dir.in(lane), s.shades[j].slope[lane]
		room := dot(m, dir) - s.shades[j].ownStart[lane] - (slope+s.margin)*outer
		if weight := room + blendWidth*norm(h); s.faults == 0 && weight > 0 {
			blend.dir = point{blend.dir[0] + weight*dir[0], blend.dir[1] + weight*dir[1], blend.dir[2] + weight*dir[2]}
			blend.slope, blend.room = blend.slope+weight*slope, blend.room+weight*room
		} else if holds(dir, slope, room) {
			spare--
		}
	}
	return spare < 0 || holds(blend.dir, blend.slope, blend.room)
}

// convertGo puts the sites [lo, hi) in a leaf.
func convertGo(s *state, l *leaf, sites *kdtree.Points, lo, hi int) {
	for i := range hi - lo {
		p := narrow(sites.At(int32(lo + i)).Sub(s.origin).Scale(s.scale))
		l.at[0][i], l.at[1][i], l.at[2][i] = p[0], p[1], p[2]
		l.reach[i] = min(float32(sites.Range[lo+i]*s.scale), longest)
	}
}

// meet returns the distance of a leaf's site i, and how many more shades it can bear. That
// is negative if it is in the dark or falls short.
func (s *state) meet(l *leaf, i, lane int) (d float32, spare int32) {
	if d = norm(sub(l.site(i), s.at.in(lane))); d > s.beyond(l.reach[i], lane) {
		return d, -1
	}
	spare = s.faults
	for j := range s.shades {
		if s.shades[j].holds(l.site(i), d, lane) {
			spare--
		}
	}
	return d, spare
}

// screenGo returns a bit for each site of a new leaf that some lane may keep. It visits only
// the lanes that want the leaf's node, which are usually few.
func screenGo(s *state, l *leaf, from *node) (alive uint32) {
	for lane := range width {
		for i := 0; i < kdtree.LeafSize && s.wants(from, infinity, lane); i++ {
			if _, spare := s.meet(l, i, lane); spare >= 0 {
				alive |= 1 << i
			}
		}
	}
	return alive
}

// takeGo fills in the living sites of a new leaf, and brings best up to date.
func takeGo(s *state, l *leaf, from *node) {
	s.rank(l, func(i, lane int) {
		l.dist[i][lane], l.spare[i][lane] = s.meet(l, i, lane)
		if l.spare[i][lane] < 0 || !(from.dist2[lane] <= s.ceiling[lane]) {
			l.dist[i][lane] = -1
		}
	})
}

// sweepGo casts a shade on the pool, and finds best anew.
func sweepGo(s *state, c *shade) {
	s.best = filled(infinity)
	for j := range s.pool {
		l := &s.pool[j]
		s.rank(l, func(i, lane int) {
			if d := l.dist[i][lane]; d > c.guard[lane] && c.holds(l.site(i), d, lane) {
				if l.spare[i][lane]--; l.spare[i][lane] < 0 {
					l.dist[i][lane] = -1
				}
			}
		})
	}
}

// rank updates each living site of a leaf in each lane, and then best and the leaf's alive.
// Among equal distances the lowest number stays best.
func (s *state) rank(l *leaf, update func(i, lane int)) {
	set := l.alive
	for l.alive = 0; set != 0; set &= set - 1 {
		i := bits.TrailingZeros32(set)
		for lane := range width {
			if update(i, lane); l.dist[i][lane] < 0 {
				continue
			}
			if l.alive |= 1 << i; l.dist[i][lane] < s.best[lane] {
				s.best[lane], s.bestAt[lane] = l.dist[i][lane], l.number[i]
			}
		}
	}
}

// castGo makes the last shade that of the picked sites. It returns the lanes in which the
// site surely links to the target, and those in which it is surely lit: by all but faults of
// the earlier shades, and by any of them whose site is not surely nearer.
func castGo(s *state, c *shade) (linked, lit laneSet) {
	for lane := range width {
		at, offset, d := s.at.in(lane), s.offset.in(lane), s.best[lane]
		p, spare := point{at[0] + offset[0], at[1] + offset[1], at[2] + offset[2]}, s.faults
		for j := range s.shades[:len(s.shades)-1] {
			if e := &s.shades[j]; dot(p, e.dir.in(lane)) > e.litStart[lane]+e.litSlope[lane]*d {
				if spare--; d <= e.guard[lane] {
					spare = -1
				}
			}
		}
		if c.guard[lane] = s.beyond(d, lane); c.guard[lane] <= s.reach[lane] {
			linked |= 1 << lane
		}
		if spare >= 0 {
			lit |= 1 << lane
		}

		// The formula and its margins are those of geom's shadowFilter.
		length := max(norm(offset), shortest)
		for k := range offset {
			c.dir[k][lane] = offset[k] / length
		}
		start, along := length*s.startFactor, dot(at, c.dir.in(lane))
		doubt, margin := 3*s.blur[lane], 2*s.haze[lane]/length+slack
		c.ownStart[lane] = start + doubt
		c.start[lane], c.slope[lane] = start+doubt+along, s.inv+margin
		c.litStart[lane], c.litSlope[lane] = start-2*doubt+along, s.inv-2*margin
		if d == infinity {
			c.clear(lane)
		}
	}
	return linked, lit
}

// darkenGo adds a shade to the horizon.
func darkenGo(s *state, c *shade) {
	layers := int(s.faults) + 1
	for lane := range width {
		dir, k := c.dir.in(lane), 1/c.ownStart[lane]
		x, y, z := dot(dir, s.axes[0]), dot(dir, s.axes[1]), dot(dir, s.axes[2])
		slope := c.slope[lane] + slack + max(s.below*z, -s.above*z)
		atEdge := func(i int) float32 { return k * (s.level*(x*s.cos[i]+y*s.sin[i]) - slope) }
		least := infinity
		for i := range len(s.cos) - 1 {
			sinking := min(atEdge(i), atEdge(i+1))
			for j := i * layers; j < (i+1)*layers; j++ {
				if sinking > s.nearness[j][lane] {
					s.nearness[j][lane], sinking = sinking, s.nearness[j][lane]
				}
			}
			least = min(least, s.nearness[(i+1)*layers-1][lane])
		}
		dark := s.beyond(1/least, lane)
		s.dark2[lane] = dark * dark
	}
}
