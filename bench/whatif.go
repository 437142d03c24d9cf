package main

import (
	"fmt"
	"strings"
)

// whatIfSuite times one step of the map's what if against the default spanner's build. Each
// step is a scenario that the server has not seen: a failed site, a relay and a scale.
func (l *lab) whatIfSuite() {
	const n = 100_000
	header("Input", "Spanner's build", "Answer", "÷ build", "With the new spanner", "÷ build", "With every tile in view")
	for _, input := range []struct {
		kind   string
		degree int
	}{{"uniform", 1000}, {"uniform", 5}, {"cities", 1000}, {"globe", 1000}} {
		sites := l.input(input.kind, n, input.degree)
		build := l.spanner(sites, "1.5").Seconds.Build
		s := l.serve(l.binary, sites)
		var info mapInfo
		var site struct {
			Position []float64
			Range    float64
		}
		s.decode("api/map", &info)
		s.decode("api/site?id=0", &site)
		centre, zoom := info.fit()
		relay := strings.ReplaceAll(fmt.Sprintf("%g,%g,%g", site.Position[0], site.Position[1], 2*site.Range), "+", "")
		failed := 0
		step := func(paths func(scenario string) []string) float64 {
			return l.timed(nil, func() {
				failed++
				s.fetch(paths(fmt.Sprintf("without=%d&with=%s&range_scale=0.9", failed, relay))...)
			})
		}
		panel := func(scenario string) []string {
			return []string{"api/change?limit=300&" + scenario, "api/components?limit=6&" + scenario, "api/spanner?" + scenario}
		}
		answer := step(func(scenario string) []string { return panel(scenario)[:2] })
		spanned := step(panel)
		drawn := step(func(scenario string) []string { return append(panel(scenario), tilesInView(centre, zoom, scenario)...) })
		s.stop()
		row(fmt.Sprintf("`%s`, degree %d", input.kind, input.degree), seconds(build), seconds(answer), times(answer/build), seconds(spanned), times(spanned/build), seconds(drawn))
	}
}
