package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/parallel"
)

//go:embed rivals/from_python.py
var pythonScript string

// A pythonRun is what from_python.py reports.
type pythonRun struct {
	Seconds, Peak          float64
	Entries                int64
	Single, First, Further float64
}

// inPython runs a job with the checkout's package, which finds the lab's binary on the PATH.
func (l *lab) inPython(job, coordinates string) pythonRun {
	if program := l.path("earshot"); os.Link(l.binary, program) != nil {
		_, err := os.Stat(program)
		l.check(err)
	}
	root := l.execute(exec.Command("go", "list", "-m", "-f", "{{.Dir}}")).output
	return median(l, func() (run pythonRun, seconds float64) {
		cmd := exec.Command(l.python, "-B", "-c", pythonScript, job, coordinates, strconv.Itoa(l.threads))
		cmd.Env = append(os.Environ(), "PATH="+l.dir, "PYTHONPATH="+filepath.Join(strings.TrimSpace(string(root)), "python"))
		l.check(json.Unmarshal(l.execute(cmd).output, &run))
		return run, run.Seconds
	})
}

// pythonSuite sets the Python package against Go, and against scikit-learn.
func (l *lab) pythonSuite() {
	header("From Python", "Time", "Beside", "Its time", "Comparison")
	sites := l.input("uniform", million, 1000)
	coordinates := l.writeCoordinates(sites)
	ours, build := l.inPython("spanner", coordinates), l.spanner(sites, "2").Seconds.Build
	row("Arrays to `spanner(2)`: a million sites, degree 1,000", seconds(ours.Seconds), "The build in Go", seconds(build), times(ours.Seconds/build)+" the time")

	calls, inGo := l.inPython("calls", coordinates), l.reachesInGo(sites)
	row("A million `reaches` in one call", seconds(calls.Seconds), "`AppendReaches`", seconds(inGo), fmt.Sprintf("%+.0f ns each", (calls.Seconds-inGo)*1e9/million))

	coordinates = l.writeCoordinates(l.input("uniform", million, 100))
	ours, theirs := l.inPython("links", coordinates), l.inPython("scikit-learn", coordinates)
	if ours.Entries != theirs.Entries {
		l.check(fmt.Errorf("links() has %d entries, and scikit-learn %d", ours.Entries, theirs.Entries))
	}
	row("Arrays to `links()`: a million sites, degree 100", seconds(ours.Seconds), "`radius_neighbors_graph`", seconds(theirs.Seconds),
		times(theirs.Seconds/ours.Seconds)+" as fast, in "+times(ours.Peak/theirs.Peak)+" the memory")

	row("One `reaches`", threeDigits(calls.Single*1e6)+" µs", "", "", "")
	row("A graph of 100 sites, with a new worker", threeDigits(calls.First*1e3)+" ms", "", "", "")
	row("The same, with a spare worker", threeDigits(calls.Further*1e3)+" ms", "", "", "")
}

// reachesInGo returns the seconds that a million random pairs take on the lab's threads.
func (l *lab) reachesInGo(sites string) float64 {
	g := l.graph(l.read(sites).Sites)
	oracle, err := g.Oracle(context.Background())
	l.check(err)
	random, pairs := rand.New(rand.NewPCG(1, 1)), make([][2]int, million)
	for i := range pairs {
		pairs[i] = [2]int{random.IntN(g.Len()), random.IntN(g.Len())}
	}
	return l.timed(nil, func() {
		answers := make([]bool, len(pairs))
		parallel.Sweep(l.threads, len(pairs), func(lo, hi int) { oracle.AppendReaches(answers[lo:lo:hi], pairs[lo:hi]) })
	})
}
