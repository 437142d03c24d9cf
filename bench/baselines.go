package main

import (
	"context"
	_ "embed"
	"encoding/binary"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/sitefile"
)

//go:embed baselines.py
var baselineScript string

// A baseline is what baselines.py reports.
type baseline struct {
	Seconds float64
	BFS     float64 // Listing only: the search that follows it
	Links   int64   // Listing only
}

func (l *lab) listing(sites string) baseline    { return l.baseline("listing", sites) }
func (l *lab) neighbours(sites string) baseline { return l.baseline("neighbours", sites) }

// baseline measures a baseline on a file of sites, the first time it is asked for.
func (l *lab) baseline(name, sites string) baseline {
	key := name + " " + sites
	if _, ok := l.baselines[key]; !ok {
		coordinates := l.writeCoordinates(sites)
		l.baselines[key] = median(l, func() (b baseline, seconds float64) {
			p := l.execute(exec.Command(l.python, "-c", baselineScript, name, coordinates, strconv.Itoa(l.threads)))
			l.check(json.Unmarshal(p.output, &b))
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
	data, err := binary.Append(nil, binary.NativeEndian, numbers)
	l.check(err)
	path := filepath.Join(l.dir, "coordinates")
	l.check(os.WriteFile(path, data, 0o600))
	return path
}
