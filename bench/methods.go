package main

import (
	"bytes"
	"fmt"
	"strings"
)

// methodsSuite compares the constructions on uniform sites at degree 1,000 and
// t = 2. Growth is the build time over that for a quarter as many sites.
func (l *lab) methodsSuite() {
	const n, degree, stretch = 100_000, 1000, "2"
	small, large := l.input("uniform", n/4, degree), l.input("uniform", n, degree)
	listing := l.listing(large)
	fmt.Printf("%d `uniform` sites, %d links, t = %s. Listing takes %s. With faults, the stretch is the largest after any failures.\n\n",
		n, listing.Links, stretch, seconds(listing.Seconds))
	header("Method", "Edges a site", "Measured stretch", "Build", "Build ÷ Listing", "Whole process", "Peak memory", "Growth for 4× the sites")
	for _, method := range []string{"shadow", "greedy", "shadow --faults 1", "shadow --faults 2", "yao", "spread", "ratio", "general"} {
		flags := strings.Fields("--method " + method)
		before := l.spanner(small, stretch, flags...)
		run := l.spanner(large, stretch, flags...)
		measured := l.measuredStretch(large, append(flags[2:], "-t", stretch)...)
		build := run.Seconds.Build
		row("`"+method+"`", threeDigits(float64(run.Edges)/n), threeDigits(measured), seconds(build), times(build/listing.Seconds),
			seconds(run.seconds), megabytes(run.peak), times(build/before.Seconds.Build))
	}
}

// measuredStretch verifies the last spanner.
func (l *lab) measuredStretch(sites string, flags ...string) (stretch float64) {
	report := l.earshot("verify", append(flags, sites, l.edgesFile())...).output
	_, number, _ := bytes.Cut(report, []byte("measured stretch "))
	_, err := fmt.Sscan(string(number), &stretch)
	l.check(err)
	return stretch
}

// greedySuite sets the greedy method, and one fault, against the default spanner. Growth is
// greedy's build time over that for a tenth as many sites.
func (l *lab) greedySuite() {
	header("Input", "Edges", "÷ shadow's", "Build", "÷ shadow's", "÷ Nearest", "Peak bytes a site", "Growth for 10× the sites", "`--faults 1` ÷ shadow's build")
	compare := func(name, sites, tenth, stretch string) {
		plain, sturdy := l.spanner(sites, stretch), l.spanner(sites, stretch, "--faults", "1")
		run, growth := l.spanner(sites, stretch, "--method", "greedy"), ""
		build := run.Seconds.Build
		if tenth != "" {
			growth = times(build / l.spanner(tenth, stretch, "--method", "greedy").Seconds.Build)
		}
		row(name, fmt.Sprint(run.Edges), times(float64(run.Edges)/float64(plain.Edges)), seconds(build), times(build/plain.Seconds.Build),
			times(build/l.nearest(sites).Seconds), threeDigits(run.peak/float64(run.Sites)), growth, times(sturdy.Seconds.Build/plain.Seconds.Build))
	}
	for _, kind := range []string{"uniform", "cities", "pareto"} {
		compare("`"+kind+"`, degree 1000, t = 2", l.input(kind, million, 1000), l.input(kind, million/10, 1000), "2")
	}
	if l.peru != "" {
		compare("Peru, t = 1.5", l.peru, "", "1.5")
	}
}
