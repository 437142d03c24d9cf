package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/gen"
)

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
	return l.command(command, slices.Concat(args, []string{"-o", l.path("table.csv")})...).seconds
}

// nearMissOnEarth lays a near-miss family around the North Pole, where a circle of
// latitude is an exact circle, with one degree as its unit.
func (l *lab) nearMissOnEarth(kind string, n int) string {
	sites, err := gen.Sites(kind, n, 0, 1)
	l.check(err)
	ends, err := earshot.NewGeographic([]earshot.Site{{Y: 90}, {Y: 89}})
	l.check(err)
	return l.writeFile(fmt.Sprintf("earth-%s-%d.csv", kind, n), func(w io.Writer) {
		fmt.Fprintln(w, "lon,lat,range")
		for _, s := range sites {
			fmt.Fprintf(w, "%v,%v,%v\n", math.Atan2(s.Y, s.X)*180/math.Pi, 90-math.Hypot(s.X, s.Y), s.Range*ends.Distance(0, 1))
		}
	})
}

// A hardLayout is a kind of gen with the command that is hard on it, and the number of
// sites at which to time that.
type hardLayout struct {
	kind, command string
	sites         int
}

const (
	layoutSites = 400_000
	bentRoute   = "route --from 0 --to 1 --by distance"
)

var hardLayouts = []hardLayout{
	{"coast", bentRoute, layoutSites},
	{"bay", bentRoute, layoutSites},
	{"nodata", "components", layoutSites},
	{"stage", "components", layoutSites},
	{"lake", "spanner", layoutSites},
	{"two-roads", "spanner", layoutSites},
	{"aircraft", "spanner", layoutSites},
	{"tower", "spanner", layoutSites},
	{"lattice", "reach --queries", layoutSites},
	{"ratio-ring", "spanner -t 2 --method ratio", layoutSites / 10},
	{"general-arc", "spanner -t 2 --method general", layoutSites / 10},
}

// layoutsTable times each layout's hard command and the default spanner, each beside
// its time on a quarter of the sites.
func (l *lab) layoutsTable() {
	header("Layout", "Command", "Sites", "Time", "Growth for 4× the sites", "`spanner`: growth", "For each edge ÷ `uniform`")
	spanner := func(kind string, n int) spannerRun {
		return l.spanner(l.input(kind, n, 1000), "1.5", heightFlags(kind)...)
	}
	perEdge := func(run spannerRun) float64 { return run.seconds / float64(run.Edges) }
	uniform := perEdge(spanner("uniform", layoutSites))
	for _, h := range hardLayouts {
		few, many := spanner(h.kind, layoutSites/4), spanner(h.kind, layoutSites)
		small, large := few.seconds, many.seconds
		if h.command != "spanner" {
			small, large = l.hardCommand(h, h.sites/4), l.hardCommand(h, h.sites)
		}
		row("`"+h.kind+"`", "`"+h.command+"`", words.Count(h.sites), seconds(large), times(large/small),
			times(many.seconds/few.seconds), times(perEdge(many)/uniform))
	}
}

func (l *lab) hardCommand(h hardLayout, n int) float64 {
	args := strings.Fields(h.command)
	if args[len(args)-1] == "--queries" {
		args = append(args, l.randomQueries(n))
	}
	return l.timeToFile(args[0], append(append(args[1:], l.input(h.kind, n, 1000)), heightFlags(h.kind)...))
}

// randomQueries returns the path of a file of 20,000 pairs among n sites.
func (l *lab) randomQueries(n int) string {
	rng := rand.New(rand.NewPCG(1, 1))
	return l.writeFile("queries.csv", func(w io.Writer) {
		fmt.Fprintln(w, "from,to")
		for range 20_000 {
			fmt.Fprintf(w, "%d,%d\n", rng.IntN(n), rng.IntN(n))
		}
	})
}
