package kdtree_test

import (
	"math"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

func build(sites []geom.Site, threads int) *kdtree.Tree {
	var points kdtree.Points
	for i, s := range sites {
		points.Append(s.Point(), s.Range, int32(i))
	}
	return kdtree.Build(points, threads)
}

func TestTreeIsSound(t *testing.T) {
	for _, n := range []int{1, 32, 33, 131, 2500} {
		for _, c := range brute.Cases(n, 1) {
			sites := c.Euclidean()
			tree := build(sites, 3)
			if len(slices.Compact(slices.Sorted(slices.Values(tree.ID)))) != n {
				t.Fatalf("%s: points are lost", c.Name)
			}
			for i, id := range tree.ID {
				if tree.At(int32(i)) != sites[id].Point() || tree.Range[i] != sites[id].Range {
					t.Fatalf("%s: point %d has changed", c.Name, id)
				}
			}
			for v := int32(kdtree.Root); int(v) < len(tree.Nodes); v++ {
				checkNode(t, c.Name, tree, v)
			}
		}
	}
}

func checkNode(t *testing.T, name string, tree *kdtree.Tree, v int32) {
	lo, hi := tree.Span(v)
	want := kdtree.Node{Box: geom.Box{Min: tree.At(lo), Max: tree.At(lo)}}
	for i := lo; i < hi; i++ {
		want.Box = want.Union(geom.Box{Min: tree.At(i), Max: tree.At(i)})
		want.MaxRange = math.Max(want.MaxRange, tree.Range[i])
		if tree.IsLeaf(v) && (tree.LeafOf(i) != v || hi-lo > kdtree.LeafSize) {
			t.Fatalf("%s: leaf %d holds %d..%d, and LeafOf(%d) is %d", name, v, lo, hi, i, tree.LeafOf(i))
		}
	}
	if tree.Nodes[v] != want {
		t.Fatalf("%s: node %d is %v, want %v", name, v, tree.Nodes[v], want)
	}
	if !tree.IsLeaf(v) {
		left, right := tree.Nodes[2*v].Max, tree.Nodes[2*v+1].Min
		if left.X > right.X && left.Y > right.Y && left.Z > right.Z || flat(tree) && left.X > right.X && left.Y > right.Y {
			t.Fatalf("%s: no plane parts the children of node %d", name, v)
		}
	}
}

func flat(tree *kdtree.Tree) bool { return tree.Bounds().Min.Z == 0 && tree.Bounds().Max.Z == 0 }
