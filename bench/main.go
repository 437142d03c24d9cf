// Command bench measures Earshot beside the SciPy baselines and prints the tables
// of docs/performance.md.
//
//	go run ./bench [-runs 3] [-peru FILE] [SUITE...]
//
// It needs Python with SciPy, about 20 GB of memory and an otherwise idle machine.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
)

// A suite prints one table.
type suite struct {
	name string
	run  func(*lab)
}

var suites = []suite{
	{"spanner", (*lab).spannerSuite},
	{"read", (*lab).readSuite},
	{"threads", (*lab).threadsSuite},
	{"scale", (*lab).scaleSuite},
	{"world", (*lab).worldSuite},
	{"bfs", (*lab).bfsSuite},
	{"growth", (*lab).growthSuite},
	{"serve", (*lab).serveSuite},
	{"load", (*lab).loadSuite},
	{"oracle", (*lab).oracleSuite},
	{"index", (*lab).indexSuite},
	{"methods", (*lab).methodsSuite},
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
	flag.IntVar(&l.runs, "runs", 3, "runs of each measurement, of which the median counts; one if it takes over 10 s")
	flag.IntVar(&l.threads, "threads", 2, "threads for Earshot and for SciPy")
	flag.StringVar(&l.python, "python", "/usr/bin/python3", "a Python that has SciPy")
	flag.StringVar(&l.peru, "peru", "", "OpenCelliD's file for Peru (716.csv.gz); its rows are left out without it")
	flag.Parse()
	var names []string
	for _, s := range suites {
		names = append(names, s.name)
	}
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
	l.binary = filepath.Join(l.dir, "earshot.exe")
	l.execute(exec.Command("go", "build", "-o", l.binary, "github.com/earshot-graph/earshot/cmd/earshot"))
	fmt.Printf("%s %s/%s, %d threads, medians of %d runs, seed 1\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, l.threads, l.runs)
	for _, s := range suites {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), s.name) {
			fmt.Printf("\n## %s\n\n", s.name)
			s.run(l)
		}
	}
}

// check ends the run on an error.
func (l *lab) check(err error) {
	if err != nil {
		os.RemoveAll(l.dir)
		log.Fatal(err)
	}
}
