package main

import (
	"bufio"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/gen"
)

func init() { suites["growth"] = (*lab).growthSuite }

func (l *lab) growthSuite() {
	l.familiesTable()
	fmt.Println()
	l.layoutsTable()
}

// familiesTable compares 100,000 sites with a million on every family but the hard
// layouts. Each search is the slowest of those from the first site and from the last,
// forwards and in reverse.
func (l *lab) familiesTable() {
	header("Family", "`spanner`, 1 million", "÷ 100,000", "`bfs`, 1 million", "÷ 100,000")
	measure := func(name string, input func(n int) string, flags ...string) {
		small, large := input(million/10), input(million)
		spanner, search := l.spanner(large, "1.5", flags...).seconds, l.slowestSearch(large, million, flags)
		row(name, seconds(spanner), times(spanner/l.spanner(small, "1.5", flags...).seconds),
			seconds(search), times(search/l.slowestSearch(small, million/10, flags)))
	}
	for _, kind := range gen.Kinds() {
		if !slices.ContainsFunc(hardLayouts, func(h hardLayout) bool { return h.kind == kind }) {
			measure("`"+kind+"`", func(n int) string { return l.input(kind, n, 1000) }, heightFlags(kind)...)
		}
	}
	for _, kind := range []string{"nearmiss", "nearmiss-out"} {
		measure("`"+kind+"` on the Earth", func(n int) string { return l.nearMissOnEarth(kind, n) })
	}
}

func heightFlags(kind string) []string {
	if gen.HasHeights(kind) {
		return []string{"--z", "z"}
	}
	return nil
}

func (l *lab) slowestSearch(sites string, n int, flags []string) (slowest float64) {
	for _, from := range []int{0, n - 1} {
		for _, reverse := range []string{"--reverse=false", "--reverse"} {
			slowest = max(slowest, l.timeToFile("bfs", slices.Concat(flags, []string{sites, "--from", strconv.Itoa(from), reverse})))
		}
	}
	return slowest
}

// timeToFile returns the median time of a command that writes a table.
func (l *lab) timeToFile(command string, args []string) float64 {
	return median(l, func() (float64, float64) {
		p := l.earshot(command, slices.Concat(args, []string{"-o", filepath.Join(l.dir, "table.csv")})...)
		return p.seconds, p.seconds
	})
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
