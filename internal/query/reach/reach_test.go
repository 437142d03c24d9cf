package reach

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"sync"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// condense treats lists as a skeleton with one site at each vertex.
func condense(lists brute.Lists) *Condensation {
	g, position := &digraph.Graph{Start: []int64{0}}, make([]int32, len(lists))
	for v, targets := range lists {
		g.Target = append(g.Target, targets...)
		g.Start, position[v] = append(g.Start, int64(len(g.Target))), int32(v)
	}
	return Condense(g, position)
}

// randomLists has edges of short span, of which about one in twenty leads back.
func randomLists(rng *rand.Rand, n int) brute.Lists {
	lists, name, span := make(brute.Lists, n), rng.Perm(n), 1+rng.IntN(n)
	for range rng.IntN(4 * n) {
		v := rng.IntN(n)
		if w := v + 1 + rng.IntN(span); w < n {
			if rng.IntN(20) == 0 {
				v, w = w, v
			}
			lists[name[v]] = append(lists[name[v]], int32(name[w]))
		}
	}
	return lists
}

// lattice leads right and down, which needs longer lists than any budget allows.
func lattice(side int) brute.Lists {
	lists := make(brute.Lists, side*side)
	for v := range lists {
		if v%side < side-1 {
			lists[v] = append(lists[v], int32(v+1))
		}
		if v+side < len(lists) {
			lists[v] = append(lists[v], int32(v+side))
		}
	}
	return lists
}

func compare(o *Oracle, lists brute.Lists, source int) error {
	pairs, answers := make([][2]int, len(lists)), make([]bool, len(lists))
	for target := range pairs {
		pairs[target] = [2]int{source, target}
	}
	o.ReachesEach(answers, pairs)
	for target, hops := range brute.Hops(lists, int32(source)) {
		if want := hops >= 0; o.Reaches(source, target) != want || answers[target] != want {
			return fmt.Errorf("from %d to %d should be %t", source, target, want)
		}
		// The places would hide most faults in the records.
		if o.Places[source].Order > o.Places[target].Order && o.reachesByRecords(source, target) != (hops >= 0) {
			return fmt.Errorf("the records of %d and %d give the wrong answer", source, target)
		}
	}
	return nil
}

func TestEveryBudgetMatchesClosure(t *testing.T) {
	extended := 0
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 1))
		lists := randomLists(rng, 1+rng.IntN(150))
		for _, budget := range []int{-1, 0, len(lists), 1 << 20} {
			o, err := condense(lists).oracle(t.Context(), 1, budget)
			if err == nil {
				err = o.Check(1)
			}
			for source := 0; source < len(lists) && err == nil; source++ {
				err = compare(o, lists, source)
			}
			if err != nil {
				t.Fatalf("seed %d, budget %d: %v", seed, budget, err)
			}
			if budget == 1<<20 && len(o.Extra) > 0 {
				extended++
			}
		}
	}
	if extended == 0 {
		t.Error("no list of hubs outgrew its record")
	}
}

func TestLatticeTakesLinearMemoryAndConcurrentQueries(t *testing.T) {
	lists := lattice(60)
	o, err := condense(lists).Oracle(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	if size := 12*len(o.Places) + 16*len(o.Out) + 32*len(o.In) + 4*len(o.Extra); size > 110*len(lists) {
		t.Errorf("%d bytes for %d sites", size, len(lists))
	}
	if !slices.ContainsFunc(o.Out, func(r OutRecord) bool { _, onward := o.extension(r[:]); return len(onward) > 0 }) {
		t.Error("the budget never stopped the labelling")
	}
	var wg sync.WaitGroup
	for source := 0; source < len(lists); source += 567 {
		wg.Go(func() {
			if err := compare(o, lists, source); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
}

func TestLongChainNeedsNoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	const n = 10_000_000
	g, position := &digraph.Graph{Start: make([]int64, n+1), Target: make([]int32, n-1)}, make([]int32, n)
	for v := range int32(n - 1) {
		g.Start[v+1], g.Target[v], position[v+1] = int64(v+1), v+1, v+1
	}
	g.Start[n] = n - 1
	o, err := Condense(g, position).Oracle(t.Context(), 0)
	if err != nil || !o.Reaches(0, n-1) || o.Reaches(n/2, n/2-1) {
		t.Fatalf("the chain is misread (error %v)", err)
	}
}

func TestCompareRecordsMatchesPortableTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 50_000 {
		var out OutRecord
		var in InRecord
		for i := range in {
			out[i%len(out)], in[i] = rng.Int32N(40)-5, rng.Int32N(40)-5
		}
		if compareRecords(&out, &in) != compareRecordsGo(&out, &in) {
			t.Fatalf("they differ on %v and %v", out, in)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := condense(lattice(5)).Oracle(ctx, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func TestForgedExtensionsAreRefusedOrHarmless(t *testing.T) {
	rng, lists, refused := rand.New(rand.NewPCG(1, 1)), lattice(6), 0
	for range 2000 {
		o, err := condense(lists).oracle(t.Context(), 1, 20)
		if err != nil {
			t.Fatal(err)
		}
		slot := &o.Extra[rng.IntN(len(o.Extra))]
		if rng.IntN(3) == 0 {
			slot = &o.Out[rng.IntN(len(o.Out))][len(OutRecord{})-1]
		}
		if *slot = rng.Int32N(400) - 200; o.Check(1) != nil {
			refused++
			continue
		}
		for i := range len(lists) * len(lists) {
			if o.Reaches(i/len(lists), i%len(lists)); i == len(lists)*len(lists)/2 {
				o.drawLandmarks(3)
			}
		}
	}
	if refused == 0 {
		t.Error("nothing was refused")
	}
}
