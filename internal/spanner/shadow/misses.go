package shadow

import (
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: the records only rule out sites that surely fall short.

// misses remembers which parts of the sources' tree reach none of the next targets.
//
// Sites that each just miss a curve of targets defeat any bound on a group of sites. But
// the question is easy from the other side, where one site asks a fitted tree of the
// targets for the first that it reaches. A worker takes the targets in that tree's order,
// so the answer holds until it gets there.
type misses struct {
	sources, targets *kdtree.Fitted
	tree             *kdtree.Tree // the network's
	focus            *kdtree.RoundingErrors
	now              int32                    // the present target
	records          [][kdtree.FanSize]record // by fan
	view             view
	steps            int
}

type record struct {
	until  int32 // the part reaches no target from now up to this one
	opened int32 // how often in vain since the record ran out
}

// patience is how often a part is opened in vain before it is worth a record. Making one
// costs about as much as that. Tests lower it.
var patience int32 = 128

// known reports whether part k of a fan surely does not reach the present target.
func (m *misses) known(fan *kdtree.Fan, k int) bool {
	return int(fan.Number) < len(m.records) && m.records[fan.Number][k].until > m.now
}

// openedInVain notes that a part had nothing for the present target.
func (m *misses) openedInVain(fan *kdtree.Fan, k int) {
	r := m.record(fan, k)
	if r.opened++; r.opened >= patience {
		m.learn(fan, k)
	}
}

func (m *misses) record(fan *kdtree.Fan, k int) *record {
	for int(fan.Number) >= len(m.records) {
		m.records = append(m.records, [kdtree.FanSize]record{})
	}
	return &m.records[fan.Number][k]
}

// learn returns the first target from now on that a part may reach, and records it.
func (m *misses) learn(fan *kdtree.Fan, k int) int32 {
	if until := m.record(fan, k).until; until > m.now {
		return until
	}
	end, started := int32(m.targets.Len()), m.steps
	// A ball around the whole part may settle it, if that lasts long enough for its size.
	origin := geom.Point{X: fan.Origin[0][k], Y: fan.Origin[1][k], Z: fan.Origin[2][k]}
	blur := m.tree.Bounds().RoundingError(&geom.Box{Min: origin, Max: origin})
	until := m.firstWithin(origin, fan.MaxRange[k]+2*fan.Halves(k).Norm(), blur, end)
	if until < end && until-m.now < fan.Start[k+1]-fan.Start[k] {
		until = m.learnWithin(fan, k)
	}
	// A record that lasts has paid for the next one, and a costly one must be paid off first.
	*m.record(fan, k) = record{until, int32(min(int(until-m.now)-4*min(m.steps-started, 1<<28), int(patience)))}
	return until
}

// learnWithin is learn, by a part's sites or its own parts.
func (m *misses) learnWithin(fan *kdtree.Fan, k int) int32 {
	until := int32(m.targets.Len())
	if fan.IsLeaf(k) {
		for i := fan.Start[k]; i < fan.Start[k+1] && until > m.now; i++ {
			at := m.sources.At(i)
			until = m.firstWithin(at, m.sources.Range[i], m.focus.At(at, m.tree.LeafOf(m.sources.ID[i])), until)
		}
		return until
	}
	below := m.sources.Open(fan, k)
	for j := 0; j < below.Parts && until > m.now; j++ {
		until = min(until, m.learn(below, j))
	}
	return until
}

// firstWithin returns the first target in [now, end) that may lie in a ball, or end.
func (m *misses) firstWithin(centre geom.Point, radius, blur float64, end int32) int32 {
	m.view = view{at: centre, near: -1, far: radius*(1+geom.Margin) + blur, window: horizon.Boundless}
	if m.targets.At(m.now).Sub(centre).Norm() <= m.view.far {
		return m.now
	}
	return m.firstBelow(m.targets.Root, end)
}

func (m *misses) firstBelow(fan *kdtree.Fan, end int32) int32 {
	var parts verdict
	survey(&parts, &m.view, fan)
	for k := range fan.Parts {
		lo, hi := max(fan.Start[k], m.now), min(fan.Start[k+1], end)
		if lo >= hi || parts.bounds[k] >= never {
			continue
		}
		if m.steps++; !fan.IsLeaf(k) {
			end = m.firstBelow(m.targets.Open(fan, k), end)
			continue
		}
		sites := columnsOf(&m.targets.Points)
		if set := within(&m.view, &sites, int(lo), int(hi)); set != 0 { // a leaf has at most 64
			return lo + int32(bits.TrailingZeros64(set))
		}
	}
	return end
}
