package earshot_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/earshot-graph/earshot"
)

// Four sites on a line, each in range of all, have twelve links. Six edges keep
// every distance.
func Example() {
	ctx := context.Background()
	g, err := earshot.New([]earshot.Site{
		{X: 0, Range: 9}, {X: 1, Range: 9}, {X: 3, Range: 9}, {X: 6, Range: 9},
	})
	if err != nil {
		log.Fatal(err)
	}
	h, err := g.Spanner(ctx, 1.5)
	if err != nil {
		log.Fatal(err)
	}
	for e := range h.Edges() {
		fmt.Println(e.Source, "→", e.Target, e.Length)
	}
	checked, err := g.Verify(ctx, h.Edges(), 1.5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(checked.Links, "links, stretch", checked.Stretch)
	// Output:
	// 0 → 1 1
	// 1 → 0 1
	// 1 → 2 2
	// 2 → 1 2
	// 2 → 3 3
	// 3 → 2 3
	// 12 links, stretch 1
}

func ExampleNewGeographic() {
	g, err := earshot.NewGeographic([]earshot.Site{
		{X: 179.5, Y: 0, Range: 200_000},
		{X: -179.5, Y: 0, Range: 100_000},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f km, %v, %v\n", g.Distance(0, 1)/1000, g.Linked(0, 1), g.Linked(1, 0))
	// Output: 111.3 km, true, false
}

// The link test is exact on numbers as they are written.
func ExampleGraph_Linked() {
	g, err := earshot.New([]earshot.Site{{X: 0.1, Range: 0.3}, {X: 0.4}})
	if err != nil {
		log.Fatal(err)
	}
	from, to := g.Site(0), g.Site(1)
	fmt.Println(to.X-from.X <= from.Range, g.Linked(0, 1))
	// Output: false true
}

// chain has three sites in a row. The last only listens.
func chain() *earshot.Graph {
	g, err := earshot.New([]earshot.Site{{X: 0, Range: 4}, {X: 3, Range: 5}, {X: 8, Range: 0}})
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleGraph_BFS() {
	tree, err := chain().BFS(context.Background(), []int{0})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Hops(2), "hops:", tree.Path(2))
	// Output: 2 hops: [0 1 2]
}

func ExampleGraph_RouteByDistance() {
	g := chain()
	for _, ends := range [][2]int{{0, 2}, {2, 0}} {
		route, err := g.RouteByDistance(context.Background(), ends[0], ends[1])
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(route, route != nil)
	}
	// Output:
	// [0 1 2] true
	// [] false
}

func ExampleCover_Set() {
	cover, err := chain().Cover(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	// Sites 0 and 1 both cover the point, but 0 links to 1.
	fmt.Println(cover.Set(earshot.Point{X: 3.5, Y: 1}))
	// Output: [1]
}

func ExampleOracle() {
	oracle, err := chain().Oracle(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(oracle.Reaches(0, 2), oracle.Reaches(2, 0))
	// The point is out of site 0's range, but within that of site 1.
	fmt.Println(oracle.ReachesPoint(0, earshot.Point{X: 6, Y: 4}))
	// Output:
	// true false
	// true
}

func ExampleIndex() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "chain.earshot")

	oracle, err := chain().Oracle(ctx)
	if err != nil {
		log.Fatal(err)
	}
	// Without ids, each site's id is its number.
	if err := oracle.SaveIndex(ctx, path, nil); err != nil {
		log.Fatal(err)
	}

	index, err := earshot.OpenIndex(path)
	if err != nil {
		log.Fatal(err)
	}
	defer index.Close()
	target, found := index.Find([]byte("2"))
	fmt.Println(target, found, index.Reaches(0, target))
	// Output: 2 true true
}
