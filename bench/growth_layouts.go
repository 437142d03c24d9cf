package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/words"
)

// A hardLayout is a kind of gen with the command that is hard on it, and the number of
// sites at which to time that.
type hardLayout struct {
	kind, command string
	sites         int
}

const (
	layoutSites = 400_000
	bentRoute   = "route --from 0 --to 1 --by distance"
)

var hardLayouts = []hardLayout{
	{"coast", bentRoute, layoutSites},
	{"bay", bentRoute, layoutSites},
	{"nodata", "components", layoutSites},
	{"stage", "components", layoutSites},
	{"lake", "spanner", layoutSites},
	{"two-roads", "spanner", layoutSites},
	{"aircraft", "spanner", layoutSites},
	{"tower", "spanner", layoutSites},
	{"lattice", "reach --queries", layoutSites},
	{"ratio-ring", "spanner -t 2 --method ratio", layoutSites / 10},
	{"general-arc", "spanner -t 2 --method general", layoutSites / 10},
}

// layoutsTable times each layout's hard command and the default spanner, each beside
// its time on a quarter of the sites.
func (l *lab) layoutsTable() {
	header("Layout", "Command", "Sites", "Time", "Growth for 4× the sites", "`spanner`: growth", "For each edge ÷ `uniform`")
	spanner := func(kind string, n int) spannerRun {
		return l.spanner(l.input(kind, n, 1000), "1.5", heightFlags(kind)...)
	}
	perEdge := func(run spannerRun) float64 { return run.seconds / float64(run.Edges) }
	uniform := perEdge(spanner("uniform", layoutSites))
	for _, h := range hardLayouts {
		few, many := spanner(h.kind, layoutSites/4), spanner(h.kind, layoutSites)
		small, large := few.seconds, many.seconds
		if h.command != "spanner" {
			small, large = l.hardCommand(h, h.sites/4), l.hardCommand(h, h.sites)
		}
		row("`"+h.kind+"`", "`"+h.command+"`", words.Count(h.sites), seconds(large), times(large/small),
			times(many.seconds/few.seconds), times(perEdge(many)/uniform))
	}
}

func (l *lab) hardCommand(h hardLayout, n int) float64 {
	args := strings.Fields(h.command)
	if args[len(args)-1] == "--queries" {
		args = append(args, l.randomQueries(n))
	}
	return l.timeToFile(args[0], append(append(args[1:], l.input(h.kind, n, 1000)), heightFlags(h.kind)...))
}

// randomQueries returns the path of a file of 20,000 pairs among n sites.
func (l *lab) randomQueries(n int) string {
	rng, text := rand.New(rand.NewPCG(1, 1)), []byte("from,to\n")
	for range 20_000 {
		text = fmt.Appendf(text, "%d,%d\n", rng.IntN(n), rng.IntN(n))
	}
	path := filepath.Join(l.dir, "queries.csv")
	l.check(os.WriteFile(path, text, 0o600))
	return path
}
