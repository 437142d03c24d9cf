package kdtree_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

func fitted(sites []geom.Site) *kdtree.Fitted {
	return kdtree.NewFitted(len(sites), func(i int) (geom.Point, float64, int32) { return sites[i].Point(), sites[i].Range, int32(i) })
}

// eachPart visits every part once all nodes below it are made.
func eachPart(tree *kdtree.Fitted, node *kdtree.FittedNode, visit func(node *kdtree.FittedNode, k int)) {
	for k := range node.Parts {
		if !node.IsLeaf(k) {
			eachPart(tree, tree.Open(node, k), visit)
		}
		visit(node, k)
	}
}

func TestFitsBoundTheirPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	short := 0
	for _, n := range []int{1, 70, 1300} {
		for _, c := range brute.Cases(n, 3) {
			sites := c.Euclidean()
			tree := fitted(sites)
			eachPart(tree, tree.Root, func(node *kdtree.FittedNode, k int) {
				for _, q := range []geom.Point{{}, sites[0].Point(), sites[rng.IntN(n)].Point(), tree.At(node.Start[k+1] - 1)} {
					m := node.Offset(k, q)
					near, fallsShort := node.Near(k, m), node.FallsShort(k, m, 0)
					if fallsShort && near <= node.MaxRange[k] {
						short++
					}
					for i := node.Start[k]; i < node.Start[k+1]; i++ {
						if d := tree.At(i).Sub(q).Norm(); !(near <= d) || fallsShort && d <= tree.Range[i] || tree.Range[i] > node.MaxRange[k] {
							t.Fatalf("%s: a site at %g with range %g is in a part at %g (falls short: %t)", c.Name, d, tree.Range[i], near, fallsShort)
						}
					}
				}
			})
			for i, id := range tree.ID {
				if tree.At(int32(i)) != sites[id].Point() || tree.Range[i] != sites[id].Range {
					t.Fatalf("%s: point %d has changed", c.Name, id)
				}
			}
			if len(slices.Compact(slices.Sorted(slices.Values(tree.ID)))) != n {
				t.Fatalf("%s: points are lost", c.Name)
			}
		}
	}
	if short < 10 {
		t.Errorf("the power floor decided only %d times", short)
	}
}

func TestFitsAreTightAroundARing(t *testing.T) {
	sites := make([]geom.Site, 5000)
	for i := range sites {
		sin, cos := math.Sincos(float64(i))
		sites[i] = geom.Site{X: 7 + cos, Y: 0.6 * sin, Z: 0.8 * sin}
	}
	tree := fitted(sites)
	eachPart(tree, tree.Root, func(node *kdtree.FittedNode, k int) {
		if near := node.Near(k, node.Offset(k, geom.Point{X: 7})); near < 1-1e-9 {
			t.Fatalf("a part of a unit ring may be %g from its centre", near)
		}
	})
}

func TestRoundingErrorsLeaveOutOnlyLoneValues(t *testing.T) {
	const noData = -3.4028235e38
	for _, c := range []struct {
		other, reach float64
		sharp        bool
	}{
		{noData, 10, true},
		{5, 1e39, true},                        // too different to matter
		{-math.MaxFloat32, 10, true},           // out of every range
		{-math.MaxFloat32, 1e31, false},        // in range
		{math.Nextafter(noData, 0), 10, false}, // within the error itself
	} {
		var sites []geom.Site
		for i := range 200 {
			sites = append(sites, geom.Site{X: float64(i), Z: []float64{0, noData, c.other}[i%3], Range: c.reach})
		}
		tree := build(sites, 1)
		bounds := kdtree.NewRoundingErrors(tree)
		at := int32(slices.Index(tree.ID, 100))
		if roundingError := bounds.At(tree.At(at), tree.LeafOf(at)); (roundingError < 1e-9) != c.sharp || roundingError == 0 {
			t.Errorf("beside a height of %g, with ranges of %g, the rounding error is %g", c.other, c.reach, roundingError)
		}
	}
}
