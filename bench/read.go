package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/sitefile"
)

// readVariable makes this program read one file and exit, so that the peak
// memory is that of reading alone.
const readVariable = "EARSHOT_BENCH_READ"

// plainSuffix marks a path as one for encoding/csv.
const plainSuffix = "#plain"

// readSuite shows how reading grows in each format, and sets clean CSV against
// the standard library.
func (l *lab) readSuite() {
	header("Format", "Rows", "Time", "Memory", "Time ÷ a tenth's", "Memory ÷ a tenth's")
	for _, f := range siteFormats {
		small, large := l.timeReading(l.saveSites(f, f.rows/10), f.rows/10), l.timeReading(l.saveSites(f, f.rows), f.rows)
		row(f.name, fmt.Sprint(f.rows), seconds(large.seconds), megabytes(large.peak),
			times(large.seconds/small.seconds), times(large.peak/small.peak))
	}
	fmt.Println()
	header("Clean CSV", "Earshot", "`encoding/csv` and `strconv`", "Ratio")
	path := l.input("uniform", million, 10)
	ours, plain := l.timeReading(path, million), l.timeReading(path+plainSuffix, million)
	row("a million `uniform` sites", seconds(ours.seconds), seconds(plain.seconds), times(plain.seconds/ours.seconds))
}

// timeReading times the reading of a file in a new process, without its start.
func (l *lab) timeReading(path string, want int) process {
	self, err := os.Executable()
	l.check(err)
	return median(l, func() (process, float64) {
		cmd := exec.Command(self)
		cmd.Env = append(os.Environ(), readVariable+"="+path, "GOMAXPROCS="+strconv.Itoa(l.threads))
		p, sites, peak := l.execute(cmd), 0, 0.0
		if _, err := fmt.Sscan(string(p.output), &sites, &p.seconds, &peak); err != nil || sites != want {
			l.check(fmt.Errorf("%s: read %q, want %d sites", path, p.output, want))
		}
		p.peak = cmp.Or(peak, p.peak)
		return p, p.seconds
	})
}

// readOnce prints the number of sites in a file, and the seconds and bytes that reading took.
func readOnce(path string) {
	read := readSites
	if strings.HasSuffix(path, plainSuffix) {
		read, path = readPlainly, strings.TrimSuffix(path, plainSuffix)
	}
	start := time.Now()
	sites, err := read(path)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(sites), time.Since(start).Seconds(), ownPeak())
}

// ownPeak returns this process's peak memory on Linux, and 0 elsewhere. What Linux
// tells a parent is never below the parent's own size, which would flatter the ratios.
func ownPeak() (bytes float64) {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	fmt.Sscan(rest, &bytes)
	return 1024 * bytes
}

func readSites(path string) ([]earshot.Site, error) {
	opts := sitefile.Options{Centres: strings.HasSuffix(path, ".geojson")}
	if strings.HasSuffix(path, ".tsp") {
		opts.FixedRange = "1"
	}
	file, err := sitefile.ReadFile(context.Background(), path, opts)
	if err != nil {
		return nil, err
	}
	return file.Sites, nil
}

// readPlainly reuses its record and knows the number of rows, as a careful program might.
func readPlainly(path string) ([]earshot.Site, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	r, sites := csv.NewReader(file), make([]earshot.Site, 0, million)
	r.ReuseRecord = true
	for _, err = r.Read(); err == nil; {
		var cells []string
		if cells, err = r.Read(); err == io.EOF {
			return sites, nil
		} else if err == nil {
			x, errX := strconv.ParseFloat(cells[0], 64)
			y, errY := strconv.ParseFloat(cells[1], 64)
			reach, errRange := strconv.ParseFloat(cells[2], 64)
			sites, err = append(sites, earshot.Site{X: x, Y: y, Range: reach}), errors.Join(errX, errY, errRange)
		}
	}
	return nil, err
}
