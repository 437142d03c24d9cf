package main

import "fmt"

func init() { suites["spanner"] = (*lab).spannerSuite }

// spannerSuite sets the default spanner against the baselines.
func (l *lab) spannerSuite() {
	header("Input", "Edges", "Build", "Nearest", "Build ÷ Nearest", "Neighbours", "Whole process", "Links", "Visit", "Listing")
	compare := func(name, sites, stretch string, list bool) {
		run, near := l.spanner(sites, stretch), l.nearest(sites)
		links, visit, listing := "", "", ""
		if list {
			b := l.listing(sites)
			links, visit, listing = fmt.Sprint(b.Links), seconds(l.visit(sites).Seconds), seconds(b.Seconds)
		}
		row(name, fmt.Sprint(run.Edges), seconds(run.Seconds.Build), seconds(near.Seconds),
			times(run.Seconds.Build/near.Seconds), seconds(l.neighbours(sites).Seconds), seconds(run.seconds), links, visit, listing)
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
