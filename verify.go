package earshot

import (
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/earshot-graph/earshot/internal/spanner/verify"
)

// verifySettings is the part of settings that only [Graph.Verify] reads.
type verifySettings struct {
	sample int
}

// WithSample checks only the links that leave this many distinct positions, chosen at
// random but the same on every run. Every edge is still checked. Zero checks all links.
func WithSample(sources int) VerifyOption {
	return setter(func(s *settings) { s.verify.sample = sources })
}

// A Verification describes edges that passed [Graph.Verify].
type Verification struct {
	Edges, Links int64 // how many of each were checked
	// Stretch is the largest ratio of path to distance over those links, and
	// Source→Target is a link that has it. If no link is longer than 0, the
	// three are 1, −1 and −1.
	Stretch        float64
	Source, Target int
}

// A NotLinkError names an edge that is not a link.
type NotLinkError struct {
	Source, Target  int
	Distance, Range float64
}

func (e *NotLinkError) Error() string {
	if e.Source == e.Target {
		return fmt.Sprintf("edge %d→%d is not a link: no site links to itself", e.Source, e.Target)
	}
	return fmt.Sprintf("edge %d→%d is not a link: the distance is %g and the range %g", e.Source, e.Target, e.Distance, e.Range)
}

// A StretchError names a link that has no path within the stretch.
type StretchError struct {
	Source, Target  int
	Distance, Limit float64 // Limit is the longest path allowed
}

func (e *StretchError) Error() string {
	return fmt.Sprintf("link %d→%d of length %g has no path within %g", e.Source, e.Target, e.Distance, e.Limit)
}

// Verify checks that edges, whoever made them, are a spanner of g with stretch t ≥ 1:
// each edge is a link, and each link has a path within t times its length, give or
// take one part in 10⁸ for rounding. For an infinite t any path will do, but sites
// at one position always need a path of length zero.
//
// It reads edges once and ignores their lengths. The time grows with the number of
// links, but the memory only with sites and edges. If the edges fail, the error is
// a [*NotLinkError] or a [*StretchError].
func (g *Graph) Verify(ctx context.Context, edges iter.Seq[Edge], t float64, opts ...VerifyOption) (Verification, error) {
	s := settingsOf(opts)
	if !(t >= 1) {
		return Verification{}, fmt.Errorf("the stretch is %g: choose a number of at least 1, or infinity", t)
	}
	if s.verify.sample < 0 {
		return Verification{}, fmt.Errorf("the sample is %d: choose a number of sources, or 0 for all", s.verify.sample)
	}
	var unknown error
	pairs := func(yield func(verify.Pair) bool) {
		for e := range edges {
			if !g.has(e.Source) || !g.has(e.Target) {
				unknown = fmt.Errorf("edge %d→%d names a site that does not exist: there are %d", e.Source, e.Target, g.Len())
				return
			}
			if !yield(verify.Pair{Source: int32(e.Source), Target: int32(e.Target)}) {
				return
			}
		}
	}
	checked, fault, err := verify.ReadEdges(ctx, g.net, pairs)
	switch {
	case err != nil:
		return Verification{}, err
	case unknown != nil:
		return Verification{}, unknown
	case fault != nil:
		p, q := int(fault.Source), int(fault.Target)
		return Verification{}, &NotLinkError{p, q, g.Distance(p, q), g.net.Range[p]}
	}
	r, err := checked.Check(ctx, t, s.verify.sample, s.job)
	if err != nil {
		return Verification{}, err
	}
	if r.TooLong != nil {
		return Verification{}, g.stretchError(int(r.TooLong.Source), int(r.TooLong.Target), t)
	}
	return Verification{checked.Len(), r.Links, r.Stretch, int(r.Worst.Source), int(r.Worst.Target)}, nil
}

func (g *Graph) stretchError(p, q int, t float64) *StretchError {
	d := g.Distance(p, q)
	if d == 0 && math.IsInf(t, 1) {
		return &StretchError{p, q, 0, 0}
	}
	return &StretchError{p, q, d, t * d}
}
