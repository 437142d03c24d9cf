// Package web serves one network over HTTP: a JSON API, XYZ tiles, and a map page that
// uses both. It changes nothing, and bounds the time, memory and work of every request.
package web

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"path"
	"time"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/internal/results/export"
)

const (
	defaultStretch = 1.5

	mostRequests = 128     // being answered or waiting; more get 429
	mostBody     = 1 << 20 // bytes
	mostSearches = 2       // at once; each uses every thread

	requestTimeout  = 2 * time.Minute
	shutdownTimeout = 3 * time.Second

	tileCacheBytes = 64 << 20
	// These grow with the network: a search takes 8 bytes a site, a spanner about 40.
	searchCacheBytes  = 64 << 20
	spannerCacheBytes = 96 << 20
)

// IDs gives sites their ids, and finds them again.
type IDs interface {
	export.IDs
	Find(id []byte) (site int, ok bool)
}

// A Config says what to serve.
type Config struct {
	Graph  *earshot.Graph
	IDs    IDs
	Name   string // of the input, for the page
	Metres bool   // whether a planar graph is known to be in metres
	CRS    string // a planar graph's projected system, if known, for GeoJSON
	// Stats writes the document of /api/stats.
	Stats   func(context.Context, io.Writer) error
	Basemap *Basemap // nil for none
	Threads int
	// AnyHost answers whatever name a request is addressed to. Without it only loopback
	// names are, so that a web page cannot reach the server by rebinding its own name.
	AnyHost bool
}

// A Server is an [http.Handler] for one network.
type Server struct {
	Config
	scene    *render.Scene
	frame    render.Box
	oracle   *earshot.Oracle
	cover    *earshot.Cover
	spanner  *render.Edges // of the default stretch
	mux      *http.ServeMux
	timeout  time.Duration
	requests gate
	heavy    gate // searches, spanners and routes
	export   gate // downloads, which a slow client can hold for long

	stats    *cache[struct{}, []byte]
	searches *cache[search, *earshot.Tree]
	spanners *cache[float64, *render.Edges]
	tiles    *cache[tileKey, []byte]
}

// New prepares all that the first view needs: the scene, a spanner and the oracle.
func New(ctx context.Context, c Config) (_ *Server, err error) {
	s := &Server{
		Config: c, scene: render.NewScene(c.Graph, c.Threads), timeout: requestTimeout,
		requests: newGate(mostRequests), heavy: newGate(mostSearches), export: newGate(mostSearches),
	}
	s.frame = s.scene.Frame()
	if s.spanner, err = s.scene.Spanner(ctx, defaultStretch); err != nil {
		return nil, err
	}
	if s.oracle, err = c.Graph.Oracle(ctx, s.threads()); err != nil {
		return nil, err
	}
	if s.cover, err = c.Graph.Cover(ctx); err != nil {
		return nil, err
	}
	size := func(b []byte) int { return cap(b) }
	s.stats = newCache[struct{}](0, newGate(1), size)
	s.tiles = newCache[tileKey](tileCacheBytes, newGate(parallel.Threads(c.Threads)), size)
	s.searches = newCache[search](searchCacheBytes, s.heavy, func(*earshot.Tree) int { return 8 * c.Graph.Len() })
	s.spanners = newCache[float64](spannerCacheBytes, s.heavy, (*render.Edges).Bytes)
	s.addRoutes()
	return s, nil
}

func (s *Server) threads() earshot.Option { return earshot.WithThreads(s.Threads) }

func (s *Server) addRoutes() {
	s.mux = http.NewServeMux()
	for pattern, route := range map[string]route{
		"/api/map":           {get: s.getMap},
		"/api/stats":         {get: s.getStats},
		"/api/site":          {get: s.getSite},
		"/api/bfs":           {get: s.getBFS},
		"/api/route":         {get: s.getRoute},
		"/api/reach":         {get: s.getReach, post: s.postReach},
		"/api/cover":         {get: s.getCover},
		"/api/spanner":       {get: s.getSpanner},
		"/api/components":    {get: s.getComponents},
		"/tiles/{z}/{x}/{y}": {get: s.getTile},
		"/":                  {get: getPage},
	} {
		s.mux.Handle(pattern, route)
	}
}

// Serve answers on l until ctx ends. Requests under way then get a moment to finish.
func (s *Server) Serve(ctx context.Context, l net.Listener) error {
	server := &http.Server{
		Handler:           s,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       30 * time.Second,
		WriteTimeout:      requestTimeout + 10*time.Second,
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(l) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTimeout)
	defer cancel()
	if err := server.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}

//go:embed page
var pageFiles embed.FS

// pageTypes does not ask the system, which may be wrong about JavaScript.
var pageTypes = map[string]string{".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}

func getPage(w http.ResponseWriter, r *request) error {
	name := r.URL.Path
	if name == "/" {
		name = "/index.html"
	}
	content, err := fs.ReadFile(pageFiles, "page"+name)
	if err != nil {
		return problem{http.StatusNotFound, fmt.Sprintf("there is nothing at %s; the map is at /", r.URL.Path)}
	}
	return send(w, pageTypes[path.Ext(name)]+"; charset=utf-8", content)
}
