package sitefile_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/sitefile"
)

// The file spans several blocks, and has rows that are filtered out, bad or short.
func TestKeptColumnsStayWithTheirSites(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	var notes []string
	var ranges []float64
	var relays []int
	text.WriteString("x,y,range,state,kind,note\n")
	for row := range 40_000 {
		kind, note := []string{"2", "2.0", " 2", "20", "b"}[random.IntN(5)], fmt.Sprint("n", row)
		switch random.IntN(10) {
		case 0:
			fmt.Fprintf(&text, "%d,0,1,planned,%s,%s\n", row, kind, note)
			continue
		case 1:
			fmt.Fprintf(&text, "bad,0,1,built,%s,%s\n", kind, note)
			continue
		case 2:
			fmt.Fprintf(&text, "%d,0,1,built,%s\n", row, kind)
			note = ""
		default:
			fmt.Fprintf(&text, "%d,0,1,built,%s,%s\xe9\n", row, kind, note)
			note += "é"
		}
		reach := 1.0
		if kind == "b" {
			reach = 1100
		} else if kind != "20" {
			relays = append(relays, len(notes))
		}
		notes, ranges = append(notes, note), append(ranges, reach)
	}
	file, err := sitefile.Read(t.Context(), strings.NewReader(text.String()), "f", sitefile.Options{
		Where: []string{"state=built"}, SkipBad: true, Columns: []string{"note"},
		Sets: map[string][]string{"relays": {"kind=2"}}, RangeFor: []string{"kind=b:1.1km"},
	})
	if err != nil {
		t.Fatal(err)
	}
	if names := file.Columns.Names(); len(file.Sites) != len(notes) || !slices.Equal(names, []string{"note"}) {
		t.Fatalf("%d sites with %q, want %d", len(file.Sites), names, len(notes))
	}
	for site, want := range notes {
		if got := string(file.Columns.Append(nil, 0, site)); got != want || file.Sites[site].Range != ranges[site] {
			t.Fatalf("site %d has %q and %v, want %q and %v", site, got, file.Sites[site].Range, want, ranges[site])
		}
	}
	if got, err := file.Columns.Set("relays"); err != nil || !slices.Equal(got, relays) {
		t.Errorf("%d relays, want %d: %v", len(got), len(relays), err)
	}
	if said := strings.Join(file.Warnings, "\n"); !strings.Contains(said, "is not UTF-8") {
		t.Errorf("no warning of the encoding: %s", said)
	}
}

func TestAllColumnsWarnsOfLateFields(t *testing.T) {
	text := strings.Repeat(`{"x":0,"y":0,"range":1}`+"\n", 1500) + `{"x":0,"y":0,"range":1,"owner":"town"}`
	read := func(column string) *sitefile.Result {
		file, err := sitefile.Read(t.Context(), strings.NewReader(text), "f", sitefile.Options{Columns: []string{column}})
		if err != nil {
			t.Fatal(err)
		}
		return file
	}
	if said := read(sitefile.AllColumns).Warnings; len(said) != 1 || !strings.Contains(said[0], `"owner" is left out`) {
		t.Errorf("warnings: %q", said)
	}
	if got := read("owner").Columns.Append(nil, 0, 1500); string(got) != "town" {
		t.Errorf("the late field is %q", got)
	}
}
