package sitefile

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
)

// outcome prints what reading text gives, with | standing for a line end.
func outcome(text string, opts Options) string {
	return outcomeOf([]byte(strings.ReplaceAll(text, "|", "\n")), opts)
}

func outcomeOf(data []byte, opts Options) string {
	r, err := Read(context.Background(), bytes.NewReader(data), "f", opts)
	if err != nil {
		return err.Error()
	}
	out := []byte(map[bool]string{false: "plane", true: "earth"}[r.Layout.Geographic])
	for i, s := range r.Sites {
		out = fmt.Appendf(out, " %s%v", r.IDs.At(i), s)
	}
	// The examples' ranges are mostly far too short. That warning has tests of its own.
	warnings := slices.DeleteFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "far out of range") })
	return string(out) + " " + strings.Join(warnings, " ")
}

type example struct {
	text string
	opts Options
	want string // the whole outcome if it ends in a space, or else a part of it
}

func expect(t *testing.T, input, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) || strings.HasSuffix(want, " ") && got != want {
		t.Errorf("%.300q:\n got %.300s\nwant %s", input, got, want)
	}
}

var examples = []example{
	{"\ufeff Y ,X,Radius\r|1, 2 ,3e0\r|\r|,,\r|4,5,6", Options{}, "plane 0{2 1 0 3} 1{5 4 0 6} "},
	{"ID,Latitude,LNG,r,z|007,60,10,5,9", Options{}, "earth 007{10 60 0 5} "},
	{"x,y,r,z,2020|1,2,3,4,5", Options{Z: "Z"}, "plane 0{1 2 4 3} "},
	{"x,y,range,|1,2,3,|4,5,6", Options{}, "plane 0{1 2 0 3} 1{4 5 0 6} "},
	{"1,2,3", Options{}, "plane 0{1 2 0 3} "},
	{"1,2,3", Options{Lon: "2", Lat: "1"}, "earth 0{2 1 0 3} "},
	{"1,2", Options{FixedRange: "1.1 km"}, "plane 0{1 2 0 1100} "},
	{"r,1,2,3", Options{ID: "1", X: "2", Y: "3", Range: "4"}, "plane r{1 2 0 3} "},
	{"a,b,c|1,2,3", Options{X: "1", Y: "2", Range: "3"}, "plane 0{1 2 0 3} "},
	{"LTE,1,2,3,4,0,5.5,6.5,700,1,1,9,9,0", Options{}, "earth 0{5.5 6.5 0 700} "},
	{"GSM,1,2,3,4,0,5,6,7,1,1,9,9,", Options{}, "earth 0{5 6 0 7} "},
	{"1,2,3,|4,5,6,note", Options{X: "1", Y: "2", Range: "3"}, "plane 0{1 2 0 3} 1{4 5 0 6} "},
	{"1,2,3,|4,5,6,", Options{}, "plane 0{1 2 0 3} 1{4 5 0 6} "},
	{"lon,lat,r|1,2,1.1", Options{RangeUnit: "km", RangeScale: 0.7}, "earth 0{1 2 0 770} "},
	{"lon,lat,Max (mi)|1,2,1", Options{Range: "max (mi)"}, "earth 0{1 2 0 1609.344} "},
	{"x,y,r|0,0,1|0,0,-1|x||1,1,1", Options{SkipBad: true}, "plane 0{0 0 0 1} 3{1 1 0 1} "},
	{"x,y,r|0,0,2|1,1,2", Options{}, "plane 0{0 0 0 2} 1{1 1 0 2} "},

	{"x,y,r_km|1,2,1", Options{Range: "r_km"}, "use --range-unit km if they are metres"},
	{"x,y,r|52,120,900|53,121,900", Options{}, "use --lon 2 --lat 1"},
	{"lat,lon,r|52,5,900", Options{X: "lon", Y: "lat"}, "for the Earth use --lon 2 --lat 1"},
	{"lat,lon,r|52,5,900", Options{X: "lon", Y: "lat", CRS: "plane"}, "plane 0{5 52 0 900} "},
	{"lat,lon,r|5200,500,9", Options{X: "lon", Y: "lat"}, "plane 0{500 5200 0 9} "},
	{"Lat (N),Lon (°W),r|12,77,1", Options{}, "Lon (°W) seems to hold degrees west"},
	{"lat,NS,lon,r|12,S,77,1|13,S,77,1", Options{}, "lat seems to hold degrees south"},
	{"Lat (S),Lon (W),r|-12,77 W,1", Options{}, "earth 0{-77 -12 0 1} "},
	{"Lat (N/S),Lon (E/W),r|12,77,1", Options{}, "earth 0{77 12 0 1} "},
	{"lon,lat,r|5,52,1||0,0,1|0,0,2", Options{}, "lines 4, 5 are at longitude 0"},
	{"id,x,y,r|m\xe4st,0,0,1", Options{}, "on line 2 is not UTF-8"},

	{"NaN,NaN,5|1,2,3", Options{X: "1", Y: "2"}, `line 1: column 1 "NaN"`},
	{"lon,lat,r|30,120,1", Options{SkipBad: true}, "swapped"},
	{"", Options{}, "f: the file is empty"},
	{"x;y;r|1;2;3", Options{}, "plane 0{1 2 0 3} "},
	{"NaN,0,1", Options{}, `f, line 1: column 1 "NaN" is not a number`},
	{"1,2,|3,4,5", Options{}, `line 1: column 3 "" is empty`},
	{"x,y,r|0x10,0,1", Options{}, `x "0x10" is not a number`},
	{"x,y,r|0,1e-400,1", Options{}, `y "1e-400" is too close to zero`},
	{"x,y,r|0,1e101,1", Options{}, "limit of 1e100"},
	{"x,y,r|0,0,1e99", Options{RangeUnit: "km"}, "once it is scaled"},
	{"x,y,r|0,0,1,5", Options{}, "line 2: expected 3 fields and found 4"},
	{"x,y,r,note|0,0,1", Options{}, "read 1 short row"},
	{"x,y,r|\"0,0,1|0,0,1", Options{SkipBad: true}, "line 2: a quote is never closed"},
	{"x,y,r|a,0,1|b,0,1", Options{SkipBad: true}, "no row is good"},
	{"id,x,y,r|a,0,0,1||\"b|c\",0,0,1|a,0,0,1", Options{}, `line 6: id "a" is already used on line 2`},
	{"id,x,y,r| ,0,0,1", Options{}, `id " " is empty`},
	{"lon,lat,r|400000,5000000,1", Options{}, "use --x 1 --y 2"},
	{"x,y,r,range", Options{}, "--range 3 or --range 4"},
	{"x,y,lon,lat,r", Options{}, "has both"},
	{"x,y", Options{}, "--fixed-range"},
	{"lon,r", Options{}, "name it with --lat"},
	{"1,2,3,4", Options{}, "there is no header"},
	{"x,y,r", Options{X: "y"}, "y would be both x and y"},
	{"x,y,r", Options{X: "4"}, `--x "4" matches no column`},
	{"x,y,r", Options{X: "x", Lat: "y"}, "both kinds"},
	{"x,y,r", Options{RangeUnit: "ell"}, "is not a unit"},
	{"x,y,r", Options{RangeScale: math.NaN()}, "--range-scale"},
	{"x,y,r", Options{FixedRange: "-5m"}, "is negative"},
	{"x,y,r", Options{FixedRange: "5m", RangeUnit: "km"}, "disagrees"},
	{"x,y,r", Options{FixedRange: "5m", Range: "r"}, "both set the range"},
}

func TestExamples(t *testing.T) {
	for _, e := range slices.Concat(examples, textExamples, jsonExamples, tsplibExamples) {
		expect(t, e.text, outcome(e.text, e.opts), e.want)
	}
}

// TestRoundTrip reads back many blocks of rows, some bad, that encoding/csv wrote.
func TestRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var (
		text        bytes.Buffer
		sites       []earshot.Site
		names, rows []string
		badRow      int
	)
	w := csv.NewWriter(&text)
	w.Write([]string{"name", "range", "y", "x"})
	for row := range 30_000 {
		s := earshot.Site{X: rng.NormFloat64() * math.Pow10(rng.IntN(180)-90), Y: float64(rng.IntN(100)) / 10, Range: rng.Float64()}
		name := strconv.Itoa(row) + []string{"", ",", `"`, "\n\n", " é"}[rng.IntN(5)]
		if row == 0 || rng.IntN(20) == 0 {
			s.Range, badRow = -1, row
		} else {
			sites, names, rows = append(sites, s), append(names, name), append(rows, strconv.Itoa(row))
		}
		w.Write([]string{name, fmt.Sprint(s.Range), fmt.Sprint(s.Y), fmt.Sprint(s.X)})
	}
	w.Flush()
	for _, c := range []struct {
		data []byte
		opts Options
		ids  []string
	}{
		{text.Bytes(), Options{SkipBad: true, Threads: 1}, rows},
		{text.Bytes(), Options{SkipBad: true, Threads: 8, ID: "name"}, names},
		{compress(text.Bytes()), Options{SkipBad: true}, rows},
	} {
		got, err := Read(t.Context(), bytes.NewReader(c.data), "f", c.opts)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(got.Sites, sites) || got.Skipped != 30_000-len(sites) || len(got.SkippedRows) != maxSkippedRows {
			t.Fatalf("%+v: %d sites and %d skipped, or other values", c.opts, len(got.Sites), got.Skipped)
		}
		for i, id := range c.ids {
			if site, ok := got.IDs.Find([]byte(id)); got.IDs.At(i) != id || !ok || site != i {
				t.Fatalf("site %d has id %q, want %q, which finds %d, %v", i, got.IDs.At(i), id, site, ok)
			}
		}
		for _, id := range []string{"", "0", "01", "-1", "30000", strconv.Itoa(badRow)} {
			if site, ok := got.IDs.Find([]byte(id)); ok {
				t.Errorf("%q finds site %d", id, site)
			}
		}
	}
}

func compress(data []byte) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	w.Write(data)
	w.Close()
	return packed.Bytes()
}

func TestErrorsCanBeInspected(t *testing.T) {
	if _, err := ReadFile(t.Context(), filepath.Join(t.TempDir(), "none"), Options{}); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, strings.NewReader("1,2,3"), "f", Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	_, err := Read(t.Context(), bytes.NewReader(append(randomFile(20_000), "1,two,3\n"...)), "f", Options{})
	if e, ok := errors.AsType[*Error](err); !ok || e.Line != 20_002 || e.Column != "y" || e.Value != "two" {
		t.Errorf("a late bad row: %v", err)
	}
}

func randomFile(sites int) []byte {
	rng, text := rand.New(rand.NewPCG(1, 1)), []byte("x,y,range\n")
	for range sites {
		text = fmt.Appendf(text, "%v,%v,%v\n", rng.Float64(), rng.Float64(), 0.017*(0.5+rng.Float64()))
	}
	return text
}

func BenchmarkRead(b *testing.B) {
	path, text := filepath.Join(b.TempDir(), "sites.csv"), randomFile(1_000_000)
	if err := os.WriteFile(path, text, 0o666); err != nil {
		b.Fatal(err)
	}
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := ReadFile(b.Context(), path, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
