package main

import (
	"context"
	"fmt"
	"time"

	"github.com/earshot-graph/earshot"
)

func init() { suites["bfs"] = (*lab).bfsSuite }

// bfsSuite times a search from coordinates in memory, the tree's build included.
func (l *lab) bfsSuite() {
	header("Input", "Earshot", "Listing and its BFS", "Ratio")
	for _, degree := range []int{10, 1000} {
		path := l.input("uniform", million, degree)
		sites, threads := l.read(path).Sites, earshot.WithThreads(l.threads)
		ours := median(l, func() (float64, float64) {
			start := time.Now()
			g, err := earshot.New(sites, threads)
			l.check(err)
			_, err = g.BFS(context.Background(), []int{0}, threads)
			l.check(err)
			elapsed := time.Since(start).Seconds()
			return elapsed, elapsed
		})
		b := l.listing(path)
		row(fmt.Sprintf("`uniform`, degree %d", degree), seconds(ours), seconds(b.Seconds+b.BFS), times((b.Seconds+b.BFS)/ours))
	}
}
