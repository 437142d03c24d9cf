package main

import "fmt"

func init() { suites["greedy"] = (*lab).greedySuite }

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
