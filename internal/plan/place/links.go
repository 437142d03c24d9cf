package place

import (
	"slices"

	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// mostLinks is about the most links that a reach stores.
const mostLinks = 16 << 20

// A doneIn says for the parts of a tree which spread was the latest to leave nothing to lower in them.
type doneIn struct{ node, position []int64 }

func newDoneIn(tree *kdtree.Tree) doneIn {
	return doneIn{make([]int64, len(tree.Nodes)), make([]int64, tree.Len())}
}

// linksFrom returns nodes that a site or a candidate links to or covers. It may leave out those
// that have no more than some hops, which must not fall during a spread.
func (r *reach) linksFrom(node, hops int32) []int32 {
	if r.links[node] == nil && r.room > 0 {
		r.links[node] = r.allLinks(node)
		r.room -= len(r.links[node])
	}
	if r.links[node] != nil {
		return r.links[node]
	}
	return r.linksThatLower(node, hops)
}

func (r *reach) allLinks(node int32) []int32 {
	at, reach := r.net.Point(node), r.net.Range[node]
	links := slices.AppendSeq([]int32{}, r.net.LinksFrom(at, reach))
	r.points.Within(at, reach, func(lo, hi int32) bool {
		for _, item := range r.points.ID[lo:hi] {
			links = append(links, r.firstPoint+item)
		}
		return true
	})
	return slices.Clone(links) // without the spare capacity
}

// linksThatLower returns the links to nodes with more than some hops, which the caller must lower to that.
// It passes over the parts of the trees that have no such node left, so a spread need not list every link.
func (r *reach) linksThatLower(node, hops int32) (links []int32) {
	const stepsPerLeaf = 3 * kdtree.LeafSize
	end := r.net.EndAt(node, false)
	search := func(tree *kdtree.Tree, doneIn doneIn, visit func(position int32) (done bool)) {
		end.Leaves(tree, func(v int32) bool { return doneIn.node[v] == r.spreads }, func(v int32) {
			r.steps += stepsPerLeaf
			done := true
			for p, hi := tree.Span(v); p < hi; p++ {
				if doneIn.position[p] == r.spreads || visit(p) {
					doneIn.position[p] = r.spreads
				} else {
					done = false
				}
			}
			for ; done; v /= 2 {
				doneIn.node[v] = r.spreads
				done = v != kdtree.Root && doneIn.node[v^1] == r.spreads
			}
		})
	}
	search(r.net.Tree, r.sitesDoneIn, func(p int32) bool {
		done := true
		for site := range r.net.Members(p) {
			r.steps++
			switch {
			case r.hops[site] <= hops:
			case end.Links(r.net.Tree.At(p), r.net.Range[site]):
				links = append(links, site)
			default:
				done = false
			}
		}
		return done
	})
	end.Rule = network.OneWay // a point has no range
	search(r.points, r.pointsDoneIn, func(p int32) bool {
		switch point := r.firstPoint + r.points.ID[p]; {
		case r.hops[point] <= hops:
		case end.Links(r.points.At(p), 0):
			links = append(links, point)
		default:
			return false
		}
		return true
	})
	return links
}
