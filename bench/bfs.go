package main

import (
	"context"
	"fmt"

	"github.com/earshot-graph/earshot"
)

// bfsSuite times a search from coordinates in memory, the tree's build included.
func (l *lab) bfsSuite() {
	header("Input", "Earshot", "Listing and its BFS", "Ratio")
	for _, degree := range []int{10, 1000} {
		path := l.input("uniform", million, degree)
		sites, threads := l.read(path).Sites, earshot.WithThreads(l.threads)
		ours := l.timed(nil, func() {
			_, err := l.graph(sites).BFS(context.Background(), []int{0}, threads)
			l.check(err)
		})
		b := l.listing(path)
		row(fmt.Sprintf("`uniform`, degree %d", degree), seconds(ours), seconds(b.Seconds+b.BFS), times((b.Seconds+b.BFS)/ours))
	}
}
