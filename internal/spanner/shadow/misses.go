package shadow

import (
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: the records only rule out sites that surely fall short.

// misses remembers, for the fitted search, which parts of the sources' tree reach none of the
// next targets.
//
// Sites that each just miss a curve of targets defeat any bound on a group of sites. But
// the question is easy from the other side, where one site asks a fitted tree of the
// targets for the first that it reaches. A worker takes the targets in that tree's order,
// so the answer holds until it gets there.
type misses struct {
	sources, targets *kdtree.Fitted
	tree             *kdtree.Tree // the network's
	roundingErrors   *kdtree.RoundingErrors
	now              int32                     // the present target
	records          [][kdtree.MaxParts]record // by node
	view             view                      // scratch
	parts            partBounds                // scratch
	sites            columns                   // the targets
	steps            int
}

type record struct {
	until  int32 // the part reaches no target from now up to this one
	opened int32 // how often in vain since the record ran out
}

// missBudget is how often a part is opened in vain before it is worth a record. Making one
// costs about as much as that. Tests lower it.
var missBudget int32 = 128

const (
	stepCost = 4       // of a step in the targets' tree, counted in parts opened in vain
	maxSteps = 1 << 28 // keeps the cost within an int32
)

// known reports whether part k of a fitted node surely does not reach the present target.
func (m *misses) known(node *kdtree.FittedNode, k int) bool {
	return int(node.Number) < len(m.records) && m.records[node.Number][k].until > m.now
}

// openedInVain notes that a part had nothing for the present target.
func (m *misses) openedInVain(node *kdtree.FittedNode, k int) {
	r := m.record(node, k)
	r.opened++
	if r.opened >= missBudget {
		m.learn(node, k)
	}
}

func (m *misses) record(node *kdtree.FittedNode, k int) *record {
	for int(node.Number) >= len(m.records) {
		m.records = append(m.records, [kdtree.MaxParts]record{})
	}
	return &m.records[node.Number][k]
}

// learn returns the first target from now on that a part may reach, and records it.
func (m *misses) learn(node *kdtree.FittedNode, k int) int32 {
	if until := m.record(node, k).until; until > m.now {
		return until
	}
	end, started := int32(m.targets.Len()), m.steps
	// A ball around the whole part may settle it, if that lasts long enough for its size.
	origin := geom.Point{X: node.Origin[0][k], Y: node.Origin[1][k], Z: node.Origin[2][k]}
	roundingError := m.tree.Bounds().RoundingError(&geom.Box{Min: origin, Max: origin})
	until := m.firstWithin(origin, node.MaxRange[k]+2*node.Halves(k).Norm(), roundingError, end)
	if until < end && until-m.now < node.Start[k+1]-node.Start[k] {
		until = m.learnWithin(node, k)
	}
	// The next record comes sooner if this one saves more than it cost, and later if not.
	saved := int(until - m.now)
	cost := stepCost * min(m.steps-started, maxSteps)
	*m.record(node, k) = record{until, int32(min(saved-cost, int(missBudget)))}
	return until
}

// learnWithin is learn, by a part's sites or its own parts.
func (m *misses) learnWithin(node *kdtree.FittedNode, k int) int32 {
	until := int32(m.targets.Len())
	if node.IsLeaf(k) {
		for i := node.Start[k]; i < node.Start[k+1] && until > m.now; i++ {
			at := m.sources.At(i)
			roundingError := m.roundingErrors.At(at, m.tree.LeafOf(m.sources.ID[i]))
			until = m.firstWithin(at, m.sources.Range[i], roundingError, until)
		}
		return until
	}
	below := m.sources.Open(node, k)
	for j := 0; j < below.Parts && until > m.now; j++ {
		until = min(until, m.learn(below, j))
	}
	return until
}

// firstWithin returns the first target in [now, end) that may lie in a ball, or end.
func (m *misses) firstWithin(centre geom.Point, radius, roundingError float64, end int32) int32 {
	m.view = view{at: centre, near: -1, far: radius*(1+geom.Margin) + roundingError, window: horizon.Boundless}
	if m.targets.At(m.now).Sub(centre).Norm() <= m.view.far {
		return m.now
	}
	return m.firstBelow(m.targets.Root, end)
}

func (m *misses) firstBelow(node *kdtree.FittedNode, end int32) int32 {
	kernels().boundParts(&m.parts, &m.view, &node.Fits)
	bounds := m.parts.bounds
	for k := range node.Parts {
		lo, hi := max(node.Start[k], m.now), min(node.Start[k+1], end)
		if lo >= hi || bounds[k] >= never {
			continue
		}
		m.steps++
		if !node.IsLeaf(k) {
			end = m.firstBelow(m.targets.Open(node, k), end)
			continue
		}
		set := kernelsFor(&m.sites, int(hi)).filterSites(&m.view, &m.sites, int(lo), int(hi)) // a leaf has at most 64
		if set != 0 {
			return lo + int32(bits.TrailingZeros64(set))
		}
	}
	return end
}
