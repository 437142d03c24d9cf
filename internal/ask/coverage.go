package ask

import (
	"context"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/results/export"
)

// Coverage asks how each row of the network's demand is covered.
type Coverage struct {
	Senders
	AtLeast   int  // the sites that a point needs; 0 means 1
	Uncovered bool // the table has only the rows that are not wholly covered
	Search    bool // also find the sites that the sources reach, as an overlay needs
}

// A CoverageAnswer is the answer to [Coverage]. It numbers the demand's points, not its rows.
type CoverageAnswer struct {
	*earshot.Coverage
	Summary  CoverageSummary
	question Coverage
	demand   *Demand
	search   BFSAnswer
}

// A CoverageSummary counts the rows, those that are wholly covered, and the weights.
type CoverageSummary struct {
	Points        int      `json:"points"`
	CoveredPoints int      `json:"covered_points"`
	Demand        float64  `json:"demand"`
	Covered       float64  `json:"covered"`
	Share         *float64 `json:"share"` // null if there is no demand
}

func (q Coverage) Ask(ctx context.Context, n *Network) (*CoverageAnswer, error) {
	senders, err := q.resolve(n)
	if err != nil {
		return nil, err
	}
	a := &CoverageAnswer{question: q, demand: n.Demand}
	if a.Coverage, err = n.Coverage(ctx, n.Demand.Points, senders, n.threads(), n.step("Counting")); err != nil {
		return nil, err
	}
	if q.Search && q.From.Given() {
		if a.search, err = (BFS{From: Sites{Numbers: senders.From}, MaxHops: q.MaxHops}).Ask(ctx, n); err != nil {
			return nil, err
		}
	}
	s := &a.Summary
	s.Points = len(a.demand.rows.Points)
	for row := range s.Points {
		share, weight := a.Share(row), a.demand.weightOf(row)
		s.Demand += weight
		s.Covered += float64(share * weight)
		if share == 1 {
			s.CoveredPoints++
		}
	}
	if s.Demand > 0 {
		s.Share = new(s.Covered / s.Demand)
	}
	return a, nil
}

// Covers reports whether enough sites cover a point.
func (a *CoverageAnswer) Covers(point int) bool { return a.Sites(point) >= max(a.question.AtLeast, 1) }

// Share returns the part of a row that is covered.
func (a *CoverageAnswer) Share(row int) float64 {
	first, end := a.demand.pointsOf(row)
	covered := 0
	for point := first; point < end; point++ {
		if a.Covers(point) {
			covered++
		}
	}
	return float64(covered) / float64(end-first)
}

// A CoverageChange weighs the demand that is covered before and after, and what is covered only in one.
type CoverageChange struct {
	Before float64 `json:"before"`
	After  float64 `json:"after"`
	Lost   float64 `json:"lost"`
	Gained float64 `json:"gained"`
}

// Since compares the answer with an earlier one for the same demand.
func (a *CoverageAnswer) Since(before *CoverageAnswer) CoverageChange {
	change := CoverageChange{Before: before.Summary.Covered, After: a.Summary.Covered}
	for point := range a.Len() {
		weight := 1.0
		if a.demand.Weights != nil {
			weight = a.demand.Weights[point]
		}
		switch was, is := before.Covers(point), a.Covers(point); {
		case was && !is:
			change.Lost += weight
		case is && !was:
			change.Gained += weight
		}
	}
	return change
}

// Table has id,sites,nearest,distance for each row of the demand, or id,share if that is spread.
func (a *CoverageAnswer) Table(n *Network) export.Table {
	rows := a.demand.rows
	fields := []export.Field{export.SiteField("id", func(row int) int { return row })}
	if a.demand.ends != nil {
		fields = append(fields, export.RealField("share", a.Share))
	} else {
		nearest := func(row int) int {
			if a.Nearest(row) < 0 {
				return -1
			}
			return len(rows.Points) + a.Nearest(row)
		}
		fields = append(fields, export.CountField("sites", a.Sites), export.SiteField("nearest", nearest), export.RealField("distance", a.Distance))
	}
	hasRow := func(row int) bool { return !a.question.Uncovered || a.Share(row) < 1 }
	t := export.NewTable(demandIDs{rows.IDs, n.IDs}, len(rows.Points), hasRow, fields...)
	t.CopiedIDs = rows.IDs
	t.Geometry = &export.Geometry{Layer: "demand", Graph: n.Graph, Append: func(dst []earshot.Point, c []export.Values, row int) []earshot.Point {
		return append(dst, rows.Points[c[0].Ints[row]])
	}}
	return t
}
