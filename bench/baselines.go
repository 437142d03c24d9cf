package main

import (
	"context"
	_ "embed"
	"encoding/binary"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/sitefile"
)

var (
	//go:embed rivals/scipy_baselines.py
	scipyScript string
	//go:embed rivals/nanoflann.cpp
	nanoflannSource string
)

// A baseline is what a rival reports.
type baseline struct {
	Seconds float64
	Links   int64 // Listing and Visit
	// What follows Listing: a search from the first site, the strong components, and
	// the mean search from other sites, which is what one question of reach costs.
	BFS, Components, Question float64
}

func (l *lab) listing(sites string) baseline    { return l.baseline("listing", sites, l.scipy) }
func (l *lab) neighbours(sites string) baseline { return l.baseline("neighbours", sites, l.scipy) }
func (l *lab) nearest(sites string) baseline    { return l.baseline("nearest", sites, l.nanoflann) }
func (l *lab) visit(sites string) baseline      { return l.baseline("visit", sites, l.nanoflann) }

// scipy returns the command line of the SciPy baselines.
func (l *lab) scipy() []string { return []string{l.python, "-c", scipyScript} }

// nanoflann compiles the C++ baselines, once, and returns their command line.
func (l *lab) nanoflann() []string {
	program := l.path("nanoflann.exe")
	if _, err := os.Stat(program); err != nil {
		compile := exec.Command("c++", "-std=c++17", "-O3", "-march=native", "-fopenmp", "-o", program, "-x", "c++", "-")
		compile.Stdin = strings.NewReader(nanoflannSource)
		l.execute(compile)
	}
	return []string{program}
}

// baseline measures a baseline on a file of sites, the first time it is asked for.
func (l *lab) baseline(name, sites string, rival func() []string) baseline {
	key := name + " " + sites
	if _, ok := l.baselines[key]; !ok {
		line := append(rival(), name, l.writeCoordinates(sites), strconv.Itoa(l.threads))
		l.baselines[key] = median(l, func() (b baseline, seconds float64) {
			l.check(json.Unmarshal(l.execute(exec.Command(line[0], line[1:]...)).output, &b))
			return b, b.Seconds
		})
	}
	return l.baselines[key]
}

func (l *lab) read(sites string) *sitefile.Result {
	read, err := sitefile.ReadFile(context.Background(), sites, sitefile.Options{})
	l.check(err)
	return read
}

// writeCoordinates saves sites in the Euclidean form that the baselines load.
func (l *lab) writeCoordinates(sites string) string {
	read := l.read(sites)
	var numbers []float64
	for _, s := range read.Sites {
		p := geom.Site(s).Point()
		if read.Layout.Geographic {
			p = geom.FromGeographic(p)
		}
		numbers = append(numbers, p.X, p.Y, p.Z, s.Range)
	}
	return l.writeFile("coordinates", func(w io.Writer) { l.check(binary.Write(w, binary.NativeEndian, numbers)) })
}
