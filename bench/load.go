package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"image/png"
	"math/rand/v2"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/earshot-graph/earshot"
)

const (
	clients      = 50
	loadDuration = 30 * time.Second
	loadSources  = 400 // their searches are several times what the server's cache holds
)

// loadSuite has many clients put questions to a server that was built with the race
// detector, and checks each answer. It ends the run at a wrong one, or at a race.
func (l *lab) loadSuite() {
	const n = 50_000
	sites, binary := l.input("cities", n, 100), l.compile("earshot-race.exe", "-race")
	g := l.graph(l.read(sites).Sites)
	test := &loadTest{graph: g}
	for source := range loadSources {
		tree, err := g.BFS(context.Background(), []int{source})
		l.check(err)
		test.trees = append(test.trees, tree)
	}
	idle := l.serve(binary, sites).stop()

	test.server = l.serve(binary, sites)
	end := time.Now().Add(loadDuration)
	var wg sync.WaitGroup
	for client := range uint64(clients) {
		wg.Go(func() {
			for rng := rand.New(rand.NewPCG(1, client)); time.Now().Before(end); {
				test.ask(rng)
			}
		})
	}
	wg.Wait()
	header("Input", "Clients", "Time", "Right answers", "429 or 503", "Peak memory, idle", "Peak memory, loaded")
	row(fmt.Sprintf("`cities`, %d sites", n), fmt.Sprint(clients), loadDuration.String(),
		fmt.Sprint(test.right.Load()), fmt.Sprint(test.refused.Load()), megabytes(idle), megabytes(test.stop()))
}

type loadTest struct {
	*server
	graph          *earshot.Graph
	trees          []*earshot.Tree // by source
	tiles          sync.Map        // checksums by path
	right, refused atomic.Int64
}

// An answer has the fields that the test reads from any route.
type answer struct {
	Reached, Hops, Count int
	Reachable            bool
}

func (t *loadTest) ask(rng *rand.Rand) {
	from, to := rng.IntN(loadSources), rng.IntN(t.graph.Len())
	tree, site := t.trees[from], t.graph.Site(to)
	switch rng.IntN(5) {
	case 0:
		t.expect(fmt.Sprintf("api/bfs?from=%d", from), answer{Reached: tree.Len()})
	case 1:
		t.expect(fmt.Sprintf("api/reach?from=%d&to=%d", from, to), answer{Reachable: tree.Hops(to) >= 0})
	case 2:
		for tree.Hops(to) < 0 {
			to = (to + 1) % t.graph.Len()
		}
		t.expect(fmt.Sprintf("api/route?from=%d&to=%d", from, to), answer{Reachable: true, Hops: tree.Hops(to)})
	case 3:
		var want answer
		for range t.graph.Covering(earshot.Point{X: site.X, Y: site.Y}) {
			want.Count++
		}
		t.expect(fmt.Sprintf("api/cover?point=%g,%g", site.X, site.Y), want)
	default:
		t.try(fmt.Sprintf("tiles/3/%d/%d.png?from=%d&t=%d", 3+rng.IntN(2), 3+rng.IntN(2), from%40, 2+rng.IntN(3)), t.isSameTile)
	}
}

func (t *loadTest) isSameTile(path string, body []byte) bool {
	_, err := png.Decode(bytes.NewReader(body))
	sum := crc32.ChecksumIEEE(body)
	first, _ := t.tiles.LoadOrStore(path, sum)
	return err == nil && first == sum
}

func (t *loadTest) expect(path string, want answer) {
	t.try(path, func(_ string, body []byte) bool {
		var got answer
		return json.Unmarshal(body, &got) == nil && got == want
	})
}

func (t *loadTest) try(path string, isRight func(path string, body []byte) bool) {
	switch status, body := t.get(path); {
	case status == http.StatusOK && isRight(path, body):
		t.right.Add(1)
	case (status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable) && json.Valid(body):
		t.refused.Add(1)
	default:
		t.check(fmt.Errorf("%s: wrong answer: %d %.200q", path, status, body))
	}
}
