package choose

import (
	"slices"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
)

func TestWalksAgainstTheLinksMatchBruteForce(t *testing.T) {
	for _, c := range brute.Cases(200, 5) {
		net, q := c.Network(), Query{Hops: 2, Reverse: true}
		tw := newTwin(c.Euclidean(), q)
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
