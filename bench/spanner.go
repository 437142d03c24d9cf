package main

import (
	"fmt"
	"io"
	"math/rand/v2"
)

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
	fmt.Println()
	l.variantsTable()
}

// variantsTable varies one thing at a time from a million uniform sites at degree 1000 and t = 2.
func (l *lab) variantsTable() {
	sites := l.input("uniform", million, 1000)
	plain, near := l.spanner(sites, "2"), l.nearest(sites)
	header("Variant", "Edges", "Build", "÷ plain", "÷ Nearest", "Whole process ÷ Nearest")
	report := func(name string, run spannerRun) {
		build := run.Seconds.Build
		row(name, fmt.Sprint(run.Edges), seconds(build), times(build/plain.Seconds.Build), times(build/near.Seconds), times(run.seconds/near.Seconds))
	}
	report("Plain", plain)
	report("t = 1.1", l.spanner(sites, "1.1"))
	report("`--faults 1`", l.spanner(sites, "2", "--faults", "1"))
	report("Heights up to 60 m over 100 km square", l.spanner(l.withHeights(sites), "2", "--z", "z"))
	portable := *l
	portable.binary = l.compile("purego.exe", "-tags", "purego")
	report("Built with `purego`", portable.spanner(sites, "2"))
}

// withHeights copies planar sites, and gives them random heights up to 0.06% of their width.
func (l *lab) withHeights(sites string) string {
	flat, width := l.read(sites).Sites, 0.0
	for _, s := range flat {
		width = max(width, s.X)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	return l.writeFile("heights.csv", func(w io.Writer) {
		fmt.Fprintln(w, "x,y,z,range")
		for _, s := range flat {
			fmt.Fprintf(w, "%v,%v,%.6g,%v\n", s.X, s.Y, 6e-4*width*rng.Float64(), s.Range)
		}
	})
}
