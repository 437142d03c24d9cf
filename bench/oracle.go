package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"time"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/gen"
)

// questions is the length of each timed run of queries.
const questions = million

// An oracleRun is an input with its oracle, and what that cost.
type oracleRun struct {
	name                   string
	sites                  []earshot.Site
	oracle                 *earshot.Oracle
	pairs                  pairMaker
	skeleton, alone, build float64 // seconds; alone is the skeleton on one thread
	bytes                  float64
}

// oracleSuite measures the oracle in this process, near the threshold of connection.
func (l *lab) oracleSuite() {
	var runs []*oracleRun
	header("Input", "Components", "Largest", "Skeleton", "Oracle, skeleton included", "Ratio", "Bytes a site")
	for _, in := range []struct {
		kind   string
		degree float64
	}{{"uniform", 4}, {"uniform", 5}, {"pareto", 5}, {"pareto", 8}, {"cities", 5}, {"oneway", 1}} {
		r := l.buildOracle(in.kind, in.degree)
		c := r.oracle.Components()
		row(r.name, fmt.Sprint(c.Len()), fmt.Sprint(c.Size(0)), seconds(r.skeleton), seconds(r.build),
			times(r.build/r.skeleton), threeDigits(r.bytes/million))
		runs = append(runs, r)
	}
	fmt.Println()
	header("Input", "Pairs", "Floor", "`Reaches`", "Ratio", "`AppendReaches`", "Ratio", "Floor, 99.9%", "`Reaches`, 99.9%")
	for _, r := range runs {
		l.timePairs(r, "random", r.pairs.random())
		l.timePairs(r, "true, apart", r.pairs.trueApart())
		l.timePairs(r, "false, close", r.pairs.falseClose())
	}
	fmt.Println()
	header("Input", "A site's share of the skeleton", "Point, spatial order", "Ratio", "Point, random order", "Ratio")
	for _, r := range runs {
		l.timePoints(r)
	}
}

// timed returns the median seconds that work takes, after prepare.
func (l *lab) timed(prepare, work func()) float64 {
	return median(l, func() (float64, float64) {
		prepare()
		start := time.Now()
		work()
		s := time.Since(start).Seconds()
		return s, s
	})
}

func (l *lab) buildOracle(kind string, degree float64) *oracleRun {
	r := &oracleRun{name: fmt.Sprintf("`%s`, degree %g", kind, degree)}
	sites, err := gen.Sites(kind, million, degree, 1)
	l.check(err)
	for _, s := range sites {
		r.sites = append(r.sites, earshot.Site(s))
	}
	var g *earshot.Graph
	var before float64
	fresh := func() { // a graph keeps its oracle
		g, err = earshot.New(r.sites)
		l.check(err)
		r.oracle = nil
		before = liveBytes()
	}
	skeleton := func(threads int) func() {
		return func() {
			_, err := g.Spanner(context.Background(), math.Inf(1), earshot.WithThreads(threads))
			l.check(err)
		}
	}
	fresh()
	r.alone, r.skeleton = l.timed(runtime.GC, skeleton(1)), l.timed(runtime.GC, skeleton(l.threads))
	r.build = l.timed(fresh, func() {
		r.oracle, err = g.Oracle(context.Background(), earshot.WithThreads(l.threads))
		l.check(err)
	})
	r.bytes = liveBytes() - before
	r.pairs = pairMaker{rand.New(rand.NewPCG(1, 2)), r.oracle, spatialOrder(r.sites)}
	return r
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// answers keeps the timed loops from being optimised away, without a branch.
var answers [questions]bool

//go:noinline
func askFloor(o *earshot.Oracle, pairs []pair) {
	c := o.Components()
	for i, p := range pairs {
		answers[i] = c.Of(p[0]) == c.Of(p[1])
	}
}

//go:noinline
func askOracle(o *earshot.Oracle, pairs []pair) {
	for i, p := range pairs {
		answers[i] = o.Reaches(p[0], p[1])
	}
}

func askInBulk(o *earshot.Oracle, pairs []pair) { o.AppendReaches(answers[:0], pairs) }

func (l *lab) timePairs(r *oracleRun, kind string, pairs []pair) {
	mean := func(ask func(*earshot.Oracle, []pair)) float64 {
		all := func() { ask(r.oracle, pairs) }
		return l.timed(all, all) / questions
	}
	// Timed alone, a question also pays for reading the clock.
	tail := func(ask func(*earshot.Oracle, []pair)) float64 {
		each := make([]time.Duration, len(pairs)/4)
		for i := range each {
			start := time.Now()
			ask(r.oracle, pairs[i:i+1])
			each[i] = time.Since(start)
		}
		slices.Sort(each)
		return each[len(each)*999/1000].Seconds()
	}
	floor, query, bulk := mean(askFloor), mean(askOracle), mean(askInBulk)
	row(r.name, kind, nanoseconds(floor), nanoseconds(query), times(query/floor), nanoseconds(bulk), times(bulk/floor),
		nanoseconds(tail(askFloor)), nanoseconds(tail(askOracle)))
}

// timePoints asks whether random sites reach points halfway between two close sites.
func (l *lab) timePoints(r *oracleRun) {
	type question struct {
		source int
		point  earshot.Point
	}
	list := make([]question, questions/4)
	for i := range list {
		a, b := r.sites[r.pairs.spatial[4*i]], r.sites[r.pairs.spatial[4*i+1]]
		list[i] = question{r.pairs.IntN(million), earshot.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}}
	}
	mean := func() float64 {
		return l.timed(func() {}, func() {
			for i, q := range list {
				answers[i] = r.oracle.ReachesPoint(q.source, q.point)
			}
		}) / float64(len(list))
	}
	share, spatial := r.alone/million, mean()
	r.pairs.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	random := mean()
	row(r.name, nanoseconds(share), nanoseconds(spatial), times(spatial/share), nanoseconds(random), times(random/share))
}

func nanoseconds(s float64) string { return threeDigits(s*1e9) + " ns" }
