package choose

import (
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// unlimited is a hop limit that no path meets.
const unlimited = math.MaxInt

// hops models paths of a few links or, with clients, of any number. Each starts at a sender,
// passes through the leaders of any relays, and ends at a receiver. The senders are the sets and
// the receivers the elements, or in reverse the other way round.
type hops struct {
	net                        *network.Network
	senders, relays, receivers *kdtree.Tree
	limit                      int
	reverse                    bool // never under a symmetric rule
	// shortest has, under a symmetric rule, the shortest range below each node of those trees.
	shortest map[*kdtree.Tree][]float64
}

func newHops(ctx context.Context, net *network.Network, d demand, limit int, reverse bool, threads int) (m *model, err error) {
	h := &hops{net: net, relays: net.Tree, limit: limit, reverse: reverse}
	if net.HasClients() {
		h.relays = net.RelayPart(threads).Tree
	}
	m = &model{newWalker: func() walker { return &hopWalker{hops: h} }}
	if reverse {
		h.senders, m.weights = eachSite(net, threads)
		h.receivers, m.site = net.Tree, net.Tree.ID
		return m, nil
	}
	if h.senders, err = worthChoosing(ctx, net, threads); err != nil {
		return nil, err
	}
	m.site = h.senders.ID
	switch {
	case !d.ofSites:
		h.receivers, m.weights = eachPoint(d, net.Rule, threads)
	case net.Rule.Symmetric():
		h.receivers, m.weights = eachSite(net, threads)
	default:
		h.receivers, m.weights = eachStack(net)
	}
	if net.Rule.Symmetric() {
		h.shortest = map[*kdtree.Tree][]float64{}
		for _, tree := range []*kdtree.Tree{h.senders, h.relays, h.receivers} {
			h.shortest[tree], _ = kdtree.Extremes(tree, tree.Range)
		}
	}
	return m, nil
}

// eachSite returns the sites as elements, for links in which each one's own range counts.
func eachSite(net *network.Network, threads int) (*kdtree.Tree, weights) {
	return net.SiteTree(threads), weights{units: slices.Repeat([]int64{1}, net.Len()), scale: 1}
}

// eachStack returns the stacks as elements, for links that reach a stack whole.
func eachStack(net *network.Network) (*kdtree.Tree, weights) {
	w := weights{units: make([]int64, net.Tree.Len()), scale: 1}
	for _, p := range net.Position {
		w.units[p]++
	}
	return net.Tree, w
}

// eachPoint returns the points of a demand as elements.
func eachPoint(d demand, rule network.Rule, threads int) (*kdtree.Tree, weights) {
	var points kdtree.Points
	for i, point := range d.points {
		points.Append(point, rule.PointRange(), int32(i))
	}
	tree, values := kdtree.Build(points, threads), make([]float64, len(d.points))
	for e, i := range tree.ID {
		values[e] = d.weights[i]
	}
	return tree, inUnits(values)
}

// worthChoosing returns the leaders, but for some whose range lies inside another's. A chosen
// site sends even if it is a client.
func worthChoosing(ctx context.Context, net *network.Network, threads int) (*kdtree.Tree, error) {
	if net.Rule.NeedsBothRanges() { // then only the nearer site may have the link
		return net.Tree, nil
	}
	tree, inside := net.Tree, make([]bool, net.Tree.Len())
	if err := parallel.For(ctx, threads, tree.Len(), 1024, func(_, lo, hi int) {
		for p := int32(lo); p < int32(hi); p++ {
			inside[p] = liesInside(tree, kdtree.Root, p, new(insideBudget))
		}
	}); err != nil {
		return nil, err
	}
	var senders kdtree.Points
	for p := range int32(tree.Len()) {
		if !inside[p] {
			senders.Append(tree.At(p), tree.Range[p], tree.ID[p])
		}
	}
	return kdtree.Build(senders, threads), nil
}

// insideBudget is how many leaves liesInside opens. Giving up costs only a needless set.
const insideBudget = 64

// liesInside is true only if the range of a position below v surely holds p's whole range.
// Such a position reaches all that p does, in as few hops.
func liesInside(tree *kdtree.Tree, v, p int32, budget *int) bool {
	const margin = 1 + 1e-8 // for the rounding error in a distance
	at, node := tree.At(p), &tree.Nodes[v]
	if *budget == 0 || math.Sqrt(node.Near2(at))+tree.Range[p] >= node.MaxRange {
		return false
	}
	if !tree.IsLeaf(v) {
		first := 2 * v
		if tree.Nodes[first+1].Near2(at) < tree.Nodes[first].Near2(at) {
			first++
		}
		return liesInside(tree, first, p, budget) || liesInside(tree, first^1, p, budget)
	}
	*budget--
	for q, hi := tree.Span(v); q < hi; q++ {
		if tree.Range[q] > tree.Range[p] && (geom.Distance(at, tree.At(q))+tree.Range[p])*margin < tree.Range[q] {
			return true
		}
	}
	return false
}
