package reach

import (
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// A PointSearch answers for one point after another. It is quickest if each lies close to the last.
type PointSearch struct {
	*Extension
	last int32 // the position that last gave the answer yes
}

// Try is [Extension.ReachesPoint] without clients, if a short search around the point can tell.
// That search ends at the first site that the source reaches, and passes over the components
// that come too late in the oracle's order.
func (x *PointSearch) Try(source int32, at geom.Point) (reaches, sure bool) {
	const budget = 400 // nodes and positions; a cover set takes about as long
	if x.own != nil {
		return false, false
	}
	tree, order := x.net.Tree, x.relays.Places[source].Order
	if x.around.component[x.last] == order && geom.Linked(tree.At(x.last), at, tree.Range[x.last]) {
		return true, true
	}
	refuted, spent := int32(-1), 0
	wanted := func(least, most int32) bool {
		spent++
		return !reaches && spent < budget && least <= order && (least != refuted || most != refuted)
	}
	x.around.search(network.PointEnd(at), wanted, func(position int32) {
		component := x.around.component[position]
		reaches = component == order || x.relays.Reaches(int(source), int(tree.ID[position]))
		if reaches {
			x.last = position
		} else {
			refuted = component
		}
	})
	return reaches, reaches || spent < budget
}
