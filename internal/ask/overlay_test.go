package ask

import (
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
)

type textIDs []string

func (ids textIDs) Len() int                           { return len(ids) }
func (ids textIDs) Numbered() bool                     { return false }
func (ids textIDs) Append(dst []byte, site int) []byte { return append(dst, ids[site]...) }

func TestRingsGrowWithWhatIsCutOff(t *testing.T) {
	found := CriticalAnswer{
		Sites:   []earshot.CriticalSite{{Site: 3, CutOff: 9999}, {Site: 0, CutOff: 101}, {Site: 1, CutOff: 26}, {Site: 2, CutOff: 1}},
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
