package web

import (
	"bytes"
	"cmp"
	"context"
	"net/http"
	"slices"

	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// mapReport tells a client how to lay out the tiles and read their colours.
type mapReport struct {
	Name       string         `json:"name"`
	Sites      int            `json:"sites"`
	Geographic bool           `json:"geographic"`
	Metres     bool           `json:"metres"`
	Square     *render.Square `json:"square"`
	Frame      render.Box     `json:"frame"`
	MaxZoom    int            `json:"max_zoom"`
	Basemap    *Basemap       `json:"basemap"`
	Colours    struct {
		Hops       []string `json:"hops"`
		Components []string `json:"components"`
	} `json:"colours"`
}

func (s *Server) getMap(w http.ResponseWriter, r *request) error {
	if err := r.check(); err != nil {
		return err
	}
	report := mapReport{
		Name: s.Name, Sites: s.Graph.Len(), Geographic: s.Graph.Geographic(), Metres: s.Metres || s.Graph.Geographic(),
		Square: s.scene.Square(), Frame: s.frame, MaxZoom: render.MaxZoom,
	}
	if report.Geographic {
		report.Basemap = s.Basemap
	}
	report.Colours.Hops, report.Colours.Components = render.Palettes()
	return sendJSON(w, report)
}

func (s *Server) getStats(w http.ResponseWriter, r *request) error {
	if err := r.check(); err != nil {
		return err
	}
	document, err := s.stats.get(r.Context(), struct{}{}, func(ctx context.Context) ([]byte, error) {
		var b bytes.Buffer
		err := s.Stats(ctx, &b)
		return b.Bytes(), err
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
}

// A measuredSite lies at some distance from a point, or along a route.
type measuredSite struct {
	siteReport
	Distance float64 `json:"distance"`
}

func (s *Server) id(site int) string { return string(s.IDs.Append(nil, site)) }

func (s *Server) describe(p int) siteReport {
	site := s.Graph.Site(p)
	position := []float64{site.X, site.Y}
	if site.Z != 0 {
		position = append(position, site.Z)
	}
	return siteReport{s.id(p), position, site.Range, s.oracle.Components().Of(p)}
}

func (s *Server) getSite(w http.ResponseWriter, r *request) error {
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

type coverReport struct {
	Count int            `json:"count"`
	Sites []measuredSite `json:"sites"`
}

func (s *Server) getCover(w http.ResponseWriter, r *request) error {
	point, minimal, wanted := s.point(r, "point"), r.flag("minimal"), r.page()
	if err := r.check(); err != nil {
		return err
	}
	type hit struct {
		site     int
		distance float64
	}
	covering := s.Graph.Covering(point)
	if minimal {
		covering = slices.Values(s.cover.Set(point))
	}
	report, err := through(r.Context(), s.heavy, func(context.Context) (coverReport, error) {
		var hits []hit
		for p := range covering {
			hits = append(hits, hit{p, s.Graph.DistanceTo(p, point)})
		}
		slices.SortFunc(hits, func(a, b hit) int { return cmp.Or(cmp.Compare(a.distance, b.distance), a.site-b.site) })
		report := coverReport{len(hits), []measuredSite{}}
		for i, h := range hits {
			if wanted.holds(i) {
				report.Sites = append(report.Sites, measuredSite{s.describe(h.site), h.distance})
			}
		}
		return report, nil
	})
	if err != nil {
		return err
	}
	return sendJSON(w, report)
}

type componentsReport struct {
	Count int   `json:"count"`
	Sizes []int `json:"sizes"`
	formatList
}

func (s *Server) getComponents(w http.ResponseWriter, r *request) error {
	wanted, format := r.page(), r.format(export.Points)
	if err := r.check(); err != nil {
		return err
	}
	all := s.oracle.Components()
	if format != nil {
		return s.download(w, r, "components", format, ready(export.ComponentTable(s.Graph, all.Of, s.IDs)))
	}
	report := componentsReport{all.Len(), []int{}, formatsFor(export.Points)}
	for c := wanted.offset; c < all.Len() && wanted.holds(c); c++ {
		report.Sizes = append(report.Sizes, all.Size(c))
	}
	return sendJSON(w, report)
}

type spannerReport struct {
	Edges int64 `json:"edges"`
	formatList
}

func (s *Server) getSpanner(w http.ResponseWriter, r *request) error {
	stretch, format := r.stretch(), r.format(export.Edges)
	if err := r.check(); err != nil {
		return err
	}
	if format != nil {
		return s.download(w, r, "spanner", format, func(ctx context.Context) (export.Table, error) {
			spanner, err := s.Graph.Spanner(ctx, stretch, s.threads())
			if err != nil {
				return export.Table{}, err
			}
			return export.SpannerTable(spanner, s.IDs), nil
		})
	}
	edges, err := s.edges(r.Context(), stretch)
	if err != nil {
		return err
	}
	return sendJSON(w, spannerReport{edges.Len(), formatsFor(export.Edges)})
}

func (s *Server) edges(ctx context.Context, stretch float64) (*render.Edges, error) {
	if stretch == defaultStretch {
		return s.spanner, nil
	}
	return s.spanners.get(ctx, stretch, func(ctx context.Context) (*render.Edges, error) { return s.scene.Spanner(ctx, stretch) })
}
