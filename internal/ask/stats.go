package ask

import "context"

// Stats asks for a network's figures.
type Stats struct {
	Heights      bool // give the extent a height even if all are 0
	NoComponents bool // do not count them, which takes as long as a spanner
}

// A StatsSummary is the answer to [Stats].
type StatsSummary struct {
	Sites      int     `json:"sites"`
	Positions  int     `json:"positions"`
	Links      int64   `json:"links"`
	Components int     `json:"components"`
	Largest    int     `json:"largest_component"`
	Geographic bool    `json:"geographic"`
	Ranges     *ranges `json:"ranges"` // null without sites, as is the extent
	Extent     *extent `json:"extent"`
}

type ranges struct {
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	Max    float64 `json:"max"`
}

// An extent is two corners, written as the sites are.
type extent struct {
	Min []float64 `json:"min"`
	Max []float64 `json:"max"`
}

func (q Stats) Ask(ctx context.Context, n *Network) (*StatsSummary, error) {
	s, err := n.Stats(ctx, n.threads(), n.step("Counting links"))
	if err != nil {
		return nil, err
	}
	summary := &StatsSummary{Sites: s.Sites, Positions: s.Positions, Links: s.Links, Geographic: n.Geographic()}
	if s.Sites > 0 {
		axes := 2
		if q.Heights || n.HasHeights() {
			axes = 3
		}
		summary.Ranges = &ranges{s.MinRange, s.MedianRange, s.MaxRange}
		summary.Extent = &extent{[]float64{s.Min.X, s.Min.Y, s.Min.Z}[:axes], []float64{s.Max.X, s.Max.Y, s.Max.Z}[:axes]}
	}
	if !q.NoComponents {
		components, err := Components{}.Ask(ctx, n)
		if err != nil {
			return nil, err
		}
		summary.Components, summary.Largest = components.Len(), components.Size(0)
	}
	return summary, nil
}
