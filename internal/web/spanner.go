package web

import (
	"context"
	"net/http"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// A spannerKind is all that decides a spanner's edges.
type spannerKind struct {
	stretch float64
	method  earshot.Method
	faults  int
}

func (r *request) spannerKind() spannerKind {
	kind := spannerKind{stretch: r.stretch(), faults: r.count("faults", 0, earshot.MaxFaults)}
	if r.choice("method", earshot.Shadow.String(), earshot.Greedy.String()) == earshot.Greedy.String() {
		if kind.method = earshot.Greedy; kind.faults > 0 {
			r.fail(badRequest("a greedy spanner cannot allow for faults; leave out method or faults"))
		}
	}
	return kind
}

func (k spannerKind) options() []earshot.SpannerOption {
	return []earshot.SpannerOption{earshot.WithMethod(k.method), earshot.WithFaults(k.faults)}
}

type spannerReport struct {
	Edges int64 `json:"edges"`
	formatList
}

func (s *world) getSpanner(w http.ResponseWriter, r *request) error {
	kind, format := r.spannerKind(), r.format(export.Edges)
	if err := r.check(); err != nil {
		return err
	}
	if format != nil {
		return s.download(w, r, "spanner", format, func(ctx context.Context) (export.Table, error) {
			spanner, err := s.Graph.Spanner(ctx, kind.stretch, append(kind.options(), s.threads())...)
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
	return sendJSON(w, spannerReport{edges.Len(), formatsFor(export.Edges)})
}

func (s *world) edges(ctx context.Context, kind spannerKind) (*render.Edges, error) {
	if s == s.base && kind == (spannerKind{stretch: defaultStretch}) {
		return s.baseEdges, nil
	}
	return s.spanners.get(ctx, in[spannerKind]{s.key, kind}, func(ctx context.Context) (*render.Edges, error) {
		return s.scene.Spanner(ctx, kind.stretch, kind.options()...)
	})
}
