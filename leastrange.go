package earshot

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/plan/leastrange"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A RangeGoal says what the ranges must achieve. The zero value asks for the least scale
// at which all sites form one strong component.
type RangeGoal struct {
	// From, if it has any sites, makes the goal that these together reach every site.
	From []int
	// To, if it has any sites, makes the goal that From reaches these.
	To []int
	// Reverse makes the goal that the sites reach one of From.
	Reverse bool
	// Share is the part of the sites, or of To, that is enough. Zero means 1, which is all.
	Share float64
	// Common asks for one range for every site, in place of a factor for their own.
	Common bool
	// Keep lists sites whose ranges stay as they are.
	Keep []int
}

// A LeastRange is the least scale or common range that meets a goal.
type LeastRange struct {
	// Value meets the goal as a [Scenario]'s RangeScale, or FixedRange, and the float64 just
	// below it does not. It is 0 if the goal needs no range at all.
	Value float64
	// The link that decides: it appears at Value, and lets the search go on. If several
	// do, it is one of them. Source and Target are −1 if Value is 0.
	Source, Target int
	Length         float64
}

// A NoRangeError says that no scale or common range meets a goal.
type NoRangeError struct {
	Site int // a cause: its range is 0 or is kept, and it must reach farther
}

func (e *NoRangeError) Error() string {
	return fmt.Sprintf("nothing meets the goal, because the range of site %d cannot grow: give it more range, leave it out, or ask for a share", e.Site)
}

// LeastRange finds how much range is enough. If none is, the error is a [*NoRangeError].
// If g has clients, the goal needs From.
func (g *Graph) LeastRange(ctx context.Context, goal RangeGoal, opts ...Option) (LeastRange, error) {
	switch {
	case !(goal.Share >= 0 && goal.Share <= 1):
		return LeastRange{}, fmt.Errorf("the share is %g: choose a number above 0 and at most 1, such as 0.95", goal.Share)
	case len(goal.From) == 0 && (len(goal.To) > 0 || goal.Reverse):
		return LeastRange{}, errors.New("the goal has To or Reverse, so it needs sites in From")
	case len(goal.From) == 0 && g.HasClients():
		return LeastRange{}, g.refuseClients("a search for the least range without sources", "name the sites that a message starts from")
	}
	if err := g.checkNumbers(slices.Concat(goal.From, goal.To, goal.Keep)...); err != nil {
		return LeastRange{}, err
	}
	targets, counted := slices.Compact(slices.Sorted(slices.Values(goal.To))), g.Len()
	if len(targets) > 0 {
		counted = len(targets)
	}
	found, err := leastrange.Find(ctx, g.net, leastrange.Goal{
		Sources: converted[int32](goal.From), Targets: converted[int32](targets), Need: shareOf(counted, goal.Share),
		Reverse: goal.Reverse, Common: goal.Common, Keep: converted[int32](goal.Keep),
	}, settingsOf(opts).job)
	source, target := int(found.Source), int(found.Target)
	switch {
	case err != nil:
		return LeastRange{}, err
	case found.Value == 0:
		return LeastRange{Source: source, Target: target}, nil
	case math.IsInf(found.Value, 1):
		return LeastRange{}, &NoRangeError{source}
	}
	if err := g.checkLeast(found.Value, goal); err != nil {
		return LeastRange{}, fmt.Errorf("the goal is first met at %g, but %w: use other units, or leave out the outliers", found.Value, err)
	}
	return LeastRange{found.Value, source, target, g.Distance(source, target)}, nil
}

// shareOf returns the fewest of n things that are a share of them, as it is written.
func shareOf(n int, share float64) int {
	if share == 0 {
		return n
	}
	exact, _ := new(big.Rat).SetString(decimal.Format(share))
	exact.Mul(exact, big.NewRat(int64(-n), 1))
	return int(-new(big.Int).Div(exact.Num(), exact.Denom()).Int64()) // Div rounds down
}

// checkLeast returns an error if a scenario could not take the value.
func (g *Graph) checkLeast(value float64, goal RangeGoal) error {
	if err := geom.CheckRange(value); err != nil {
		return fmt.Errorf("that %w", err)
	}
	if goal.Common {
		return nil
	}
	for site, r := range g.net.Range {
		if rough := r * value; r == 0 || 1e-99 < rough && rough < 1e99 || slices.Contains(goal.Keep, site) {
			continue
		}
		if err := geom.CheckRange(geom.Product(r, value)); err != nil {
			return fmt.Errorf("a range of %g times that %w", r, err)
		}
	}
	return nil
}
