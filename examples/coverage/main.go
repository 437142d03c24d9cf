// Coverage is a whole program that uses Earshot as a library. It reads a file of
// sites and says how far a message from the first one gets.
//
//	go run ./examples/coverage sites.csv
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/sitefile"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: coverage SITES")
	}
	if err := run(context.Background(), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, path string) error {
	file, err := sitefile.ReadFile(ctx, path, sitefile.Options{})
	if err != nil {
		return err
	}
	build := earshot.New
	if file.Layout.Geographic {
		build = earshot.NewGeographic
	}
	g, err := build(file.Sites)
	if err != nil {
		return err
	}

	tree, err := g.BFS(ctx, []int{0})
	if err != nil {
		return err
	}
	fmt.Printf("site %s reaches %d of %d sites within %d hops\n", file.IDs.At(0), tree.Len(), g.Len(), tree.Depth())

	spanner, err := g.Spanner(ctx, 1.5)
	if err != nil {
		return err
	}
	fmt.Printf("%d edges keep every path within 1.5 times its length\n", spanner.Len())
	return nil
}
