package sitefile

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/earshot-graph/earshot"
)

// fuzzOptions turns bits into flags.
func fuzzOptions(bits uint8) Options {
	opts := Options{Threads: 1}
	if bits&1 != 0 {
		opts = byNumber
	}
	for i, set := range []func(){
		func() { opts.SkipBad = true },
		func() { opts.FixedRange, opts.Range = "2km", "" },
		func() { opts.Decimal = "comma" },
		func() { opts.CRS = "EPSG:3857" },
		func() { opts.Z = "1" },
		func() { opts.ID = "4" },
	} {
		if bits&(2<<i) != 0 {
			set()
		}
	}
	return opts
}

// checkRead checks that whatever is read is fit for the library, and that
// SkipBad changes nothing in a file without bad rows.
func checkRead(t *testing.T, data []byte, bits uint8) {
	opts := fuzzOptions(bits)
	r, err := Read(t.Context(), bytes.NewReader(data), "f", opts)
	if err != nil {
		if _, ok := err.(*Error); !ok {
			t.Fatalf("the error is a %T", err)
		}
		return
	}
	build := earshot.New
	if r.Layout.Geographic {
		build = earshot.NewGeographic
	}
	if _, err := build(r.Sites, earshot.WithThreads(1)); err != nil {
		t.Fatal(err)
	}
	for i := range r.Sites {
		id := r.IDs.Append(nil, i)
		if site, ok := r.IDs.Find(id); !ok || site != i || !utf8.Valid(id) {
			t.Fatalf("the id %q of site %d finds %d, %v", id, i, site, ok)
		}
	}
	if opts.SkipBad = !opts.SkipBad; r.Skipped == 0 {
		if again, err := Read(t.Context(), bytes.NewReader(data), "f", opts); err != nil || !slices.Equal(again.Sites, r.Sites) {
			t.Fatalf("SkipBad changes the outcome: %v", err)
		}
	}
}

// fuzzText starts from the examples, less the prefix that selects their parser.
func fuzzText(f *testing.F, prefix string, seeds []example) {
	for i, e := range seeds {
		if text := strings.ReplaceAll(e.text, "|", "\n"); len(text) < 1000 {
			f.Add(strings.TrimPrefix(text, prefix), uint8(i%4*2))
		}
	}
	f.Fuzz(func(t *testing.T, text string, bits uint8) { checkRead(t, []byte(prefix+text), bits) })
}

func FuzzDelimited(f *testing.F) { fuzzText(f, "", slices.Concat(examples, textExamples)) }
func FuzzJSON(f *testing.F)      { fuzzText(f, `{"`, jsonExamples) }
func FuzzTSPLIB(f *testing.F)    { fuzzText(f, "NAME:", tsplibExamples) }

func FuzzWorkbook(f *testing.F) {
	for _, e := range workbookExamples {
		f.Add(someStrings, someStyles, e.sheets[0], uint8(0))
	}
	f.Fuzz(func(t *testing.T, shared, styles, sheet string, bits uint8) {
		checkRead(t, workbook(shared, styles, sheet), bits)
	})
}

func FuzzParquet(f *testing.F) {
	f.Add(parquetOf(f, []shapeRow{{wkbPoint(1, 2), 3}, {wkbPoint(4, 5), 6}}, geoMetadata("")), uint8(0))
	type listRow struct {
		X, Y, R float32
		Day     int32     `parquet:"day,date"`
		Grid    [][]int32 `parquet:"grid,list"`
	}
	f.Add(parquetOf(f, []listRow{{1, 2, 3, 4, [][]int32{{1}, {}}}, {}}), uint8(0))
	f.Fuzz(checkRead)
}
