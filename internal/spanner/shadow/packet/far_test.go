package packet

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A few sites lie too far off for float32, high above and below a patch of rough ground.
func TestLinksTooLongForFloat32AreNotLostAmongHeights(t *testing.T) {
	text, err := os.ReadFile("testdata/heights.csv")
	if err != nil {
		t.Fatal(err)
	}
	c := brute.Case{Name: "heights"}
	for line := range strings.Lines(string(text)) {
		var s geom.Site
		if _, err := fmt.Sscanf(line, "%g,%g,%g,%g", &s.X, &s.Y, &s.Z, &s.Range); err != nil {
			t.Fatal(err)
		}
		c.Sites = append(c.Sites, s)
	}
	check(t, c, 2, 0)
}
