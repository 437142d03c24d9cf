package reach

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
)

// drift is a box of cells, each with an edge along each step unless keep says no. The
// vertices are numbered at random, as nothing may depend on their order.
func drift(size [3]int, steps [][3]int, keep func(rng *rand.Rand, at [3]int) bool) brute.Lists {
	rng, lists := rand.New(rand.NewPCG(1, 2)), make(brute.Lists, size[0]*size[1]*size[2])
	name := rng.Perm(len(lists))
	for v := range lists {
		for _, step := range steps {
			at := [3]int{v%size[0] + step[0], v/size[0]%size[1] + step[1], v/size[0]/size[1] + step[2]}
			if min(at[0], at[1], at[2]) >= 0 && at[0] < size[0] && at[1] < size[1] && at[2] < size[2] && keep(rng, at) {
				lists[name[v]] = append(lists[name[v]], int32(name[at[0]+size[0]*(at[1]+size[1]*at[2])]))
			}
		}
	}
	return lists
}

// drifts returns one-way networks of about k⁶ vertices.
func drifts(k int) map[string]brute.Lists {
	var (
		square, cube = [3]int{k * k * k, k * k * k, 1}, [3]int{k * k, k * k, k * k}
		axes         = [][3]int{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
		fan          = [][3]int{{1, -1, 0}, {1, 0, 0}, {1, 1, 0}, {2, 3, 0}, {2, -3, 0}}
		all          = func(*rand.Rand, [3]int) bool { return true }
		share        = func(p float64) func(*rand.Rand, [3]int) bool {
			return func(rng *rand.Rand, _ [3]int) bool { return rng.Float64() < p }
		}
	)
	return map[string]brute.Lists{
		"square":      drift(square, axes, all),
		"cube":        drift(cube, axes, all),
		"strip":       drift([3]int{k * k * k * k, k * k, 1}, axes, all),
		"sheets":      drift([3]int{k * k * k / 2, k * k * k / 2, 4}, axes[:2], all),
		"holes":       drift(square, axes, func(_ *rand.Rand, at [3]int) bool { return at[0]/k%3 != 1 || at[1]/k%3 != 1 }),
		"frayed":      drift(square, axes, share(0.75)),
		"fan":         drift(square, fan, share(0.5)),
		"frayed cube": drift(cube, axes, share(0.6)),
	}
}

func TestAnyNumberOfLandmarksMatchesClosure(t *testing.T) {
	networks := drifts(2)
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 2))
		networks[fmt.Sprint("seed ", seed)] = randomLists(rng, 1+rng.IntN(150))
	}
	networks["more nodes than landmarks"] = lattice(20)
	for name, lists := range networks {
		for _, count := range []int{0, 1, 5, mostLandmarks} {
			for _, budget := range []int{-1, len(lists)} {
				o, err := condense(lists).oracle(t.Context(), 1, budget)
				if err == nil {
					o.drawLandmarks(count)
				}
				for source := 0; source < len(lists) && err == nil; source += 1 + len(lists)/20 {
					err = compare(o, lists, source)
				}
				if err != nil {
					t.Fatalf("%s, %d landmarks, budget %d: %v", name, count, budget, err)
				}
			}
		}
	}
}

func TestSearchesInOneWayNetworksStayShort(t *testing.T) {
	const queries = 3000
	for name, lists := range drifts(5) {
		o, err := condense(lists).Oracle(t.Context(), 1)
		if err != nil {
			t.Fatal(err)
		}
		rng := rand.New(rand.NewPCG(1, 1))
		ask := func() int64 {
			before := o.visits.Load()
			for range queries {
				o.Reaches(rng.IntN(len(lists)), rng.IntN(len(lists)))
			}
			return o.visits.Load() - before
		}
		if o.Reaches(0, 1); o.landmarks.Load() != nil {
			t.Errorf("%s: one query drew the landmarks", name)
		}
		if first, later := ask(), ask(); later > 5*queries {
			t.Errorf("%s: searches met %d nodes, and then %d", name, first, later)
		}
	}
}
