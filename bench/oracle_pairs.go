package main

import (
	"math/rand/v2"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/geom"
	"github.com/earshot-graph/earshot/internal/kdtree"
)

// A pair is a source and a target.
type pair [2]int32

// A pairMaker draws questions about one graph, with a fixed seed.
type pairMaker struct {
	*rand.Rand
	oracle   *earshot.Oracle
	spatial  []int32 // the sites in spatial order
}

// draw returns count pairs, from random sources.
func (m pairMaker) draw(count int, attempt func(source int) (target int, ok bool)) (pairs []pair) {
	for len(pairs) < count {
		source := m.IntN(len(m.spatial))
		if target, ok := attempt(source); ok {
			pairs = append(pairs, pair{int32(source), int32(target)})
		}
	}
	return pairs
}

func (m pairMaker) random(count int) []pair {
	return m.draw(count, func(int) (int, bool) { return m.IntN(len(m.spatial)), true })
}

// trueApart returns true pairs in different components. Each source tries a target
// from anywhere, and failing that one that lies near it.
func (m pairMaker) trueApart(count int) []pair {
	near, components := m.nearby(1024), m.oracle.Components()
	return m.draw(count, func(source int) (int, bool) {
		for _, target := range [...]int{m.IntN(len(m.spatial)), near(source)} {
			if components.Of(source) != components.Of(target) && m.oracle.Reaches(source, target) {
				return target, true
			}
		}
		return 0, false
	})
}

// falseClose returns false pairs that lie within 32 places in spatial order.
func (m pairMaker) falseClose(count int) []pair {
	near := m.nearby(32)
	return m.draw(count, func(source int) (int, bool) {
		target := near(source)
		return target, !m.oracle.Reaches(source, target)
	})
}

// nearby returns a function that draws a site up to span places from another.
func (m pairMaker) nearby(span int) func(site int) int {
	place := make([]int, len(m.spatial))
	for i, site := range m.spatial {
		place[site] = i
	}
	return func(site int) int {
		return int(m.spatial[min(max(place[site]+m.IntN(2*span+1)-span, 0), len(place)-1)])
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
