package main

import (
	"context"
	_ "embed"
	"fmt"
	"math/rand/v2"

	"github.com/earshot-graph/earshot"
)

//go:embed rivals/shapely_union.py
var shapelyScript string

// coverageSuite sets questions about many points against Nearest, and areas against Shapely.
func (l *lab) coverageSuite() {
	header("Job", "Time", "Beside", "Its time", "Comparison")
	sites, demand := l.input("uniform", million, 1000), l.path("demand.csv")
	l.earshot("gen", "uniform", "-n", "1000000", "--degree", "1000", "--seed", "2", "-o", demand)
	nearest := l.nearest(sites).Seconds
	run := l.command("coverage", sites, "--demand", demand, "-o", l.path("coverage.csv"))
	row("`coverage`: a million points, a million sites, degree 1,000", seconds(run.seconds), "Nearest", seconds(nearest),
		times(run.seconds/nearest)+" the time, in "+threeDigits(run.peak/million)+" bytes a site")
	for _, degree := range []int{1000, 5} {
		asked := l.reachesPoints(l.input("uniform", million, degree), demand)
		row(fmt.Sprintf("`ReachesPoints`: those points in random order, degree %d", degree), seconds(asked), "Nearest", seconds(nearest), times(asked/nearest)+" the time")
	}

	area := func(sites string) float64 { return l.command("area", sites, "-o", l.path("area.gpkg")).seconds }
	againstShapely := func(name, sites string) float64 {
		ours := area(sites)
		theirs := l.baseline("union", sites, func() []string { return []string{l.python, "-c", shapelyScript} }).Seconds
		row("`area`: "+name, seconds(ours), "`unary_union` alone", seconds(theirs), times(theirs/ours)+" as fast")
		return ours
	}
	if l.peru != "" {
		againstShapely("Peru", l.peru)
	}
	grown := func(degree string, large, small float64) {
		row("`area`: a million sites, degree "+degree, seconds(large), "100,000 sites", seconds(small), times(large/small)+" the time")
	}
	sparse := againstShapely("100,000 sites, degree 2", l.input("uniform", million/10, 2))
	grown("2", area(l.input("uniform", million, 2)), sparse)
	grown("1,000", area(sites), area(l.input("uniform", million/10, 1000)))
}

// reachesPoints returns the seconds that the oracle takes for the points of a file, each from a random source.
func (l *lab) reachesPoints(sites, demand string) float64 {
	g := l.graph(l.read(sites).Sites)
	oracle, err := g.Oracle(context.Background())
	l.check(err)
	random, places := rand.New(rand.NewPCG(1, 1)), l.read(demand).Sites
	sources, points := make([]int, len(places)), make([]earshot.Point, len(places))
	for i, place := range random.Perm(len(places)) {
		sources[i], points[i] = random.IntN(g.Len()), earshot.Point{X: places[place].X, Y: places[place].Y}
	}
	return l.timed(nil, func() {
		_, err := oracle.ReachesPoints(context.Background(), sources, points, earshot.WithThreads(l.threads))
		l.check(err)
	})
}
