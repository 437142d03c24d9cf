package reach

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// A Place is where a site's component lies in the order. Two places settle most
// queries, and at eight bytes a site they stay in caches that the records overflow.
type Place struct {
	Order int32 // no link leads to a higher one
	Hints uint32
}

// The hints are three scales of a gap, which is a source's order less a target's, and
// two marks. Each scale has a lane of ten bits, so that one subtraction compares all.
const (
	sureLane  = 1 << 0  // as a source, it reaches across every gap up to this scale
	belowLane = 1 << 10 // as a source, it reaches across no gap above this scale
	aboveLane = 1 << 20 // as a target, it is reached across no gap above this scale

	// A component that has a mark passes it on to all that it reaches.
	afterLargest  = 1 << 30 // the largest component reaches it
	missesLargest = 1 << 31 // it does not reach the largest component

	lanes     = sureLane | belowLane | aboveLane
	scaleMask = 1<<8 - 1
	guard     = 1 << 9 // survives in a lane unless more is subtracted than the lane holds
)

// scale rounds a gap down to a logarithmic scale from 0 to 255, on which the gaps below
// 16 all differ. That of a negative gap is from 256 to 263.
func scale(gap int32) uint32 {
	const fraction, bias = 3, 1023
	return uint32(math.Float64bits(float64(2*int64(uint32(gap))+1))>>(52-fraction)) - bias<<fraction
}

// comparePlaces returns nonzero in one of its results if two places prove or rule out a path.
func comparePlaces(from, to Place) (proved, refuted uint32) {
	s, t := from.Hints, to.Hints
	within := (s&(scaleMask*(sureLane|belowLane)) | t&(scaleMask*aboveLane) | guard*lanes) - scale(from.Order-to.Order)*lanes
	return within&(guard*sureLane) | t&^(s>>1)&afterLargest,
		^within&(guard*(belowLane|aboveLane)) | s&^t&(afterLargest|missesLargest)
}

// placeComponents returns each component's place, given the links between them. It
// sorts each component's targets.
func (c *Condensation) placeComponents(links *digraph.Graph) []Place {
	places := make([]Place, links.Len())
	if len(places) == 0 {
		return nil
	}
	largest := int32(slices.Index(c.sites, slices.Max(c.sites)))
	// A component reaches every order from its own down to all, and none below lowest.
	bounds := make([]struct{ all, lowest int32 }, len(places))
	for v := range int32(len(places)) {
		targets := links.From(v)
		slices.Sort(targets)
		all, lowest, mark := v, v, uint32(missesLargest)
		for _, w := range slices.Backward(targets) {
			if w >= all-1 {
				all = min(all, bounds[w].all)
			}
			lowest = min(lowest, bounds[w].lowest)
			mark = mark & places[w].Hints
		}
		if v == largest {
			mark = afterLargest
		}
		bounds[v].all, bounds[v].lowest = all, lowest
		places[v] = Place{v, (scale(v-all+1)-1)*sureLane | scale(v-lowest)*belowLane | mark}
	}
	highest := make([]int32, len(places)) // of the components that reach each
	for v := int32(len(places)) - 1; v >= 0; v-- {
		top := max(highest[v], v)
		places[v].Hints |= scale(top-v) * aboveLane
		for _, w := range links.From(v) {
			highest[w] = max(highest[w], top)
			places[w].Hints |= places[v].Hints & afterLargest
		}
	}
	return places
}
