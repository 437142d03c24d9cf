package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// The map of a 1440 by 900 window, and the connections that a browser opens to one host.
const (
	mapWidth, mapHeight = 1104, 900
	connections         = 6
)

// serveSuite sends the requests that the page sends, to a million sites. Nothing that it
// times is in a cache, except that a search serves the requests after its click.
func (l *lab) serveSuite() {
	header("Input", "Start-up", "First view", "Click", "Route", "New stretch", "Slowest view")
	for _, kind := range []string{"uniform", "cities", "globe"} {
		path, cells := l.input(kind, million, 1000), []string{"`" + kind + "`"}
		var runs [][]float64
		for range l.runs {
			runs = append(runs, l.browse(path))
		}
		for step := range runs[0] {
			slices.SortFunc(runs, func(a, b []float64) int { return cmp.Compare(a[step], b[step]) })
			cells = append(cells, seconds(runs[len(runs)/2][step]))
		}
		row(cells...)
	}
}

// browse returns the seconds for each column of the table, from Start-up on.
func (l *lab) browse(sites string) []float64 {
	start := time.Now()
	s := l.serve(l.binary, sites)
	defer s.stop()
	measured := []float64{time.Since(start).Seconds()}

	var info mapInfo
	first := s.fetch("", "api/components?limit=6", "api/spanner") + s.decode("api/map", &info)
	centre, zoom := info.fit()
	var last struct{ Position []float64 }
	s.decode("api/site?id="+strconv.Itoa(million-1), &last)
	near := fmt.Sprintf("%g,%g", last.Position[0], last.Position[1])
	point, from := strings.ReplaceAll(near, "+", ""), "from="+strconv.Itoa(million/2)
	pick := func() float64 { return s.fetch("api/site?near=" + point) }
	measured = append(measured,
		first+s.fetch(tilesInView(centre, zoom, "")...),
		pick()+s.fetch(append([]string{"api/bfs?limit=0&" + from}, tilesInView(centre, zoom, from)...)...),
		pick()+s.fetch("api/route?sample=5000&"+from+"&point="+point),
		s.fetch(append([]string{"api/spanner?t=2"}, tilesInView(centre, zoom, "t=2")...)...))

	// At every zoom, around a site. A hop limit that cuts nothing keeps these out of the cache.
	s.fetch("api/bfs?limit=0&" + from)
	at := info.place(last.Position)
	var view float64
	for _, z := range []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20, 32} {
		view = max(view, s.fetch(tilesInView(at, z, from+"&max_hops=9999998")...))
	}
	return append(measured, view)
}

type mapInfo struct {
	Square *struct{ Left, Top, Side float64 }
	Frame  struct{ Left, Top, Right, Bottom float64 }
}

func (m mapInfo) fit() (centre [2]float64, zoom float64) {
	f := m.Frame
	scale := 0.98 * min(mapWidth/(f.Right-f.Left), mapHeight/(f.Bottom-f.Top))
	return [2]float64{(f.Left + f.Right) / 2, (f.Top + f.Bottom) / 2}, math.Log2(scale / 256)
}

func (m mapInfo) place(position []float64) [2]float64 {
	x, y := position[0], position[1]
	if s := m.Square; s != nil {
		return [2]float64{(x - s.Left) / s.Side, (s.Top - y) / s.Side}
	}
	return [2]float64{x/360 + 0.5, 0.5 - math.Atanh(math.Sin(min(max(y, -85), 85)*math.Pi/180))/(2*math.Pi)}
}

// tilesInView lists the tiles that the page would load.
func tilesInView(centre [2]float64, zoom float64, query string) (paths []string) {
	level, density := math.Round(zoom), ""
	if math.Exp2(zoom-level) > 1.1 {
		density = "@2x"
	}
	count, scale := math.Exp2(level), 256*math.Exp2(zoom)
	span := func(middle, pixels float64) (first, last int64) {
		return int64(max((middle-pixels/2/scale)*count, 0)), int64(min((middle+pixels/2/scale)*count, count-1))
	}
	for y, bottom := span(centre[1], mapHeight); y <= bottom; y++ {
		for x, right := span(centre[0], mapWidth); x <= right; x++ {
			paths = append(paths, fmt.Sprintf("tiles/%g/%d/%d%s.png?%s", level, x, y, density, query))
		}
	}
	return paths
}

// A server is a running earshot serve.
type server struct {
	*lab
	cmd    *exec.Cmd
	url    string
	client *http.Client
}

func (l *lab) serve(binary, sites string) *server {
	cmd := exec.Command(binary, "serve", sites, "--quiet", "--addr", "127.0.0.1:0", "--threads", strconv.Itoa(l.threads))
	cmd.Stderr = os.Stderr
	stdout, err := cmd.StdoutPipe()
	l.check(err)
	l.check(cmd.Start())
	url, err := bufio.NewReader(stdout).ReadString('\n')
	l.check(err)
	return &server{l, cmd, strings.TrimSpace(url), &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: clients}}}
}

// stop ends the run unless the server ends well, which it does not after a data race.
func (s *server) stop() (peak float64) {
	s.client.CloseIdleConnections()
	s.check(s.cmd.Process.Signal(os.Interrupt))
	s.check(s.cmd.Wait())
	return peakMemory(s.cmd.ProcessState)
}

// check takes the server down too.
func (s *server) check(err error) {
	if err != nil {
		s.cmd.Process.Kill()
		s.lab.check(err)
	}
}

func (s *server) get(path string) (status int, body []byte) {
	response, err := s.client.Get(s.url + path)
	s.check(err)
	defer response.Body.Close()
	body, err = io.ReadAll(response.Body)
	s.check(err)
	return response.StatusCode, body
}

// decode reads a JSON answer into whatever encoding/json takes, and returns the seconds.
func (s *server) decode(path string, into any) float64 {
	start := time.Now()
	_, body := s.get(path)
	s.check(json.Unmarshal(body, into))
	return time.Since(start).Seconds()
}

// fetch returns the seconds that a browser's connections take for all the paths.
func (s *server) fetch(paths ...string) float64 {
	start, free := time.Now(), make(chan struct{}, connections)
	var wg sync.WaitGroup
	for _, path := range paths {
		free <- struct{}{}
		wg.Go(func() {
			if status, body := s.get(path); status != http.StatusOK {
				s.check(fmt.Errorf("%s: %d %s", path, status, body))
			}
			<-free
		})
	}
	wg.Wait()
	return time.Since(start).Seconds()
}
