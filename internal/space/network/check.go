package network

import (
	"errors"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// Check makes sure that a network from a file is one that New could have built, but
// for the order of its positions. It takes linear time. On the Earth it also finds out
// which of the two conversions gave all the positions, so it must come before any use.
func (net *Network) Check(threads int) error {
	if !net.wellShaped() {
		return errors.New("its columns differ in length")
	}
	tree, sound := net.Tree, net.soundSites(threads)
	if !sound && net.Geographic {
		net.fused = true
		sound = net.soundSites(threads)
	}
	switch {
	case !sound:
		return errors.New("a site does not match its position")
	case !boxesFit(tree):
		return errors.New("a box of the tree does not fit its sites")
	case findStacks(&tree.Points, make([]int32, tree.Len()), threads):
		return errors.New("a position is listed twice")
	}
	return nil
}

// soundSites reports whether every site is at its position, and nowhere else.
func (net *Network) soundSites(threads int) bool {
	var sites atomic.Int64
	var bad atomic.Bool
	parallel.Sweep(threads, net.Tree.Len(), func(lo, hi int) {
		sum := 0
		for first := int32(lo); first < int32(hi) && !bad.Load(); first += min(leadersAtOnce, int32(hi)-first) {
			members := net.soundRun(first, first+min(leadersAtOnce, int32(hi)-first))
			if sum += members; members == 0 {
				bad.Store(true)
			}
		}
		sites.Add(int64(sum))
	})
	return !bad.Load() && sites.Load() == int64(net.Len())
}

func (net *Network) wellShaped() bool {
	n, t := net.Len(), net.Tree
	onEarth := 0
	if net.Geographic {
		onEarth = n
	}
	return len(net.Range) == n && (net.Next == nil || len(net.Next) == n) &&
		len(net.Lon) == onEarth && len(net.Lat) == onEarth && (net.Height == nil || len(net.Height) == onEarth) &&
		t.Len() <= n && len(t.X) == t.Len() && len(t.Y) == t.Len() && len(t.Z) == t.Len() && len(t.Range) == t.Len() &&
		len(t.Nodes) == 2*kdtree.LeavesFor(t.Len())
}

// leadersAtOnce is how many leaders are looked up together. They lie all over memory,
// and in a short loop the processor can wait for many of them at a time.
const leadersAtOnce = 256

// soundRun returns the number of sites at the positions [lo, hi), or 0 if anything
// about them is wrong.
func (net *Network) soundRun(lo, hi int32) (sites int) {
	positions, ranges, reach := net.Position, net.Range, net.Tree.Range[lo:hi]
	for i, leader := range net.Tree.ID[lo:hi] {
		if uint(leader) >= uint(len(positions)) || positions[leader] != lo+int32(i) || ranges[leader] != reach[i] {
			return 0
		}
	}
	for position := lo; position < hi; position++ {
		members := net.soundMembers(position)
		if sites += members; members == 0 {
			return 0
		}
	}
	return sites
}

// soundMembers is soundRun for one position whose leader is sound.
func (net *Network) soundMembers(position int32) (members int) {
	leader, at, reach := net.Tree.ID[position], net.Tree.At(position), net.Tree.Range[position]
	previous, wraps := leader, 0
	for site := range net.Members(position) {
		if members > 0 && site <= previous {
			wraps++ // a cycle through input order does so once
		}
		if uint(site) >= uint(net.Len()) || net.Position[site] != position || wraps > 1 {
			return 0
		}
		if s := net.Site(site); !net.liesAt(s, at) || geom.CheckRange(s.Range) != nil || s.Range > reach {
			return 0
		}
		previous, members = site, members+1
	}
	return members
}

// liesAt reports whether a site's coordinates are valid and give this point.
func (net *Network) liesAt(s geom.Site, at geom.Point) bool {
	if !net.Geographic {
		return geom.CheckNumber(s.X) == nil && geom.CheckNumber(s.Y) == nil && geom.CheckNumber(s.Z) == nil
	}
	return geom.CheckLongitude(s.X) == nil && geom.CheckLatitude(s.Y) == nil && geom.CheckNumber(s.Z) == nil &&
		net.Locate(s.Point()) == at
}

// boxesFit reports whether each node describes exactly the points below it.
func boxesFit(t *kdtree.Tree) bool {
	for v := int32(kdtree.Root); int(v) < len(t.Nodes); v++ {
		if t.Nodes[v] != t.Describe(v) {
			return false
		}
	}
	return true
}
