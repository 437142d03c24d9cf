package digraph

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAssembleListsEachVertexsTargetsByRank(t *testing.T) {
	const n = 700
	rng := rand.New(rand.NewPCG(1, 1))
	rank, want := make([]int32, n), make([][]int32, n)
	for v, r := range rng.Perm(n) {
		rank[v] = int32(r) * (1 << 21)
	}
	var batcher Batcher
	var batches []Batch
	for target := range int32(n) {
		// Lists of every length, both of sources and of targets.
		var sources []int32
		for source := range int32(n) {
			if rng.Int32N(n*n) < source*target || target == n/2 {
				sources, want[source] = append(sources, source), append(want[source], target)
			}
		}
		if batcher.Add(target, sources...); target%50 == 49 {
			batches = append(batches, batcher.Take())
		}
	}
	g, err := Assemble(t.Context(), 3, n, batches, rank)
	if err != nil {
		t.Fatal(err)
	}
	for v, targets := range want {
		slices.SortFunc(targets, func(a, b int32) int { return cmp.Compare(rank[a], rank[b]) })
		if got := g.From(int32(v)); !slices.Equal(got, targets) {
			t.Fatalf("vertex %d has the targets %v, want %v", v, got, targets)
		}
	}
}
