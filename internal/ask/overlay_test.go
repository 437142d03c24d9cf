package ask

import (
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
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
