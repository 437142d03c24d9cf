package packet

// Not portable: floats only order and filter the candidates, and exact tests decide.

// The kernels give a source one range for all lanes. Under a symmetric rule this file then takes
// from each lane what its own filter rules out.

// A filter is a network.SourceFilter for each lane, in the frame's units. Its least is rounded as
// the sites' ranges are, so it lets through a few that are too short.
type filter struct {
	least, extra vec
	share        float32

	// These say the same as cones do, of a site that has its range in place of x.
	tooShort, tooFar cone
}

// setFilter sets a lane's filter, once its target is placed.
func (s *Search) setFilter(lane int) {
	f, from := &s.filter, s.Net.Rule.SourceFilter(s.Net.Tree.Range[s.first+int32(lane)])
	f.least[lane] = min(float32(from.Least*s.scale), longest)
	f.extra[lane] = min(float32(from.Extra*s.scale), longest)
	f.share = float32(from.Share)

	short := &f.tooShort // −range > −least
	short.dir[0][lane], short.start[lane], short.fartherFrom[lane] = -1, -f.least[lane], -1

	far := &f.tooFar // −share·range > extra − d, with the margins of beyond
	far.dir[0][lane], far.start[lane] = -f.share*(1+margin), s.beyond(f.extra[lane], lane)
	far.slope[lane], far.fartherFrom[lane] = -1, -1
}

// sureReach returns how far from a lane's target position p may lie, given its range in the
// frame. It is 0 if that range is too short.
func (s *Search) sureReach(p int32, reach float32, lane int) float32 {
	if s.Tree.Range[p] < s.Tree.Range[s.first+int32(lane)] {
		return 0
	}
	return s.filter.share*reach + s.filter.extra[lane]
}

// narrowNodes rules out new nodes in the lanes for which they have no source.
func (s *Search) narrowNodes(nodes []node) {
	f := &s.filter
	for lane := range s.active.all {
		least, share, extra := f.least[lane], -f.tooFar.dir[0][lane], f.tooFar.start[lane]
		for i := range nodes {
			n := &nodes[i]
			if far := share*n.reach + extra; n.reach < least || n.dist2[lane] > far*far {
				n.dist2[lane] = ruledOut
			}
		}
	}
}

// addSources is the kernel addSites for the pool's last leaf, less what the filter rules out.
// The kernel applyCone does that, on a pool of this leaf alone, in which one cone hides a site.
func (s *Search) addSources(l *leaf, from *node) {
	best, bestAt := s.best, s.bestAt
	kernels().addSites(&s.state, l, from)

	pool, faults, x := s.pool, s.faults, l.at[0]
	s.pool, s.faults, l.at[0] = pool[len(pool)-1:], 0, l.reach
	kernels().applyCone(&s.state, &s.filter.tooShort)
	kernels().applyCone(&s.state, &s.filter.tooFar)
	s.pool, s.faults, l.at[0] = pool, faults, x

	for lane := range kernels().lanes {
		if best[lane] <= s.best[lane] {
			s.best[lane], s.bestAt[lane] = best[lane], bestAt[lane]
		}
	}
}
