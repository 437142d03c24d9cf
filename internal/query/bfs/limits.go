package bfs

import (
	"math"
	"slices"
)

// limitAt returns a distance from beyond which no unreached site covers a position.
func (b *backward) limitAt(position int32) float64 {
	if b.limits == nil {
		return math.MaxFloat64
	}
	return b.limits[position]
}

// setLimits finds, for each position that is or may come on a level, about the longest
// range of the unreached sites elsewhere that cover it.
//
// No bound on a group of sites shows that each of them just misses a point. But the
// question is easy from the other side: the sites take what they cover out of a fitted set,
// longest range first. Sites only leave, so the limits stay true.
func (b *backward) setLimits() {
	// Ranges that agree in their first bits keep the tree's order, which the caches like.
	const droppedBits = 48
	var targets []int32
	var sources []uint64
	for position, reach := range b.longest {
		if !b.listed[position] {
			targets = append(targets, int32(position))
		}
		if reach > 0 {
			sources = append(sources, math.Float64bits(reach)>>droppedBits<<32|uint64(position))
		}
	}
	for _, e := range slices.Concat(b.level, b.next) {
		targets = append(targets, e.position)
	}
	slices.Sort(sources)
	rest := newFittedSet(b.tree, targets)
	b.limits = make([]float64, b.tree.Len())
	for i, key := range slices.Backward(sources) {
		if b.interrupted(i) {
			return // and so will the search
		}
		source, limit := int32(key), math.Float64frombits((key>>32+1)<<droppedBits)
		for _, position := range rest.take(source, b.longest[source], source) {
			b.limits[position] = max(b.limits[position], limit)
		}
	}
	b.steps += rest.steps // they depend on the processor, but limits change no result
}
