package packet

import (
	"math"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// The kernels give a source one range for all lanes. Under a symmetric rule this file then takes
// from each lane what its own filter rules out.

// sources is a [network.SourceFilter] for each lane.
type sources struct {
	least [width]float64 // not rounded, since ranges are compared exactly
	share float32
	extra vec // in the frame's units
}

// setSources sets a lane's filter.
func (s *Search) setSources(lane int) {
	f := s.Net.Rule.SourceFilter(s.Net.Tree.Range[s.first+int32(lane)])
	s.sources.least[lane], s.sources.share = f.Least, float32(f.Share)
	s.sources.extra[lane] = float32(min(f.Extra*s.scale, longest))
}

// reach returns how far from a lane's target a source may lie, if its range is long enough.
func (f *sources) reach(sourceRange float32, lane int) float32 {
	return f.share*sourceRange + f.extra[lane]
}

// measure measures the nodes from first on, in the lanes that have not ruled out their parent.
func (s *Search) measure(first int, parent *vec) {
	kernels().measureNodes(&s.state, s.nodes[first:], parent)
	if !s.Net.Rule.Symmetric() {
		return
	}
	for i := first; i < len(s.nodes); i++ {
		n := &s.nodes[i]
		maxRange, reach := s.Tree.Nodes[n.number].MaxRange, min(n.reach, longest)
		for lane := range s.active.all {
			far := s.beyond(s.sources.reach(reach, lane), lane)
			if maxRange < s.sources.least[lane] || n.dist2[lane] > far*far {
				n.dist2[lane] = ruledOut
			}
		}
	}
}

// narrowLeaf rules out a leaf's node in the lanes that do not want it. It returns the others,
// and a bit for each site whose range is long enough for one of them.
func (s *Search) narrowLeaf(from *node, ranges []float64) (lanes laneSet, candidates uint32) {
	least := math.Inf(1)
	for lane := range s.active.all {
		if s.wants(from, infinity, lane) {
			lanes |= 1 << lane
			least = min(least, s.sources.least[lane])
		} else {
			from.dist2[lane] = ruledOut
		}
	}
	for i, r := range ranges {
		candidates |= oneIf(r >= least) << (i % kdtree.LeafSize)
	}
	return lanes, candidates
}

// addSources is the kernel addSites, less what the filters of some lanes rule out. The other
// lanes have ruled out the node.
func (s *Search) addSources(l *leaf, from *node, ranges []float64, lanes laneSet) {
	best, bestAt := s.best, s.bestAt
	kernels().addSites(&s.state, l, from)
	var candidates uint32
	for lane := range lanes.all {
		// Distances have the order of their bits, with the negative ones last.
		nearest := uint64(math.Float32bits(best[lane]))<<32 | uint64(uint32(bestAt[lane]))
		least := s.sources.least[lane]
		for set := l.candidates; set != 0; set &= set - 1 {
			i := bits.TrailingZeros32(set) % kdtree.LeafSize
			d, far := l.dist[i][lane], s.beyond(s.sources.reach(l.reach[i], lane), lane)
			key := math.Float32bits(d)
			if oneIf(ranges[i] < least)|oneIf(d > far) != 0 {
				key = math.Float32bits(-1)
			}
			l.dist[i][lane] = math.Float32frombits(key)
			candidates |= ^key >> 31 << i
			nearest = min(nearest, uint64(key)<<32|uint64(l.number[i]))
		}
		best[lane], bestAt[lane] = math.Float32frombits(uint32(nearest>>32)), int32(nearest)
	}
	s.best, s.bestAt, l.candidates = best, bestAt, candidates
}

func oneIf(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}
