package main

import (
	"context"
	"fmt"
	"os"
	"sync/atomic"

	"github.com/earshot-graph/earshot"
)

// linksSuite times what answers for every link: verify, stats, links and Graph.VisitLinks.
func (l *lab) linksSuite() {
	header("Task", "Input", "Time", "Baseline", "Time ÷ baseline", "Peak memory")
	command := func(task, input, baselineName string, baseline float64, name string, args ...string) {
		run := l.command(name, args...)
		row(task, input, seconds(run.seconds), baselineName, times(run.seconds/baseline), megabytes(run.peak))
	}
	all, dense, sparse := l.input("uniform", million, million), l.input("uniform", million, 1000), l.input("uniform", million, 100)
	l.spanner(all, "2")
	command("`verify -t 2`", "`uniform`, all in range", "Nearest", l.nearest(all).Seconds, "verify", all, l.edgesFile(), "-t", "2")
	if l.peru != "" {
		for _, faults := range []string{"0", "1"} {
			l.spanner(l.peru, "1.5", "--faults", faults)
			command("`verify -t 1.5 --faults "+faults+"`", "Peru", "Nearest", l.nearest(l.peru).Seconds,
				"verify", l.peru, l.edgesFile(), "-t", "1.5", "--faults", faults)
		}
	}
	visit := l.visit(dense)
	command("`stats`", "`uniform`, degree 1000", "Visit", visit.Seconds, "stats", dense)
	took := l.visitLinks(dense, visit.Links)
	row("`New` and `VisitLinks`", "`uniform`, degree 1000", seconds(took), "Visit", times(took/visit.Seconds), "")
	command("`links`, as CSV", "`uniform`, degree 100", "Visit", l.visit(sparse).Seconds, "links", sparse, "-o", os.DevNull)
}

// visitLinks returns the time to make a graph of planar sites and see its links, of which
// there should be about want.
func (l *lab) visitLinks(path string, want int64) float64 {
	sites := l.read(path).Sites
	return l.timed(nil, func() {
		var links atomic.Int64
		count := func(_ int, targets []int) { links.Add(int64(len(targets))) }
		l.check(l.graph(sites).VisitLinks(context.Background(), count, earshot.WithThreads(l.threads)))
		if miss := links.Load() - want; max(miss, -miss) > want/million { // the rival rounds at ties
			l.check(fmt.Errorf("visited %d links of %s, and the baseline %d", links.Load(), path, want))
		}
	})
}
