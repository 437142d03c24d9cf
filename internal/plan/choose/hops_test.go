package choose

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
)

func TestWalksAgainstTheLinksMatchBruteForce(t *testing.T) {
	for _, c := range brute.Cases(200, 5) {
		net, q := c.Network(), Query{Hops: 2, Reverse: true}
		tw := newTwin(c, q)
		m, err := newModel(t.Context(), net, q)
		if err != nil {
			t.Fatal(err)
		}
		w := m.newWalker().(*hopWalker)
		for site := int32(0); int(site) < net.Len(); site += 7 {
			var got []int
			w.reached(site, func(lo, hi int32) {
				for _, sender := range w.senders.ID[lo:hi] {
					got = append(got, int(sender))
				}
			})
			if slices.Sort(got); !slices.Equal(got, tw.reaches[site]) {
				t.Fatalf("%s: %v reach %d, want %v", c.Name, got, site, tw.reaches[site])
			}
		}
	}
}

// The bounds are proven only if both walks give the same sets, and no site does better than all sets.
func TestSetsStandForAllSitesUnderEachRule(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for _, c := range brute.Cases(40, 6) {
		for _, rule := range brute.Rules {
			c := c.Under(rule, float64(random.IntN(2))/2)
			q := randomQuery(random, c.Euclidean())
			q.Hops = []int{1, 2, 4, math.MaxInt}[random.IntN(4)]
			m, err := newModel(t.Context(), c.Network(), q)
			if err != nil {
				t.Fatal(err)
			}
			tw, w, rows := newTwin(c, q), m.newWalker(), make([][]int32, len(m.units))
			for set, site := range m.site {
				var weight tally
				w.reached(site, func(lo, hi int32) {
					for e := lo; e < hi; e++ {
						m.add(&weight, e)
						rows[e] = append(rows[e], int32(set))
					}
				})
				if got, want := m.value(weight), tw.reached([]int32{site}); !near(got, want) {
					t.Fatalf("%s, %+v: site %d reaches %g, want %g", c.Name, q, site, got, want)
				}
			}
			for e, want := range rows {
				var got []int32
				w.reaching(int32(e), func(set int32) { got = append(got, set) })
				if slices.Sort(got); !slices.Equal(got, want) {
					t.Fatalf("%s, %+v: sets %v hold element %d, want %v", c.Name, q, got, e, want)
				}
			}
			for p := range int32(len(c.Sites)) {
				holdsAll := func(site int32) bool { return tw.reached([]int32{site, p}) == tw.reached([]int32{site}) }
				if len(m.units) > 0 && !slices.ContainsFunc(m.site, holdsAll) {
					t.Fatalf("%s, %+v: no set holds all that site %d reaches", c.Name, q, p)
				}
			}
		}
	}
}
