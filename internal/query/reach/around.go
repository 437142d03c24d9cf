package reach

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// An around finds the components of a network that something outside it has links with: a client
// of some relays, or a point. It passes over the nodes of the tree whose components are of no
// use, so within one large component it meets only a few sites.
type around struct {
	net         *network.Network
	component   []int32 // by position
	least, most []int32 // of those, by node
}

// newAround takes any numbering of the components.
func newAround(net *network.Network, componentOf func(site int32) int32) *around {
	a := &around{net: net, component: make([]int32, net.Tree.Len())}
	for position, leader := range net.Tree.ID {
		a.component[position] = componentOf(leader)
	}
	a.least, a.most = kdtree.Extremes(net.Tree, a.component)
	return a
}

// An end is the end of some links that lies outside the network.
type end struct {
	at       geom.Point
	own      float64
	rule     network.Rule
	incoming bool // the links lead to it
}

// pointEnd returns the end of the links from the sites that cover a point.
func pointEnd(at geom.Point) end { return end{at: at, rule: network.OneWay, incoming: true} }

// ranges orders the end's range and a site's as source and target.
func (e *end) ranges(other float64) (source, target float64) {
	if e.incoming {
		return other, e.own
	}
	return e.own, other
}

// search visits the positions that have a link with an end, nearer ones first as a rule. It
// skips those whose components lie between two numbers that are not wanted.
func (a *around) search(e end, wanted func(least, most int32) bool, visit func(position int32)) {
	tree := a.net.Tree
	roundingError := tree.Bounds().RoundingError(&geom.Box{Min: e.at, Max: e.at})
	var descend func(v int32, near2 float64)
	descend = func(v int32, near2 float64) {
		switch {
		case !wanted(a.least[v], a.most[v]) || !kdtree.MayReach(near2, e.rule.Reach(e.ranges(tree.Nodes[v].MaxRange)), roundingError):
		case tree.IsLeaf(v):
			for i, hi := tree.Span(v); i < hi; i++ {
				source, target := e.ranges(tree.Range[i])
				if wanted(a.component[i], a.component[i]) && e.rule.Links(e.at, tree.At(i), source, target) {
					visit(i)
				}
			}
		default:
			first, second := 2*v, 2*v+1
			first2, second2 := tree.Nodes[first].Near2(e.at), tree.Nodes[second].Near2(e.at)
			if second2 < first2 {
				first, second, first2, second2 = second, first, second2, first2
			}
			descend(first, first2)
			descend(second, second2)
		}
	}
	descend(kdtree.Root, 0)
}

// sites returns one site of each component that has a link with an end.
func (a *around) sites(e end) (sites []int32) {
	var seen []int32 // rising
	isNew := func(least, most int32) bool {
		_, found := slices.BinarySearch(seen, least)
		return least != most || !found
	}
	a.search(e, isNew, func(position int32) {
		at, _ := slices.BinarySearch(seen, a.component[position])
		seen = slices.Insert(seen, at, a.component[position])
		sites = append(sites, a.net.Tree.ID[position])
	})
	return sites
}

// OneOfEachCovering returns a function that gives one site of each component that covers a
// point. It takes each site's component, in a network without clients.
func OneOfEachCovering(net *network.Network, component []int32) func(geom.Point) []int32 {
	a := newAround(net, func(site int32) int32 { return component[site] })
	return func(at geom.Point) []int32 { return a.sites(pointEnd(at)) }
}

// noComponent is above every number of a component.
const noComponent = math.MaxInt32

// first returns the lowest component, from floor on, that has a link with an end.
func (a *around) first(e end, floor int32) int32 {
	best := int32(noComponent)
	a.search(e, func(least, most int32) bool { return best > floor && least < best && most >= floor },
		func(position int32) { best = a.component[position] })
	return best
}

// firstBothWays returns the lowest component that has links to and from an end.
func (a *around) firstBothWays(e end) int32 {
	component := a.first(e, 0)
	for component != noComponent && !e.rule.Symmetric() {
		e.incoming = !e.incoming
		next := a.first(e, component)
		if next == component {
			break
		}
		component = next
	}
	return component
}
