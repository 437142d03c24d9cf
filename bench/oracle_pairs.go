package main

import (
	"math/rand/v2"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A pair is a source and a target.
type pair = [2]int

// A pairMaker draws questions about one graph, with a fixed seed.
type pairMaker struct {
	*rand.Rand
	oracle  *earshot.Oracle
	spatial []int32 // the sites in spatial order
}

// draw returns those of the candidates that keep accepts, until there are enough.
func (m pairMaker) draw(candidate func() pair, keep func(p pair, reaches bool) bool) []pair {
	pairs, candidates := make([]pair, 0, 2*questions), make([]pair, 4096)
	for len(pairs) < questions {
		for i := range candidates {
			candidates[i] = candidate()
		}
		for i, reaches := range m.oracle.AppendReaches(nil, candidates) {
			if keep(candidates[i], reaches) {
				pairs = append(pairs, candidates[i])
			}
		}
	}
	return pairs[:questions]
}

func (m pairMaker) random() []pair {
	n := len(m.spatial)
	return m.draw(func() pair { return pair{m.IntN(n), m.IntN(n)} }, func(pair, bool) bool { return true })
}

// trueApart returns true pairs in different components, from candidates at every scale.
func (m pairMaker) trueApart() []pair {
	c := m.oracle.Components()
	return m.draw(func() pair { return m.within(2 << m.IntN(20)) },
		func(p pair, reaches bool) bool { return reaches && c.Of(p[0]) != c.Of(p[1]) })
}

func (m pairMaker) falseClose() []pair {
	return m.draw(func() pair { return m.within(32) }, func(_ pair, reaches bool) bool { return !reaches })
}

// within draws two sites that are up to span places apart in spatial order.
func (m pairMaker) within(span int) pair {
	for {
		i := m.IntN(len(m.spatial))
		if j := i + m.IntN(2*span+1) - span; 0 <= j && j < len(m.spatial) {
			return pair{int(m.spatial[i]), int(m.spatial[j])}
		}
	}
}

// spatialOrder sorts the sites by halving them across their wider axis, over and over.
func spatialOrder(sites []earshot.Site) []int32 {
	points := kdtree.Points{}
	for i, s := range sites {
		points.Append(geom.Point{X: s.X, Y: s.Y}, 0, int32(i))
	}
	return kdtree.Build(points, 0).ID
}
