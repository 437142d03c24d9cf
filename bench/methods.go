package main

import (
	"bytes"
	"fmt"
	"strings"
)

func init() { suites["methods"] = (*lab).methodsSuite }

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
			seconds(run.seconds), fmt.Sprintf("%.0f MB", run.peak/1e6), times(build/before.Seconds.Build))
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
