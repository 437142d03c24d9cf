// Package web serves one network over HTTP: a JSON API, XYZ tiles, and a map page that
// uses both. It changes nothing, and bounds the time, memory and work of every request.
package web

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"path"
	"time"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/sitefile"
)

const (
	mostRequests = 128     // being answered or waiting; more get 429
	mostBody     = 1 << 20 // bytes
	mostSearches = 2       // at once; each uses every thread

	requestTimeout  = 2 * time.Minute
	shutdownTimeout = 3 * time.Second

	tileCacheBytes = 64 << 20
	// These grow with the network: a search takes 8 bytes a site, a spanner about 40.
	searchCacheBytes  = 64 << 20
	spannerCacheBytes = 96 << 20
	planCacheBytes    = 32 << 20  // for each kind of answer: critical sites, choices and changes
	worldCacheBytes   = 128 << 20 // or two scenarios, if that is more

	mostWorlds = 4 // scenarios that requests may hold at once; those for another wait
)

// A Config says what to serve.
type Config struct {
	Graph   *earshot.Graph
	IDs     *sitefile.IDs
	Demand  *ask.Demand // nil for none
	Name    string      // of the input, for the page
	Unit    string      // of a planar graph's coordinates, if known
	CRS     string      // a planar graph's projected system, if known, for GeoJSON
	Heights bool        // whether the input has a column of heights, even if all are 0
	Basemap *Basemap    // nil for none
	Threads int
	// AnyHost answers whatever name a request is addressed to. Without it only loopback
	// names are, so that a web page cannot reach the server by rebinding its own name.
	AnyHost bool
}

// A Server is an [http.Handler] for one network.
type Server struct {
	Config
	base      *world        // the sites as they were read
	baseEdges *render.Edges // its default spanner
	mux       *http.ServeMux
	timeout   time.Duration
	requests  gate
	heavy     gate // searches, spanners and routes
	export    gate // downloads, which a slow client can hold for long

	inUse *sharedGate[digest]

	// No value in the other caches keeps a world alive.
	worlds    *cache[digest, *world]
	stats     *cache[digest, []byte]
	searches  *cache[in[search], ask.BFSAnswer]
	spanners  *cache[in[ask.Spanner], *render.Edges]
	tiles     *cache[in[tileKey], []byte]
	areas     *cache[in[string], ask.AreaAnswer]
	coverages *cache[in[coverageKey], *ask.CoverageAnswer]
	criticals *cache[in[criticalKey], ask.CriticalAnswer]
	choices   *cache[in[goal], *ask.ChooseAnswer]
	places    *cache[in[placeKey], *ask.PlaceAnswer]
	changes   *cache[in[search], earshot.Change]
}

// New prepares all that the first view needs: the scene, a spanner and the oracle.
func New(ctx context.Context, c Config) (_ *Server, err error) {
	s := &Server{
		Config: c, timeout: requestTimeout, inUse: newSharedGate[digest](mostWorlds),
		requests: newGate(mostRequests), heavy: newGate(mostSearches), export: newGate(mostSearches),
	}
	s.base = &world{Server: s, Graph: c.Graph, IDs: c.IDs, scene: render.NewScene(c.Graph, c.Demand.Drawn(), c.Threads)}
	s.base.scenario = scenario{link: c.Graph.LinkRule()}.rulesOnly()
	if err := s.base.prepare(ctx); err != nil {
		return nil, err
	}
	if s.baseEdges, err = s.base.scene.Spanner(ctx, ask.DefaultStretch); err != nil {
		return nil, err
	}
	size, n := func(b []byte) int { return cap(b) }, c.Graph.Len()
	worldBytes := s.base.bytes()
	s.worlds = newCache[digest](max(worldCacheBytes, 2*(worldBytes+bytesPerSite*mostChanges+entryBytes)), s.heavy, func(w *world) int { return worldBytes + bytesPerSite*len(w.scenario.With) })
	s.stats = newCache[digest](64*entryBytes, newGate(1), size)
	s.tiles = newCache[in[tileKey]](tileCacheBytes, newGate(parallel.Threads(c.Threads)), size)
	s.searches = newCache[in[search]](searchCacheBytes, s.heavy, func(ask.BFSAnswer) int { return 8 * (n + mostChanges) })
	s.spanners = newCache[in[ask.Spanner]](spannerCacheBytes, s.heavy, (*render.Edges).Bytes)
	s.areas = newCache[in[string]](planCacheBytes, s.heavy, ask.AreaAnswer.Bytes)
	s.coverages = newCache[in[coverageKey]](planCacheBytes, s.heavy, func(c *ask.CoverageAnswer) int { return 16*c.Len() + 8*(n+mostChanges) })
	s.criticals = newCache[in[criticalKey]](planCacheBytes, s.heavy, func(c ask.CriticalAnswer) int { return 16 * cap(c.Sites) })
	points := 0
	if c.Demand != nil {
		points = len(c.Demand.Points)
	}
	s.choices = newCache[in[goal]](planCacheBytes, s.heavy, func(c *ask.ChooseAnswer) int { return 8*(n+mostChanges) + 16*(cap(c.Sites)+points) })
	s.places = newCache[in[placeKey]](planCacheBytes, s.heavy, func(p *ask.PlaceAnswer) int { return 80 * cap(p.Sites) })
	s.changes = newCache[in[search]](planCacheBytes, s.heavy, func(c earshot.Change) int { return 8 * (cap(c.Gained) + cap(c.Lost)) })
	s.addRoutes()
	return s, nil
}

func (s *Server) clearCaches() {
	s.worlds.clear()
	s.tiles.clear()
	s.searches.clear()
	s.spanners.clear()
	s.areas.clear()
	s.coverages.clear()
	s.criticals.clear()
	s.choices.clear()
	s.places.clear()
	s.changes.clear()
}

func (s *Server) addRoutes() {
	s.mux = http.NewServeMux()
	for pattern, get := range map[string]question{
		"/api/map":           (*world).getMap,
		"/api/stats":         (*world).getStats,
		"/api/site":          (*world).getSite,
		"/api/sites":         (*world).getSites,
		"/api/names":         (*world).getNames,
		"/api/bfs":           (*world).getBFS,
		"/api/route":         (*world).getRoute,
		"/api/cover":         (*world).getCover,
		"/api/spanner":       (*world).getSpanner,
		"/api/components":    (*world).getComponents,
		"/api/critical":      (*world).getCritical,
		"/api/area":          (*world).getArea,
		"/api/coverage":      (*world).getCoverage,
		"/api/choose":        (*world).getChoice,
		"/api/place":         (*world).getPlace,
		"/api/change":        (*world).getChange,
		"/tiles/{z}/{x}/{y}": (*world).getTile,
	} {
		s.mux.Handle(pattern, route{get: s.inScenario(get)})
	}
	s.mux.Handle("/api/reach", route{get: s.inScenario((*world).getReach), post: s.inScenario((*world).postReach)})
	s.mux.Handle("/api/least-range", route{get: unscaled(s.inScenario((*world).getLeastRange))})
	s.mux.Handle("/", route{get: getPage})
}

// Serve answers on l until ctx ends. Requests under way then get a moment to finish.
func (s *Server) Serve(ctx context.Context, l net.Listener) error {
	defer memory.Survive(s.clearCaches)()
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
