package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/earshot-graph/earshot"
)

// questions is the length of each timed run of queries.
const questions = million

// oracleSuite measures the oracle in this process, near the threshold of connection.
func (l *lab) oracleSuite() {
	header("Input", "Components", "Build", "Bytes a site", "`Reaches`", "`AppendReaches`", "`ReachesPoint`", "Listing and components", "SciPy, a question")
	for _, in := range []struct {
		kind   string
		degree int
	}{{"uniform", 4}, {"uniform", 5}, {"pareto", 8}, {"cities", 5}, {"oneway", 1}} {
		path := l.input(in.kind, million, in.degree)
		sites := l.read(path).Sites
		o, build, bytes := l.buildOracle(sites)
		maker := pairMaker{rand.New(rand.NewPCG(1, 2)), o, spatialOrder(sites)}
		var single, bulk []float64
		for _, pairs := range [][]pair{maker.random(), maker.trueApart(), maker.falseClose()} {
			single = append(single, l.perQuestion(len(pairs), func() {
				for i, p := range pairs {
					answers[i] = o.Reaches(p[0], p[1])
				}
			}))
			bulk = append(bulk, l.perQuestion(len(pairs), func() { o.AppendReaches(answers[:0], pairs) }))
		}
		b := l.listing(path)
		row(fmt.Sprintf("`%s`, degree %d", in.kind, in.degree), fmt.Sprint(o.Components().Len()), seconds(build), threeDigits(bytes/million),
			nanoseconds(single), nanoseconds(bulk), nanoseconds(l.timePoints(sites, maker)),
			seconds(b.Seconds+b.Components), threeDigits(b.Question*1e3)+" ms")
	}
}

// buildOracle also returns the seconds from coordinates in memory, and the bytes that the
// oracle adds to its graph.
func (l *lab) buildOracle(sites []earshot.Site) (o *earshot.Oracle, build, bytes float64) {
	newOracle := func(g *earshot.Graph) {
		var err error
		o, err = g.Oracle(context.Background(), earshot.WithThreads(l.threads))
		l.check(err)
	}
	build = l.timed(runtime.GC, func() { newOracle(l.graph(sites)) })
	o = nil
	g := l.graph(sites) // a graph keeps its oracle
	before := liveBytes()
	newOracle(g)
	return o, build, liveBytes() - before
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// answers keeps the timed loops from being optimised away, without a branch.
var answers [questions]bool

func (l *lab) perQuestion(count int, ask func()) float64 { return l.timed(ask, ask) / float64(count) }

// timePoints asks whether random sites reach points halfway between two close sites: in
// spatial order, and then in random order.
func (l *lab) timePoints(sites []earshot.Site, m pairMaker) []float64 {
	type question struct {
		source int
		point  earshot.Point
	}
	list := make([]question, len(sites)/4)
	for i := range list {
		a, b := sites[m.spatial[4*i]], sites[m.spatial[4*i+1]]
		list[i] = question{m.IntN(len(sites)), earshot.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}}
	}
	ask := func() {
		for i, q := range list {
			answers[i] = m.oracle.ReachesPoint(q.source, q.point)
		}
	}
	spatial := l.perQuestion(len(list), ask)
	m.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return []float64{spatial, l.perQuestion(len(list), ask)}
}

// nanoseconds gives the span of some times.
func nanoseconds(times []float64) string {
	return fmt.Sprintf("%.0f–%.0f ns", slices.Min(times)*1e9, slices.Max(times)*1e9)
}
