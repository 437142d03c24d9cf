package web

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
)

// unscaled drops a scenario's range_scale where the answer takes its place, as it does for the command.
func unscaled(next handler) handler {
	return func(w http.ResponseWriter, r *request) error {
		if !r.flag("common") {
			r.query.Del("range_scale")
		}
		return next(w, r)
	}
}

func (s *world) getLeastRange(w http.ResponseWriter, r *request) error {
	q := ask.LeastRange{
		From: ask.Sites{IDs: r.all("from")}, Reverse: r.flag("reverse"), Common: r.flag("common"),
		Share:   r.numbers("share", r.text("share", "1"), 1, 1, "a number, such as 0.95")[0],
		Factors: []float64{s.scenario.RangeScale},
	}
	if r.has("to") {
		q.To = ask.Site(s.site(r, "to"))
	}
	switch {
	case !(q.Share > 0 && q.Share <= 1):
		r.fail(badRequest("share is %g; use a number above 0 and at most 1, such as 0.95", q.Share))
	case !q.From.Given() && (q.Reverse || q.To.Given()):
		r.fail(badRequest("to and reverse need the id of a site as from"))
	case q.To.Given() && r.has("share"):
		r.fail(badRequest("to and share are different goals; give one of them"))
	}
	if err := r.check(); err != nil {
		return err
	}
	if q.Common { // an added site keeps the range that it was given
		for i := range s.scenario.With {
			q.Keep.Numbers = append(q.Keep.Numbers, s.variant.Kept()+i)
		}
	}
	least, err := admitted(r.Context(), s, q)
	if e, ok := errors.AsType[*earshot.NoRangeError](err); ok {
		return problem{http.StatusUnprocessableEntity, fmt.Sprintf(
			"nothing meets the goal, because the range of %q cannot grow; give it more, leave it out, or ask for a share", s.net.ID(e.Site))}
	} else if err != nil {
		return err
	}
	return sendJSON(w, least.Summary(s.net))
}
