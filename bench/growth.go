package main

import (
	"bufio"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/gen"
)

func init() { suites["growth"] = (*lab).growthSuite }

// growthSuite compares 100,000 sites with a million on every family. Each search is
// the slowest of those from the first site and from the last, forwards and in reverse.
func (l *lab) growthSuite() {
	header("Family", "`spanner`, 1 million", "÷ 100,000", "`bfs`, 1 million", "÷ 100,000")
	measure := func(name string, input func(n int) string) {
		small, large := input(million/10), input(million)
		spanner, search := l.spanner(large, "1.5").seconds, l.slowestSearch(large, million)
		row(name, seconds(spanner), times(spanner/l.spanner(small, "1.5").seconds),
			seconds(search), times(search/l.slowestSearch(small, million/10)))
	}
	for _, kind := range gen.Kinds() {
		measure("`"+kind+"`", func(n int) string { return l.input(kind, n, 1000) })
	}
	for _, kind := range []string{"nearmiss", "nearmiss-out"} {
		measure("`"+kind+"` on the Earth", func(n int) string { return l.nearMissOnEarth(kind, n) })
	}
}

func (l *lab) slowestSearch(sites string, n int) (slowest float64) {
	for _, from := range []int{0, n - 1} {
		for _, reverse := range []string{"--reverse=false", "--reverse"} {
			slowest = max(slowest, median(l, func() (float64, float64) {
				p := l.earshot("bfs", sites, "--from", strconv.Itoa(from), reverse, "-o", filepath.Join(l.dir, "hops.csv"))
				return p.seconds, p.seconds
			}))
		}
	}
	return slowest
}

// nearMissOnEarth lays a near-miss family around the North Pole, where a circle of
// latitude is an exact circle, with one degree as its unit.
func (l *lab) nearMissOnEarth(kind string, n int) string {
	sites, err := gen.Sites(kind, n, 0, 1)
	l.check(err)
	ends, err := earshot.NewGeographic([]earshot.Site{{Y: 90}, {Y: 89}})
	l.check(err)
	path := filepath.Join(l.dir, fmt.Sprintf("earth-%s-%d.csv", kind, n))
	file, err := os.Create(path)
	l.check(err)
	w := bufio.NewWriter(file)
	fmt.Fprintln(w, "lon,lat,range")
	for _, s := range sites {
		fmt.Fprintf(w, "%v,%v,%v\n", math.Atan2(s.Y, s.X)*180/math.Pi, 90-math.Hypot(s.X, s.Y), s.Range*ends.Distance(0, 1))
	}
	l.check(w.Flush())
	l.check(file.Close())
	return path
}
