// Command bench measures Earshot beside SciPy and nanoflann and prints the tables
// of docs/performance.md and docs/internals/hard-layouts.md.
//
//	go run ./bench [-runs 3] [-peru FILE] [SUITE...]
//
// It needs Python with SciPy and Shapely, a C++ compiler with nanoflann, about 20 GB of memory
// and an otherwise idle machine.
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"runtime"
	"slices"
)

// suites holds what prints each table.
var suites = map[string]func(*lab){
	"bfs":      (*lab).bfsSuite,
	"coverage": (*lab).coverageSuite,
	"greedy":   (*lab).greedySuite,
	"growth":   (*lab).growthSuite,
	"index":    (*lab).indexSuite,
	"links":    (*lab).linksSuite,
	"load":     (*lab).loadSuite,
	"methods":  (*lab).methodsSuite,
	"oracle":   (*lab).oracleSuite,
	"place":    (*lab).placeSuite,
	"plan":     (*lab).planSuite,
	"python":   (*lab).pythonSuite,
	"read":     (*lab).readSuite,
	"rules":    (*lab).rulesSuite,
	"scale":    (*lab).scaleSuite,
	"serve":    (*lab).serveSuite,
	"spanner":  (*lab).spannerSuite,
	"threads":  (*lab).threadsSuite,
	"whatif":   (*lab).whatIfSuite,
	"world":    (*lab).worldSuite,
}

// A lab holds the settings of one run, and what it has made and measured so far.
type lab struct {
	dir, binary, python, peru string
	runs, threads             int
	baselines                 map[string]baseline
}

func main() {
	log.SetFlags(0)
	if path := os.Getenv(readVariable); path != "" {
		readOnce(path)
		return
	}
	l := &lab{baselines: map[string]baseline{}}
	flag.IntVar(&l.runs, "runs", 3, "runs of each measurement, of which the median counts; one if it takes over 20 s")
	flag.IntVar(&l.threads, "threads", 2, "threads for Earshot and for its rivals")
	flag.StringVar(&l.python, "python", "/usr/bin/python3", "a Python that has SciPy")
	flag.StringVar(&l.peru, "peru", "", "OpenCelliD's file for Peru (716.csv.gz); its rows are left out without it")
	flag.Parse()
	names := slices.Sorted(maps.Keys(suites))
	for _, name := range flag.Args() {
		if !slices.Contains(names, name) {
			log.Fatalf("unknown suite %q: choose from %v", name, names)
		}
	}

	var err error
	if l.dir, err = os.MkdirTemp("", "earshot-bench"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(l.dir)
	l.binary = l.compile("earshot.exe")
	fmt.Printf("%s %s/%s, %d threads, medians of %d runs, seed 1\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, l.threads, l.runs)
	if flag.NArg() > 0 {
		names = flag.Args()
	}
	for _, name := range names {
		fmt.Printf("\n## %s\n\n", name)
		suites[name](l)
	}
}

// check ends the run on an error.
func (l *lab) check(err error) {
	if err != nil {
		os.RemoveAll(l.dir)
		log.Fatal(err)
	}
}
