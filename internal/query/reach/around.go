package reach

import (
	"math"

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

// search visits the positions that have a link with an end, nearer ones first as a rule. It
// skips those whose components lie between two numbers that are not wanted.
func (a *around) search(e network.End, wanted func(least, most int32) bool, visit func(position int32)) {
	tree := a.net.Tree
	skip := func(node int32) bool { return !wanted(a.least[node], a.most[node]) }
	e.Leaves(tree, skip, func(leaf int32) {
		for i, hi := tree.Span(leaf); i < hi; i++ {
			if wanted(a.component[i], a.component[i]) && e.Links(tree.At(i), tree.Range[i]) {
				visit(i)
			}
		}
	})
}

// sites returns one site of each component that has a link with an end.
func (a *around) sites(e network.End) (sites []int32) {
	seen := map[int32]bool{}
	isNew := func(least, most int32) bool { return least != most || !seen[least] }
	a.search(e, isNew, func(position int32) {
		seen[a.component[position]] = true
		sites = append(sites, a.net.Tree.ID[position])
	})
	return sites
}

// OneOfEachCovering returns a function that gives one site of each component that covers a
// point. It takes each site's component, in a network without clients.
func OneOfEachCovering(net *network.Network, component []int32) func(geom.Point) []int32 {
	a := newAround(net, func(site int32) int32 { return component[site] })
	return func(at geom.Point) []int32 { return a.sites(network.PointEnd(at)) }
}

// noComponent is above every number of a component.
const noComponent = math.MaxInt32

// first returns the lowest component, from floor on, that has a link with an end.
func (a *around) first(e network.End, floor int32) int32 {
	best := int32(noComponent)
	a.search(e, func(least, most int32) bool { return best > floor && least < best && most >= floor },
		func(position int32) { best = a.component[position] })
	return best
}

// firstBothWays returns the lowest component that has links to and from an end.
func (a *around) firstBothWays(e network.End) int32 {
	component := a.first(e, 0)
	for component != noComponent && !e.Rule.Symmetric() {
		e.Incoming = !e.Incoming
		next := a.first(e, component)
		if next == component {
			break
		}
		component = next
	}
	return component
}
