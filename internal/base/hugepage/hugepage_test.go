package hugepage

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestArenaKeepsClonesApart(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var arena Arena[int64]
	var want, got [][]int64
	for i := range int64(300) {
		s := slices.Repeat([]int64{i}, rng.IntN(1<<rng.IntN(17)))
		want, got = append(want, slices.Clone(s)), append(got, arena.Clone(s))
		clear(s)
	}
	for _, clone := range got {
		_ = append(clone, -1)
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Error("a clone has changed")
	}
}
