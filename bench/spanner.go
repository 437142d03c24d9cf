package main

import "fmt"

// spannerSuite sets the default spanner against both baselines.
func (l *lab) spannerSuite() {
	header("Input", "Links", "Edges", "Build", "Neighbours", "Build ÷ Neighbours", "Whole process", "Listing", "Listing ÷ whole")
	compare := func(name, sites, stretch string, list bool) {
		run, near := l.spanner(sites, stretch), l.neighbours(sites)
		links, listing, gain := "", "", ""
		if list {
			b := l.listing(sites)
			links, listing, gain = fmt.Sprint(b.Links), seconds(b.Seconds), times(b.Seconds/run.seconds)
		}
		row(name, links, fmt.Sprint(run.Edges), seconds(run.Seconds.Build), seconds(near.Seconds),
			times(run.Seconds.Build/near.Seconds), seconds(run.seconds), listing, gain)
	}
	for _, degree := range []int{10, 1000} {
		compare(fmt.Sprintf("`uniform`, degree %d", degree), l.input("uniform", million, degree), "2", true)
	}
	compare("`uniform`, all in range", l.input("uniform", million, million), "2", false)
	for _, kind := range []string{"pareto", "cities", "globe"} {
		compare("`"+kind+"`, degree 1000", l.input(kind, million, 1000), "2", false)
	}
	if l.peru != "" {
		compare("Peru, t = 1.5", l.peru, "1.5", true)
	}
}
