package web

import (
	"net/http"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/results/export"
)

type areaReport struct {
	ask.AreaSummary
	formatList
}

func (s *world) getArea(w http.ResponseWriter, r *request) error {
	q, format := ask.Area{Senders: s.senders(r)}, r.format(export.Layer)
	if err := r.check(); err != nil {
		return err
	}
	found, err := cached(r.Context(), s, s.areas, keyOf(q.Senders), q)
	if err != nil {
		return err
	}
	if format != nil {
		return s.download(w, r, "area", format, found.Table(s.net))
	}
	return sendJSON(w, areaReport{found.Summary, formatsFor(export.Layer)})
}
