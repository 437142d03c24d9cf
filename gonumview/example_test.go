package gonumview_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/gonumview"
)

func ExampleNew() {
	g, err := earshot.New([]earshot.Site{{X: 0, Range: 1}, {X: 1, Range: 1}, {X: 2, Range: 2}})
	if err != nil {
		log.Fatal(err)
	}
	spanner, err := g.Spanner(context.Background(), 1.5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(path.DijkstraFrom(simple.Node(0), gonumview.New(spanner)).To(2))
	// Output: [0 1 2] 2
}
