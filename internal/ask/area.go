package ask

import (
	"context"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// Area asks which ground is covered, as [earshot.AreaGoal] does.
type Area struct {
	Senders
	Within []earshot.Polygon
	Gaps   bool
}

// An AreaAnswer is the answer to [Area].
type AreaAnswer struct {
	Pieces  []earshot.Piece
	Summary AreaSummary
}

// An AreaSummary has the size of the pieces and, if they lie within polygons, their share of those.
type AreaSummary struct {
	Area   float64  `json:"area"`
	Pieces int      `json:"pieces"`
	Within *float64 `json:"within,omitempty"`
	Share  *float64 `json:"share,omitempty"`
}

func (q Area) Ask(ctx context.Context, n *Network) (AreaAnswer, error) {
	senders, err := q.resolve(n)
	if err != nil {
		return AreaAnswer{}, err
	}
	found, err := n.Area(ctx, earshot.AreaGoal{Senders: senders, Within: q.Within, Gaps: q.Gaps}, n.threads(), n.step("Joining ranges"))
	if err != nil {
		return AreaAnswer{}, err
	}
	s := AreaSummary{Area: found.Size, Pieces: len(found.Pieces)}
	if found.Within > 0 {
		s.Within, s.Share = &found.Within, new(min(found.Size/found.Within, 1))
	}
	return AreaAnswer{found.Pieces, s}, nil
}

// Table has piece,area and the polygons of each piece.
func (a AreaAnswer) Table(n *Network) export.Table { return export.AreaTable(n.Graph, n.IDs, a.Pieces) }

// Bytes returns about how much memory the answer takes.
func (a AreaAnswer) Bytes() (bytes int) {
	for _, piece := range a.Pieces {
		for _, polygon := range piece.Polygons {
			for _, ring := range polygon {
				bytes += 80 + 16*len(ring)
			}
		}
	}
	return bytes
}
