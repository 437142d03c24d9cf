package sitefile

import (
	"errors"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
)

// FuzzMeaning requires an *Error, or sites that make a graph.
func FuzzMeaning(f *testing.F) {
	for i, seed := range []string{
		"╒══╕\n│ id │ lat │ lon │ k │\n├──┤\n│ a │ 47.1° │ 8.1° │ 1 │\n", " x | y | k\n---+---\n 1 | 2 | 1\n(1 row)\n",
		"at;k\n47.1, 8.1;1\n{'lat': 1, 'lon': 2};1\n", "lat,lon,k,note\n470618N,0080600E,1\n47.06.18,8.06.00,2,a\n",
		"latE7;lon;k\n47.100.000;81000000;1\n", "1 0 0\n2 0 50\n", "x,y,k,r,unit\n1 km,2 m,-9999,3,km\n",
	} {
		f.Add(seed, uint8(1<<i))
	}
	f.Fuzz(func(t *testing.T, text string, flags uint8) {
		opts := Options{SkipBad: flags&1 != 0, Threads: 1}
		for bit, set := range []func(){
			func() { opts.FixedRange = "9" }, func() { opts.Where = []string{"k=1"} }, func() { opts.PositionScale = 1e-7 },
			func() { opts.CRS = "latlon" }, func() { opts.Z = "3" }, func() { opts.CRS = "EPSG:3395" }, func() { opts.Lat, opts.Lon = "1", "2" },
		} {
			if flags>>(bit+1)&1 != 0 {
				set()
			}
		}
		got, err := Read(t.Context(), strings.NewReader(text), "f", opts)
		if err != nil {
			if _, ok := errors.AsType[*Error](err); !ok {
				t.Fatal(err)
			}
			return
		}
		build := earshot.New
		if got.Layout.Geographic {
			build = earshot.NewGeographic
		}
		if _, err := build(got.Sites); err != nil || got.IDs.Len() != len(got.Sites) {
			t.Fatalf("%d sites, %d ids: %v", len(got.Sites), got.IDs.Len(), err)
		}
		got.IDs.Doubt("1")
		if got.IDs.NotFound("q") == nil {
			t.Fatal("no error")
		}
	})
}
