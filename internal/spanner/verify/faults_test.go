package verify

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Sites 1 to 4 ring site 0, and hide all that is far from it only while none fails. Site 5
// is far, and reaches 0 through 1 alone.
func TestHorizonHidesNothingWhenSitesMayFail(t *testing.T) {
	text, err := os.ReadFile("testdata/faults.csv")
	if err != nil {
		t.Fatal(err)
	}
	var c brute.Case
	for line := range strings.Lines(string(text)) {
		var s geom.Site
		if _, err := fmt.Sscanf(line, "%g,%g,%g", &s.X, &s.Y, &s.Range); err != nil {
			t.Fatal(err)
		}
		c.Sites = append(c.Sites, s)
	}
	lists := brute.TolerantSpanner(c.Sites, 5, 1)
	lists[5] = []int32{1}
	r := check(t, read(t, c.Network(), lists), Claim{Stretch: 5, Faults: 1}, 1)
	if r.TooLong == nil || *r.TooLong != (Pair{5, 0}) || !slices.Equal(r.Failed, []int32{1}) {
		t.Errorf("got %+v", r)
	}
}

func TestBothChecksNameTheSameFailure(t *testing.T) {
	c := brute.Case{Sites: []geom.Site{{X: 2, Range: 9}, {Y: 2, Range: 9}, {Y: 1, Range: 9}, {X: 2, Y: 1, Range: 9}}}
	edges := read(t, c.Network(), brute.Lists{{3}, {2}, {0, 1, 3}, {0, 1, 2}})
	byShadows := check(t, edges, Claim{Stretch: 2, Faults: 1}, 1)
	everyLink := check(t, edges, Claim{Stretch: 2, Faults: 1, EveryLink: true}, 1)
	if byShadows.TooLong == nil || !reflect.DeepEqual(byShadows, everyLink) {
		t.Errorf("shadows blamed %v without %v, and the other %v without %v", byShadows.TooLong, byShadows.Failed, everyLink.TooLong, everyLink.Failed)
	}
}
