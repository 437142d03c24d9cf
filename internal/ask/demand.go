package ask

import (
	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/sitefile"
)

// A Demand is weighted points, and the rows of the user's that they stand for.
type Demand struct {
	Points  []earshot.Point // never nil
	Weights []float64       // nil if each point counts 1

	rows *sitefile.Points
	ends []int // by row: where its points end. It is nil if each row is one point.
}

// NewDemand returns the demand of a file. With a spacing above 0, polygons are spread over a grid.
func NewDemand(rows *sitefile.Points, spacing float64) (*Demand, error) {
	if spacing > 0 {
		spread, err := rows.Spread(spacing)
		if err != nil {
			return nil, err
		}
		return &Demand{spread.Points, spread.Weights, rows, append([]int{}, spread.Ends...)}, nil
	}
	if rows.Points == nil {
		rows.Points = []earshot.Point{}
	}
	return &Demand{Points: rows.Points, Weights: rows.Weights, rows: rows}, nil
}

// Rows returns the user's rows. A polygon's point is its centroid.
func (d *Demand) Rows() *sitefile.Points { return d.rows }

// Noun says what the demand counts, such as "people". It is empty for weights that have no name.
func (d *Demand) Noun() string {
	if d.rows.Weights == nil {
		return "places"
	}
	return d.rows.Layout.Range
}

// Drawn returns the rows as a picture takes them, or nil if d is.
func (d *Demand) Drawn() *render.Demand {
	if d == nil {
		return nil
	}
	drawn := &render.Demand{Points: d.rows.Points}
	if d.rows.Polygons != nil {
		drawn.Rings = d.rows.Polygons.Rings
	}
	return drawn
}

// Ends returns where each row's points end, or nil if each row is one point.
func (d *Demand) Ends() []int { return d.ends }

// pointsOf returns the points [first, end) of a row.
func (d *Demand) pointsOf(row int) (first, end int) {
	switch {
	case d.ends == nil:
		return row, row + 1
	case row == 0:
		return 0, d.ends[0]
	}
	return d.ends[row-1], d.ends[row]
}

func (d *Demand) weightOf(row int) float64 {
	if d.rows.Weights == nil {
		return 1
	}
	return d.rows.Weights[row]
}

// demandIDs numbers the rows of a demand, and after them the sites.
type demandIDs struct{ rows, sites export.IDs }

func (ids demandIDs) Len() int       { return ids.rows.Len() + ids.sites.Len() }
func (ids demandIDs) Numbered() bool { return ids.rows.Numbered() && ids.sites.Numbered() }

func (ids demandIDs) Append(dst []byte, i int) []byte {
	if i < ids.rows.Len() {
		return ids.rows.Append(dst, i)
	}
	return ids.sites.Append(dst, i-ids.rows.Len())
}

// Senders says which sites cover anything, as [earshot.Senders] does.
type Senders struct {
	From    Sites
	MaxHops *int
}

func (s Senders) resolve(n *Network) (earshot.Senders, error) {
	if err := n.resolve(&s.From); err != nil || !s.From.Given() {
		return earshot.Senders{MaxHops: s.MaxHops}, err
	}
	return earshot.Senders{From: append([]int{}, s.From.Numbers...), MaxHops: s.MaxHops}, nil
}

// amountField is a column of demand, which is a count unless there are weights.
func amountField(name string, weighted bool, amount func(item int) float64) export.Field {
	if weighted {
		return export.RealField(name, amount)
	}
	return export.CountField(name, func(item int) int { return int(amount(item)) })
}
