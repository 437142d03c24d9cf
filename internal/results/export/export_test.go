package export

import (
	"bytes"
	"encoding/csv"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

type textIDs []string

func (ids textIDs) Append(dst []byte, site int) []byte { return append(dst, ids[site]...) }
func (ids textIDs) Len() int                           { return len(ids) }
func (textIDs) Numbered() bool                         { return false }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestCSVReadsBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	pieces := []string{"a", "7", ",", `"`, "\n", " ", "=", "'", "-", "@", "東"}
	ids := make(textIDs, 3*itemsPerBlock+5)
	for i := range ids {
		for range 1 + rng.IntN(4) {
			ids[i] += pieces[rng.IntN(len(pieces))]
		}
	}
	table := Table{
		Columns: []Column{{"id", Site}, {"hops", Count}, {"parent", Site}, {"distance", Real}},
		IDs:     ids, Items: len(ids),
		Fill: func(c []Values, first, end int) {
			for i := first; i < end; i++ {
				c[0].Ints, c[1].Ints, c[2].Ints = append(c[0].Ints, i), append(c[1].Ints, i), append(c[2].Ints, -1)
				c[3].Reals = append(c[3].Reals, float64(i)/7)
			}
		},
	}
	for _, opts := range []Options{{Threads: 1}, {Threads: 8}, {RawIDs: true}} {
		var text bytes.Buffer
		must(t, formats[0].Write(t.Context(), &text, table, opts))
		rows, err := csv.NewReader(&text).ReadAll()
		must(t, err)
		if len(rows) != len(ids)+1 {
			t.Fatalf("%d rows", len(rows))
		}
		for i, row := range rows[1:] {
			if !opts.RawIDs && (row[0][0] == '=' || row[0][0] == '@') {
				t.Fatalf("%q would run", row[0])
			}
			if id, ok := OriginalID([]byte(row[0])); ok && !opts.RawIDs {
				row[0] = string(id)
			}
			if want := []string{ids[i], strconv.Itoa(i), "", strconv.FormatFloat(float64(i)/7, 'f', -1, 64)}; !slices.Equal(row, want) {
				t.Fatalf("%+v: got %q, want %q", opts, row, want)
			}
		}
	}
}
