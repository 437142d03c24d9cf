package ask

import (
	"bytes"
	"errors"
	"image/png"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/sitefile"
)

func TestRingsGrowWithWhatIsCutOff(t *testing.T) {
	found := CriticalAnswer{
		Sites:   []earshot.DemandLoss{{Site: 3, CutOff: 9999}, {Site: 0, CutOff: 101}, {Site: 1, CutOff: 26}, {Site: 2, CutOff: 1}},
		sources: []int{3},
	}
	overlay := found.Overlay(&Network{IDs: textIDs{strings.Repeat("é", 33), "b", "c", "source"}})
	var sizes []float64
	for rank := range overlay.Marks[0].Len {
		sizes = append(sizes, overlay.Marks[0].Size(rank))
	}
	if want := []float64{1, 0.25, 0}; !slices.Equal(sizes, want) {
		t.Errorf("the sizes are %v, want %v", sizes, want)
	}
	if got, want := overlay.Notes[0].Examples, []string{strings.Repeat("é", 31) + "… (101)", "b (26)", "c (1)"}; !slices.Equal(got, want) {
		t.Errorf("the legend names %q, want %q", got, want)
	}
}

func TestAChoiceShadesOnlyTheRangesThatCarryItsMessage(t *testing.T) {
	g, err := earshot.New([]earshot.Site{{Range: 2}, {X: 1, Range: 0.5}, {Y: 1, Range: 0.5}, {X: -1, Range: 0.5}})
	if err != nil {
		t.Fatal(err)
	}
	if g, err = g.WithRules(earshot.Rules{Relays: []bool{false, true, false, false}}); err != nil {
		t.Fatal(err)
	}
	plot, err := Plot{Stretch: 2, Choose: &earshot.ChoiceGoal{Hops: 2}}.Ask(t.Context(), &Network{Graph: g})
	if err != nil {
		t.Fatal(err)
	}
	var picture strings.Builder
	plot.Width = 400
	if err := plot.WriteSVG(t.Context(), &picture); err != nil {
		t.Fatal(err)
	}
	ranges, _, _ := strings.Cut(picture.String(), "</g>")
	if got := strings.Count(ranges, "<circle"); got != 2 {
		t.Errorf("%d ranges are shaded, want those of the chosen client and the relay", got)
	}
}

// The sites stand in a row, and each has a wider range than the one before.
func TestShadingEndsAtTheHopLimit(t *testing.T) {
	g, err := earshot.New([]earshot.Site{{Range: 10}, {X: 10, Range: 11}, {X: 20, Range: 12}, {X: 30, Range: 13}})
	if err != nil {
		t.Fatal(err)
	}
	shaded := func(q Plot) (ranges, pixels int) {
		plot, err := q.Ask(t.Context(), &Network{Graph: g, IDs: make(textIDs, g.Len())})
		if err != nil {
			t.Fatal(err)
		}
		plot.Width, plot.Height = 300, 300
		var vector, raster bytes.Buffer
		if err := errors.Join(plot.WriteSVG(t.Context(), &vector), plot.WritePNG(t.Context(), &raster)); err != nil {
			t.Fatal(err)
		}
		picture, err := png.Decode(&raster)
		if err != nil {
			t.Fatal(err)
		}
		for x := range 300 { // a little above the row
			if picture.At(x, 125) != picture.At(0, 0) {
				pixels++
			}
		}
		circles, _, _ := strings.Cut(vector.String(), "</g>")
		return strings.Count(circles, "<circle"), pixels
	}
	_, all := shaded(Plot{Stretch: 2, From: Site(0)})
	for limit := range 5 {
		ranges, pixels := shaded(Plot{Stretch: 2, From: Site(0), MaxHops: &limit})
		if ranges != limit || (pixels == 0) != (limit == 0) || (pixels == all) != (limit == 4) {
			t.Errorf("within %d hops, %d ranges are shaded, and %d of %d pixels", limit, ranges, pixels, all)
		}
	}
	if ranges, _ := shaded(Plot{Stretch: 2, From: Site(0), Reverse: true, MaxHops: new(1)}); ranges != 2 {
		t.Errorf("in reverse, %d ranges are shaded, want 2", ranges)
	}
}

// A map cuts one search down to each limit, where a plot searches anew.
func TestShadedRangesAreThoseThatCover(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 1))
	for trial := range 60 {
		sites, relays := make([]earshot.Site, 20), make([]bool, 20)
		for i := range sites {
			sites[i] = earshot.Site{X: float64(random.IntN(8)), Y: float64(random.IntN(4)), Range: float64(random.IntN(4))}
			relays[i] = trial%2 == 0 || random.IntN(3) > 0
		}
		points := make([]earshot.Point, 50)
		for i := range points {
			points[i] = earshot.Point{X: float64(random.IntN(8)), Y: float64(random.IntN(4))}
		}
		g, err := earshot.New(sites)
		if err == nil {
			g, err = g.WithRules(earshot.Rules{Link: earshot.LinkRule(trial % 3), Relays: relays})
		}
		if err != nil {
			t.Fatal(err)
		}
		n := &Network{Graph: g, IDs: make(textIDs, len(sites))}
		n.Demand, _ = NewDemand(&sitefile.Points{Points: points}, 0)
		search, err := BFS{From: Site(0)}.Ask(t.Context(), n)
		if err != nil {
			t.Fatal(err)
		}
		check := func(senders Senders, overlays ...render.Overlay) {
			covered, err := Coverage{Senders: senders, Search: true}.Ask(t.Context(), n)
			if err != nil {
				t.Fatal(err)
			}
			for _, overlay := range append(overlays, covered.Overlay(n)) {
				for i, point := range points {
					shading := 0
					for site := range sites {
						if overlay.Sends(int32(site)) && g.DistanceTo(site, point) <= sites[site].Range {
							shading++
						}
					}
					if shading != covered.Sites(i) {
						t.Fatalf("trial %d, %s: %d ranges shade %v, but %d cover it", trial, overlay.Title, shading, point, covered.Sites(i))
					}
				}
			}
		}
		check(Senders{})
		for limit := range search.Tree.Depth() + 1 {
			check(Senders{Site(0), &limit}, search.Within(limit).Overlay(n))
		}
	}
}
