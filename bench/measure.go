package main

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/earshot-graph/earshot"
)

const million = 1_000_000

// longRun is the number of seconds beyond which a measurement is not repeated.
const longRun = 20

// A process is a finished child process.
type process struct {
	seconds float64
	peak    float64 // bytes of resident memory
	output  []byte
}

func (l *lab) execute(cmd *exec.Cmd) process {
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	forgetOwnPeak()
	start := time.Now()
	if err := cmd.Run(); err != nil {
		l.check(fmt.Errorf("%s: %w\n%s", cmd, err, &stderr))
	}
	return process{time.Since(start).Seconds(), peakMemory(cmd.ProcessState), stdout.Bytes()}
}

// forgetOwnPeak keeps this process's memory out of the next child's figure: on Linux a
// child starts with its parent's peak.
func forgetOwnPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // other systems have no such file
}

// path returns the place of a file in the lab's folder.
func (l *lab) path(name string) string { return filepath.Join(l.dir, name) }

// writeFile makes a file in the lab's folder, and returns its path.
func (l *lab) writeFile(name string, write func(w io.Writer)) string {
	file, err := os.Create(l.path(name))
	l.check(err)
	w := bufio.NewWriter(file) // keeps the first error for Flush
	write(w)
	l.check(errors.Join(w.Flush(), file.Close()))
	return file.Name()
}

// compile builds the command with some flags of go build, and returns its path.
func (l *lab) compile(name string, flags ...string) string {
	args := slices.Concat([]string{"build", "-o", l.path(name)}, flags, []string{"github.com/earshot-graph/earshot/cmd/earshot"})
	l.execute(exec.Command("go", args...))
	return l.path(name)
}

// earshot runs a command once. A --threads among args overrides the lab's.
func (l *lab) earshot(command string, args ...string) process {
	return l.execute(exec.Command(l.binary, append([]string{command, "--threads", strconv.Itoa(l.threads)}, args...)...))
}

// median repeats a measurement and returns the run with the median time.
func median[T any](l *lab, measure func() (result T, seconds float64)) T {
	type run struct {
		result  T
		seconds float64
	}
	var runs []run
	for len(runs) == 0 || len(runs) < l.runs && runs[0].seconds < longRun {
		result, seconds := measure()
		runs = append(runs, run{result, seconds})
	}
	slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[len(runs)/2].result
}

// command returns the median run of a command.
func (l *lab) command(name string, args ...string) process {
	return median(l, func() (process, float64) {
		p := l.earshot(name, args...)
		return p, p.seconds
	})
}

// timed returns the median seconds that work takes, after prepare, which may be nil.
func (l *lab) timed(prepare, work func()) float64 {
	return median(l, func() (float64, float64) {
		if prepare != nil {
			prepare()
		}
		start := time.Now()
		work()
		s := time.Since(start).Seconds()
		return s, s
	})
}

// graph makes the graph of planar sites on the lab's threads.
func (l *lab) graph(sites []earshot.Site) *earshot.Graph {
	g, err := earshot.New(sites, earshot.WithThreads(l.threads))
	l.check(err)
	return g
}

// input returns the path of a generated file of sites.
func (l *lab) input(kind string, n, degree int) string {
	path := l.path(fmt.Sprintf("%s-%d-%d.csv", kind, n, degree))
	if _, err := os.Stat(path); err != nil {
		l.execute(exec.Command(l.binary, "gen", kind, "-n", strconv.Itoa(n), "--degree", strconv.Itoa(degree), "--seed", "1", "-o", path))
	}
	return path
}

// A spannerRun is one run of the spanner command, file to file.
type spannerRun struct {
	process
	Sites, Edges int64
	Seconds      struct{ Build float64 }
}

// edgesFile is where the last spanner was written.
func (l *lab) edgesFile() string { return l.path("edges.csv") }

func (l *lab) spanner(sites, stretch string, flags ...string) spannerRun {
	summary := l.path("summary.json")
	return median(l, func() (spannerRun, float64) {
		l.check(os.RemoveAll(l.edgesFile()))
		run := spannerRun{process: l.earshot("spanner", append(flags, sites, "-t", stretch, "-o", l.edgesFile(), "--summary", summary)...)}
		text, err := os.ReadFile(summary)
		l.check(err)
		l.check(json.Unmarshal(text, &run))
		return run, run.seconds
	})
}

// header prints the head of a Markdown table.
func header(columns ...string) {
	row(columns...)
	fmt.Println("|---" + strings.Repeat("|--:", len(columns)-1) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func seconds(s float64) string { return threeDigits(s) + " s" }

func megabytes(bytes float64) string { return fmt.Sprintf("%.0f MB", bytes/1e6) }

func times(ratio float64) string { return threeDigits(ratio) + "×" }

func threeDigits(v float64) string {
	if v >= 100 {
		return fmt.Sprintf("%.0f", v)
	}
	return fmt.Sprintf("%#.3g", v)
}
