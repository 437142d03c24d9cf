package main

import (
	"context"
	_ "embed"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/sitefile"
)

//go:embed rivals/place_milp.py
var milpScript string

// placeSuite sets place against the optimum, and a large demand against Nearest.
func (l *lab) placeSuite() {
	header("Demand", "New sites", "Time", "Beside", "Its time", "Comparison")
	l.placeSmall()
	if dir := os.Getenv("EARSHOT_DATA"); dir != "" {
		l.placeInSeattle(filepath.Join(dir, "real"))
	}
	points := l.input("uniform", million, 1000)
	none := l.writeFile("none.csv", func(w io.Writer) { fmt.Fprintln(w, "x,y,range") })
	nearest := l.nearest(points).Seconds
	typical := l.read(points).Sites[0].Range
	for _, scale := range []float64{0.1, 1, 3} {
		reach := strconv.FormatFloat(scale*typical, 'g', 2, 64)
		run := l.command("place", none, "--demand", points, "--new-range", reach, "--count", "100")
		row("A million points, range "+reach, "100", seconds(run.seconds), "Nearest", seconds(nearest),
			times(run.seconds/nearest)+" the time, in "+threeDigits(run.peak/million)+" bytes a point")
	}
}

// placeSmall compares seeded inputs, of which every other one is clustered, with their optima.
func (l *lab) placeSmall() {
	const inputs = 20
	g, worst, ours, theirs := l.graph(nil), 1.0, 0.0, 0.0
	for seed := range inputs {
		random, n := rand.New(rand.NewPCG(uint64(seed), 1)), 200+600*seed/(inputs-1)
		goal := earshot.PlacementGoal{Range: float64(70 - 3*seed/2), Count: new(3 + seed%8)}
		for i := range n {
			p := earshot.Point{X: 1000 * random.Float64(), Y: 1000 * random.Float64()}
			if seed%2 == 1 && i >= n/2 {
				centre := goal.Demand[i%10]
				p = earshot.Point{X: centre.X + 60*portable.Normal(random), Y: centre.Y + 60*portable.Normal(random)}
			}
			goal.Demand, goal.Weights = append(goal.Demand, p), append(goal.Weights, float64(1+random.IntN(100)))
		}
		added, took := l.place(g, goal)
		best := l.milp(g, goal, "rims")
		worst, ours, theirs = min(worst, added/best.Best), ours+took, theirs+best.Seconds
	}
	row("20 inputs of 200 to 800 points", "3 to 10", seconds(ours), "`milp`, anywhere", seconds(theirs), fmt.Sprintf("At worst %.1f%% of its optimum", 100*worst))
}

func (l *lab) placeInSeattle(dir string) {
	stations, err := sitefile.ReadFile(context.Background(), filepath.Join(dir, "seattle-fire-stations.zip"), sitefile.Options{FixedRange: "1500m"})
	l.check(err)
	g, err := earshot.NewGeographic(stations.Sites)
	l.check(err)
	file, err := os.Open(filepath.Join(dir, "seattle-blocks.zip"))
	l.check(err)
	defer file.Close()
	blocks, err := sitefile.ReadPoints(context.Background(), file, file.Name(), "POP10", sitefile.Options{})
	l.check(err)
	goal := earshot.PlacementGoal{Demand: blocks.Points, Weights: blocks.Weights, Range: 1500, Count: new(3)}
	added, took := l.place(g, goal)
	best := l.milp(g, goal, "points")
	row("Seattle's blocks, range 1500 m", "3", seconds(took), "`milp`, at the uncovered centroids", seconds(best.Seconds), fmt.Sprintf("Adds %.0f people, against %.0f", added, best.Best))
}

// place returns what a placement adds, and the seconds that it takes.
func (l *lab) place(g *earshot.Graph, goal earshot.PlacementGoal) (added, took float64) {
	took = l.timed(nil, func() {
		p, err := g.Place(context.Background(), goal, earshot.WithThreads(l.threads))
		l.check(err)
		added = p.After - p.Before
	})
	return added, took
}

// A milpRun is what place_milp.py reports.
type milpRun struct{ Best, Seconds float64 }

// milp solves a goal for the points that are not yet covered, once.
func (l *lab) milp(g *earshot.Graph, goal earshot.PlacementGoal, candidates string) (run milpRun) {
	coverage, err := g.Coverage(context.Background(), goal.Demand, earshot.Senders{})
	l.check(err)
	var numbers []float64
	for i, point := range goal.Demand {
		p := geom.Point(point)
		if g.Geographic() {
			p = geom.FromGeographic(p)
		}
		if coverage.Sites(i) == 0 {
			numbers = append(numbers, p.X, p.Y, p.Z, goal.Weights[i])
		}
	}
	path := l.writeFile("demand", func(w io.Writer) { l.check(binary.Write(w, binary.NativeEndian, numbers)) })
	cmd := exec.Command(l.python, "-c", milpScript, path, decimal.Format(goal.Range), strconv.Itoa(*goal.Count), candidates)
	l.check(json.Unmarshal(l.execute(cmd).output, &run))
	return run
}
