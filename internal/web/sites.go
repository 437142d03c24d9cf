package web

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// mapReport tells a client how to lay out the tiles and read their colours.
type mapReport struct {
	Name       string         `json:"name"`
	Sites      int            `json:"sites"`
	Geographic bool           `json:"geographic"`
	LinkRule   string         `json:"link_rule"`
	Clients    int            `json:"clients"`
	Heights    bool           `json:"heights"`
	Metres     bool           `json:"metres"`
	Unit       string         `json:"unit"`
	Square     *render.Square `json:"square"`
	Frame      render.Box     `json:"frame"`
	MaxZoom    int            `json:"max_zoom"`
	Basemap    *Basemap       `json:"basemap"`
	Colours    render.Palette `json:"colours"`
	Demand     *demandReport  `json:"demand"` // nil if there is none
}

type demandReport struct {
	Noun   string `json:"noun"`
	Spread bool   `json:"spread"`
}

func (s *world) getMap(w http.ResponseWriter, r *request) error {
	if err := r.check(); err != nil {
		return err
	}
	unit := s.Unit
	if s.Graph.Geographic() {
		unit = "m"
	}
	report := mapReport{
		Name: s.Name, Sites: s.Graph.Len(), Geographic: s.Graph.Geographic(), Metres: unit == "m", Unit: unit,
		Heights: s.Graph.HasHeights(), Square: s.scene.Square(), Frame: s.frame(), MaxZoom: render.MaxZoom, Colours: render.Colours(),
		LinkRule: s.Graph.LinkRule().String(), Clients: s.Graph.Clients(),
	}
	if s.Demand != nil {
		report.Demand = &demandReport{s.Demand.Noun(), s.Demand.Ends() != nil}
	}
	if report.Geographic {
		report.Basemap = s.Basemap
	}
	return sendJSON(w, report)
}

func (s *world) getStats(w http.ResponseWriter, r *request) error {
	if err := r.check(); err != nil {
		return err
	}
	document, err := s.stats.get(r.Context(), s.key, func(ctx context.Context) ([]byte, error) {
		stats, err := ask.Stats{Heights: s.Heights}.Ask(ctx, s.net)
		if err != nil {
			return nil, err
		}
		text, err := json.MarshalIndent(stats, "", "  ") // as the command writes it
		return append(text, '\n'), err
	})
	if err != nil {
		return err
	}
	return send(w, "application/json", document)
}

type siteReport struct {
	ID        string    `json:"id"`
	Position  []float64 `json:"position"`
	Range     float64   `json:"range"`
	Component int       `json:"component"`
	Relays    bool      `json:"relays"`
}

// A measuredSite lies at some distance from a point, or along a route.
type measuredSite struct {
	siteReport
	Distance float64 `json:"distance"`
}

func (s *world) describe(p int) siteReport {
	site := s.Graph.Site(p)
	position := []float64{site.X, site.Y}
	if site.Z != 0 {
		position = append(position, site.Z)
	}
	return siteReport{s.net.ID(p), position, site.Range, s.oracle.Components().Of(p), s.Graph.Relays(p)}
}

func (s *world) getSite(w http.ResponseWriter, r *request) error {
	byID, byPlace := r.has("id"), r.has("near")
	var site int
	switch {
	case byID == byPlace:
		r.fail(badRequest("give either id or near"))
	case byID:
		site = s.site(r, "id")
	default:
		if point := s.point(r, "near"); r.err == nil {
			site = s.scene.Nearest(point)
		}
	}
	if err := r.check(); err != nil {
		return err
	}
	if site < 0 {
		return problem{http.StatusNotFound, "there are no sites"}
	}
	return sendJSON(w, s.describe(site))
}

// A siteList is a page of some sites, and the number of them all.
type siteList struct {
	Count int          `json:"count"`
	Sites []siteReport `json:"sites"`
}

func (s *world) list(sites []int, wanted page) siteList {
	list := siteList{len(sites), []siteReport{}}
	for _, site := range onPage(sites, wanted) {
		list.Sites = append(list.Sites, s.describe(site))
	}
	return list
}

// sitesWhere returns a page of the sites that pass a test, and the number of them all.
func (s *world) sitesWhere(test func(site int) bool, wanted page) (sites []int, count int) {
	for site := range s.Graph.Len() {
		if test(site) {
			if wanted.holds(count) {
				sites = append(sites, site)
			}
			count++
		}
	}
	return sites, count
}

func (s *world) listWhere(test func(site int) bool, wanted page) siteList {
	sites, count := s.sitesWhere(test, wanted)
	return siteList{count, s.list(sites, page{limit: len(sites)}).Sites}
}

type sitesReport struct {
	siteList
	formatList
}

func (s *world) getSites(w http.ResponseWriter, r *request) error {
	wanted, format, part := r.page(), r.format(export.Layer), strings.ToLower(r.text("containing", ""))
	if format != nil && part != "" {
		r.fail(badRequest("a download has all the sites; leave out containing or format"))
	}
	if err := r.check(); err != nil {
		return err
	}
	if format != nil {
		return s.download(w, r, "sites", format, ask.SiteList(s.net))
	}
	matches := func(site int) bool { return part == "" || strings.Contains(strings.ToLower(s.net.ID(site)), part) }
	return sendJSON(w, sitesReport{s.listWhere(matches, wanted), formatsFor(export.Layer)})
}

type namesReport struct {
	Crowded bool          `json:"crowded"`
	Sites   []stackReport `json:"sites"`
}

type stackReport struct {
	siteReport
	Stacked int `json:"stacked"`
}

func (s *world) getNames(w http.ResponseWriter, r *request) error {
	box, most := r.numbers("box", r.text("box", ""), 4, 4, "left,top,right,bottom, in the units of the frame in /api/map"), r.count("limit", 100, 1000)
	if err := r.check(); err != nil {
		return err
	}
	stacks, few := s.scene.Within(render.Box{Left: box[0], Top: box[1], Right: box[2], Bottom: box[3]}, most)
	report := namesReport{!few, []stackReport{}}
	for _, stack := range stacks {
		report.Sites = append(report.Sites, stackReport{s.describe(stack.Shown), stack.Sites})
	}
	return sendJSON(w, report)
}

type coverReport struct {
	Count int            `json:"count"`
	Sites []measuredSite `json:"sites"`
}

func (s *world) getCover(w http.ResponseWriter, r *request) error {
	q, wanted := ask.Cover{Point: s.point(r, "point"), Minimal: r.flag("minimal")}, r.page()
	if err := r.check(); err != nil {
		return err
	}
	type hit struct {
		site     int
		distance float64
	}
	hits, err := through(r.Context(), s.heavy, func(ctx context.Context) (hits []hit, _ error) {
		found, err := q.Ask(ctx, s.net)
		for _, site := range found.Sites {
			hits = append(hits, hit{site, s.Graph.DistanceTo(site, q.Point)})
		}
		slices.SortFunc(hits, func(a, b hit) int { return cmp.Or(cmp.Compare(a.distance, b.distance), a.site-b.site) })
		return hits, err
	})
	if err != nil {
		return err
	}
	report := coverReport{len(hits), []measuredSite{}}
	for _, h := range onPage(hits, wanted) {
		report.Sites = append(report.Sites, measuredSite{s.describe(h.site), h.distance})
	}
	return sendJSON(w, report)
}

type componentsReport struct {
	Count int   `json:"count"`
	Sizes []int `json:"sizes"`
	formatList
}

func (s *world) getComponents(w http.ResponseWriter, r *request) error {
	wanted, format := r.page(), r.format(export.Layer)
	if err := r.check(); err != nil {
		return err
	}
	all := ask.ComponentsAnswer{Components: s.oracle.Components()}
	if format != nil {
		return s.download(w, r, "components", format, all.Table(s.net))
	}
	report := componentsReport{all.Len(), []int{}, formatsFor(export.Layer)}
	for c := wanted.offset; c < all.Len() && wanted.holds(c); c++ {
		report.Sizes = append(report.Sizes, all.Size(c))
	}
	return sendJSON(w, report)
}
