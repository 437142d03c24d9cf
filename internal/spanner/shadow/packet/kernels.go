package packet

import (
	"math"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: the kernels have margins, and leave what is undecided to exact tests.

// A kernelSet is the hot loops, either in plain Go or with vectors. The plain ones, whose names end
// in Go, say what each computes. The others may round differently.
type kernelSet struct {
	lanes        int32 // how many targets they take at once
	measureNodes func(s *state, nodes []node, parent *vec)
	filterNodes  func(s *state, nodes []node, set uint64) (needed, hidden uint64, nearest int)
	convertSites func(s *state, l *leaf, sites *kdtree.Points, lo, hi int)
	filterSites  func(s *state, l *leaf, from *node) uint32
	addSites     func(s *state, l *leaf, from *node)
	makeCone     func(s *state, c *cone) (linked, outside laneSet)
	applyCone    func(s *state, c *cone)
	addToHorizon func(s *state, c *cone)
}

var plain = kernelSet{
	width, measureNodesGo, filterNodesGo, convertSitesGo, filterSitesGo,
	addSitesGo, makeConeGo, applyConeGo, addToHorizonGo,
}

// kernels returns the fastest set that the processor runs.
func kernels() *kernelSet { return cpu.Choose(&plain, &avx2, &avx512) }

// ruledOut is a node's dist2 in a lane that needs nothing from it.
var ruledOut = math.Float32frombits(math.MaxUint32)

type point = [3]float32

func (t *triple) in(lane int) point { return point{t[0][lane], t[1][lane], t[2][lane]} }
func (l *leaf) site(i int) point    { return point{l.at[0][i], l.at[1][i], l.at[2][i]} }

func dot(a, b point) float32 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
func sub(a, b point) point   { return point{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }
func norm(a point) float32   { return float32(math.Sqrt(float64(dot(a, a)))) }

// beyond returns a distance that is surely greater than one computed as d.
func (s *state) beyond(d float32, lane int) float32 { return d*(1+margin) + 2*s.error32[lane] }

func (c *cone) holds(p point, d float32, lane int) bool {
	return dot(p, c.dir.in(lane)) > c.start[lane]+c.slope[lane]*d
}

// measureNodesGo sets the dist2 of some new nodes, in the lanes that have not ruled out their parent.
func measureNodesGo(s *state, nodes []node, parent *vec) {
	for i := range nodes {
		n := &nodes[i]
		n.applied, n.dist2 = 0, filled(ruledOut)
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
	return n.dist2[lane] <= min(far2, s.ceiling[lane], max(s.closed2[lane], n.horizonFrom2))
}

// filterNodesGo finds those of a set of nodes that are needed now, since they may have a lane's
// next site, and about the nearest of them. Its vector twins also return those that
// every lane has ruled out, which only saves time.
func filterNodesGo(s *state, nodes []node, set uint64) (needed, hidden uint64, nearest int) {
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
				continue
			}
			needed |= 1 << i
			if n.dist2[lane] < least {
				least, nearest = n.dist2[lane], i
			}
		}
	}
	return needed, 0, nearest
}

// meanWidth is how far outside a cone a box's centre may lie, in half-diagonals, for that
// cone to join the mean.
const meanWidth = 0.25

// hides reports whether a node's box is hidden. The test is that of shadow's centredBox: the
// box lies in a cone if the depth at its centre exceeds the spread across it.
//
// A point that lies in a weighted mean of cones lies in one of them. So without faults one test
// is enough, of a mean of the cones that are near. Where two meet, their spreads cancel.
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
	holds := func(dir point, slope, depth float32) bool {
		for k := range dir {
			change := dir[k] - slope/length*m[k]
			depth -= max(change, -change) * h[k]
		}
		return depth > 0
	}
	var mean struct {
		dir          point
		slope, depth float32
	}
	spare := s.faults
	for j := range s.cones {
		dir, slope := s.cones[j].dir.in(lane), s.cones[j].slope[lane]
		depth := dot(m, dir) - s.cones[j].targetStart[lane] - (slope+s.boxMargin)*outer
		if weight := depth + meanWidth*norm(h); s.faults == 0 && weight > 0 {
			mean.dir = point{mean.dir[0] + weight*dir[0], mean.dir[1] + weight*dir[1], mean.dir[2] + weight*dir[2]}
			mean.slope, mean.depth = mean.slope+weight*slope, mean.depth+weight*depth
		} else if holds(dir, slope, depth) {
			spare--
		}
	}
	return spare < 0 || holds(mean.dir, mean.slope, mean.depth)
}

// convertSitesGo puts the sites [lo, hi) in a leaf.
func convertSitesGo(s *state, l *leaf, sites *kdtree.Points, lo, hi int) {
	for i := range hi - lo {
		p := toFloat32(sites.At(int32(lo + i)).Sub(s.origin).Scale(s.scale))
		l.at[0][i], l.at[1][i], l.at[2][i] = p[0], p[1], p[2]
		l.reach[i] = min(float32(sites.Range[lo+i]*s.scale), longest)
	}
}

// testSite returns the distance of a leaf's site i, and how many more cones may hold it. That
// is negative if it is hidden or falls short.
func (s *state) testSite(l *leaf, i, lane int) (d float32, spare int32) {
	d = norm(sub(l.site(i), s.at.in(lane)))
	if d > s.beyond(l.reach[i], lane) {
		return d, -1
	}
	spare = s.faults
	for j := range s.cones {
		if s.cones[j].holds(l.site(i), d, lane) {
			spare--
		}
	}
	return d, spare
}

// filterSitesGo returns a bit for each site of a new leaf that some lane may keep. It visits only
// the lanes that want the leaf's node, which are usually few.
func filterSitesGo(s *state, l *leaf, from *node) (candidates uint32) {
	for lane := range width {
		for i := 0; i < kdtree.LeafSize && s.wants(from, infinity, lane); i++ {
			if _, spare := s.testSite(l, i, lane); spare >= 0 {
				candidates |= 1 << i
			}
		}
	}
	return candidates
}

// addSitesGo fills in the candidates of a new leaf, and brings best up to date.
func addSitesGo(s *state, l *leaf, from *node) {
	s.updateSites(l, func(i, lane int) {
		l.dist[i][lane], l.spare[i][lane] = s.testSite(l, i, lane)
		if l.spare[i][lane] < 0 || !(from.dist2[lane] <= s.ceiling[lane]) {
			l.dist[i][lane] = -1
		}
	})
}

// applyConeGo applies a cone to the pool, and finds best anew.
func applyConeGo(s *state, c *cone) {
	s.best = filled(infinity)
	for j := range s.pool {
		l := &s.pool[j]
		s.updateSites(l, func(i, lane int) {
			if d := l.dist[i][lane]; d > c.fartherFrom[lane] && c.holds(l.site(i), d, lane) {
				if s.faults == 0 || l.spare[i][lane] == 0 {
					l.dist[i][lane] = -1
				} else {
					l.spare[i][lane]--
				}
			}
		})
	}
}

// updateSites updates each candidate of a leaf in each lane, and then best and the leaf's candidates.
// Among equal distances the lowest number stays best.
func (s *state) updateSites(l *leaf, update func(i, lane int)) {
	set := l.candidates
	for l.candidates = 0; set != 0; set &= set - 1 {
		i := bits.TrailingZeros32(set)
		for lane := range width {
			update(i, lane)
			if l.dist[i][lane] < 0 {
				continue
			}
			l.candidates |= 1 << i
			if l.dist[i][lane] < s.best[lane] {
				s.best[lane], s.bestAt[lane] = l.dist[i][lane], l.number[i]
			}
		}
	}
}

// makeConeGo makes the last cone that of the picked sites. It returns the lanes in which the
// site surely links to the target, and those in which it is surely outside all but faults of
// the earlier shadows, and outside each one whose site is not surely nearer.
func makeConeGo(s *state, c *cone) (linked, outside laneSet) {
	for lane := range width {
		at, offset, d := s.at.in(lane), s.offset.in(lane), s.best[lane]
		p, spare := point{at[0] + offset[0], at[1] + offset[1], at[2] + offset[2]}, s.faults
		for j := range s.cones[:len(s.cones)-1] {
			if e := &s.cones[j]; dot(p, e.dir.in(lane)) > e.outerStart[lane]+e.outerSlope[lane]*d {
				spare--
				if d <= e.fartherFrom[lane] {
					spare = -1
				}
			}
		}
		c.fartherFrom[lane] = s.beyond(d, lane)
		if c.fartherFrom[lane] <= s.reach[lane] {
			linked |= 1 << lane
		}
		if spare >= 0 {
			outside |= 1 << lane
		}

		// The formula and its margins are those of geom's shadowFilter.
		length := max(norm(offset), shortest)
		for k := range offset {
			c.dir[k][lane] = offset[k] / length
		}
		start, along := length*s.startFactor, dot(at, c.dir.in(lane))
		startMargin, slopeMargin := 3*s.error32[lane], 2*s.error64[lane]/length+margin
		c.targetStart[lane] = start + startMargin
		c.start[lane], c.slope[lane] = start+startMargin+along, s.inv+slopeMargin
		c.outerStart[lane], c.outerSlope[lane] = start-2*startMargin+along, s.inv-2*slopeMargin
		if d == infinity {
			c.clear(lane)
		}
	}
	return linked, outside
}

// addToHorizonGo adds a cone to the horizon.
func addToHorizonGo(s *state, c *cone) {
	layers := int(s.faults) + 1
	for lane := range width {
		dir, k := c.dir.in(lane), 1/c.targetStart[lane]
		x, y, z := dot(dir, s.axes[0]), dot(dir, s.axes[1]), dot(dir, s.axes[2])
		slope := c.slope[lane] + margin + max(s.below*z, -s.above*z)
		atSide := func(i int) float32 { return k * (s.level*(x*s.cos[i]+y*s.sin[i]) - slope) }
		least := infinity
		for i := range len(s.cos) - 1 {
			inverse := min(atSide(i), atSide(i+1))
			for j := i * layers; j < (i+1)*layers; j++ {
				if inverse > s.inverseDist[j][lane] {
					s.inverseDist[j][lane], inverse = inverse, s.inverseDist[j][lane]
				}
			}
			least = min(least, s.inverseDist[(i+1)*layers-1][lane])
		}
		closed := s.beyond(1/least, lane)
		s.closed2[lane] = closed * closed
	}
}
