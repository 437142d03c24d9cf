package sitefile_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/sitefile"
)

func ExampleRead() {
	text := strings.NewReader(`id,lat,lon,range
harbour,60.0,10.0,60
hill,60.0,11.0,1.1
`)
	file, err := sitefile.Read(context.Background(), text, "masts.csv", sitefile.Options{RangeUnit: "km"})
	if err != nil {
		log.Fatal(err)
	}
	build := earshot.New
	if file.Layout.Geographic {
		build = earshot.NewGeographic
	}
	g, err := build(file.Sites)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.IDs.At(0), "reaches", file.IDs.At(1), g.Linked(0, 1))
	fmt.Println(file.IDs.At(1), "has a range of", file.Sites[1].Range, "m")
	// Output:
	// harbour reaches hill true
	// hill has a range of 1100 m
}
