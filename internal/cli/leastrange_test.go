package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Long decimals make every product round, so any step that the reader takes in another
// order than the search shows in the last digit.
func TestLeastRangeCanBeGivenBack(t *testing.T) {
	dir, random := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	run := func(words ...[]string) string {
		return runDocumented(t, dir, slices.Concat(append([][]string{{"earshot"}}, words...)...))
	}
	for _, c := range []struct{ header, index, flags, only string }{
		{header: "x,y,range"},
		{header: "lon,lat,range_mi"},
		{header: "lon,lat,range", flags: "--range-unit ft --without 3 --with 8.01,46.01,0.7123456789012345mi"},
		{header: "x_ft,y_ft,range_m", flags: "--with 8.01,46.01,0.001234567890123456"},
		{header: "lon,lat,range", index: "--range-unit nmi --range-scale 0.7", flags: "--with 8.01,46.01,1.1km"},
		{header: "x,y,range", flags: "--fixed-range 0.0123456789012345ft"},
		{header: "lon,lat,note", only: "--common"},
		{header: "lon,lat,note", only: "--common", flags: "--range-unit mi --range-scale 0.7 --with 8.01,46.01,9 --with 8.02,46.02"},
		{header: "lon,lat,range", only: "--common", index: "--range-unit km", flags: "--range-scale 1.3 --with 8.01,46.01,9km --without 2"},
	} {
		for range 3 {
			text := c.header + "\n"
			for range 12 {
				text += fmt.Sprintf("%v,%v,%v\n", 8+random.Float64()/30, 46+random.Float64()/30, 0.5+random.Float64())
			}
			sites := []string{"sites.csv"}
			if err := os.WriteFile(filepath.Join(dir, sites[0]), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
			if c.index != "" {
				run([]string{"index", "-o", "sites.earshot"}, sites, strings.Fields(c.index))
				sites[0] = "sites.earshot"
			}
			sites = append(sites, strings.Fields(c.flags)...)
			printed := strings.TrimSpace(run([]string{"least-range"}, sites, strings.Fields(c.only)))
			value, err := strconv.ParseFloat(printed, 64)
			if err != nil {
				t.Fatal(err)
			}
			flag := map[string]string{"": "--range-scale", "--common": "--fixed-range"}[c.only]
			for given, want := range map[string]bool{printed: true, fmt.Sprint(math.Nextafter(value, 0)): false} {
				if got := !strings.Contains(run([]string{"components", flag, given}, sites), ",1\n"); got != want {
					t.Errorf("%+v printed %s; with %s %s, one component is %v", c, printed, flag, given, got)
				}
			}
		}
	}
}
