package web

import (
	"context"
	"net/http"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/internal/results/export"
)

func (r *request) spannerKind() ask.Spanner {
	kind := ask.Spanner{Stretch: r.stretch(), Faults: r.count("faults", 0, earshot.MaxFaults)}
	if r.choice("method", earshot.Shadow.String(), earshot.Greedy.String()) == earshot.Greedy.String() {
		kind.Method = earshot.Greedy
		if kind.Faults > 0 {
			r.fail(badRequest("a greedy spanner cannot allow for faults; leave out method or faults"))
		}
	}
	return kind
}

type spannerReport struct {
	Edges int64 `json:"edges"`
	formatList
}

func (s *world) getSpanner(w http.ResponseWriter, r *request) error {
	kind, format := r.spannerKind(), r.format(export.Network)
	if err := r.check(); err != nil {
		return err
	}
	if s.Graph.HasClients() { // the tiles draw the relays' spanner, which is not one of these sites
		_, err := kind.Ask(r.Context(), s.net)
		return err
	}
	if format != nil {
		return s.buildAndDownload(w, r, "spanner", format, func() (export.Table, error) {
			spanner, err := kind.Ask(r.Context(), s.net)
			if err != nil {
				return export.Table{}, err
			}
			return export.SpannerTable(spanner, s.IDs), nil
		})
	}
	edges, err := s.edges(r.Context(), kind)
	if err != nil {
		return err
	}
	return sendJSON(w, spannerReport{edges.Len(), formatsFor(export.Network)})
}

func (s *world) edges(ctx context.Context, kind ask.Spanner) (*render.Edges, error) {
	if s == s.base && kind == (ask.Spanner{Stretch: ask.DefaultStretch}) {
		return s.baseEdges, nil
	}
	return s.spanners.get(ctx, in[ask.Spanner]{s.key, kind}, func(ctx context.Context) (*render.Edges, error) {
		return s.scene.Spanner(ctx, kind.Stretch, earshot.WithMethod(kind.Method), earshot.WithFaults(kind.Faults))
	})
}
