package earshot

import (
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/verify"
)

// verifySettings is the part of settings that only [Graph.Verify] reads.
type verifySettings struct {
	sample    int
	everyLink bool
}

// WithSample checks only the links that leave this many distinct positions, chosen at
// random but the same on every run. Every edge is still checked. Zero checks all links.
func WithSample(sources int) VerifyOption {
	return setter(func(s *settings) { s.verify.sample = sources })
}

// WithEveryLink measures a path for each link, where [Graph.Verify] would prove most of them
// no worse than others. It is the plainer check, and its time grows with the number of links.
func WithEveryLink() VerifyOption { return setter(func(s *settings) { s.verify.everyLink = true }) }

// A Verification describes edges that passed [Graph.Verify].
type Verification struct {
	Edges, Links int64 // how many of each were checked
	// Stretch is the largest ratio of path to distance over those links, and
	// Source→Target is a link that has it. If no link is longer than 0, the
	// three are 1, −1 and −1. With faults it is the largest after any failures.
	Stretch        float64
	Source, Target int
}

// A NotLinkError names an edge that is not a link.
type NotLinkError struct {
	Source, Target int
	// Range is the longest link that the two sites could have: the source's range under
	// [OneWay], the shorter of theirs under [TwoWay], and their sum under [Overlap].
	Distance, Range float64
	Link            LinkRule
}

func (e *NotLinkError) Error() string {
	if e.Source == e.Target {
		return fmt.Sprintf("edge %d→%d is not a link: no site links to itself", e.Source, e.Target)
	}
	return fmt.Sprintf("edge %d→%d is not a link: the distance is %g and %s %g", e.Source, e.Target, e.Distance, network.Rule(e.Link).ReachName(), e.Range)
}

// A StretchError names a link that has no path within the stretch.
type StretchError struct {
	Source, Target  int
	Distance, Limit float64 // Limit is the longest path allowed
}

func (e *StretchError) Error() string {
	return fmt.Sprintf("link %d→%d of length %g has no path within %g", e.Source, e.Target, e.Distance, e.Limit)
}

// A FaultError names sites whose failure leaves a link of the others without a path
// within the stretch.
type FaultError struct {
	Failed []int // in rising order; at least one
	Link   *StretchError
}

func (e *FaultError) Error() string { return fmt.Sprintf("if sites %v fail, %v", e.Failed, e.Link) }

// Unwrap returns Link.
func (e *FaultError) Unwrap() error { return e.Link }

// Verify checks that edges, whoever made them, are a spanner of g with stretch t ≥ 1:
// each edge is a link, and each link has a path within t times its length, give or
// take one part in 10⁸ for rounding. For an infinite t any path will do, but sites
// at one position always need a path of length zero. Edges are directed under every
// rule, so a symmetric link needs a path each way.
//
// It reads edges once and ignores their lengths. It measures a few links a site and
// proves the rest no worse, so the time hardly depends on the number of links, and the
// memory not at all. Stretches within two parts in 10⁹ count as equal. [WithFaults]
// checks every set of so many failures as well, in a time that grows steeply with their
// number. If the edges fail, the error is a [*NotLinkError], a [*StretchError] or a
// [*FaultError].
func (g *Graph) Verify(ctx context.Context, edges iter.Seq[Edge], t float64, opts ...VerifyOption) (Verification, error) {
	s := settingsOf(opts)
	if !(t >= 1) {
		return Verification{}, fmt.Errorf("the stretch is %g: choose a number of at least 1, or infinity", t)
	}
	if s.verify.sample < 0 {
		return Verification{}, fmt.Errorf("the sample is %d: choose a number of sources, or 0 for all", s.verify.sample)
	}
	if err := checkFaults(s.spanner.faults); err != nil {
		return Verification{}, err
	}
	if err := g.refuseClients("the check of a spanner", "check one of the relays alone"); err != nil {
		return Verification{}, err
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
		return Verification{}, &NotLinkError{p, q, g.Distance(p, q), g.net.Rule.Reach(g.net.Range[p], g.net.Range[q]), g.LinkRule()}
	}
	r, err := checked.Check(ctx, verify.Claim{Stretch: t, Faults: s.spanner.faults, Sample: s.verify.sample, EveryLink: s.verify.everyLink}, s.job)
	if err != nil {
		return Verification{}, err
	}
	if r.TooLong != nil {
		link := g.stretchError(int(r.TooLong.Source), int(r.TooLong.Target), t)
		if len(r.Failed) > 0 {
			return Verification{}, &FaultError{converted[int](r.Failed), link}
		}
		return Verification{}, link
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
