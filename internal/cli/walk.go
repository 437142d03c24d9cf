package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
)

// walkable holds the constructions whose paths stay within their source's range, as
// Algorithm 5 needs.
var walkable = []earshot.Method{earshot.Shadow, earshot.Yao, earshot.Spread, earshot.Ratio, earshot.General}

const walkableChoices = "shadow, yao, spread, ratio or general"

// walkFlags choose the spanner that bfs walks.
type walkFlags struct {
	cmd          *cobra.Command
	construction string
	stretch      float64
}

func addWalkFlags(cmd *cobra.Command) *walkFlags {
	f := &walkFlags{cmd: cmd, stretch: math.Inf(1)}
	cmd.Flags().StringVar(&f.construction, "spanner", "shadow", "walk the spanner of this construction, by `NAME`: "+walkableChoices)
	cmd.Flags().VarP(stretchFlag(&f.stretch), "stretch", "t", "walk a spanner of stretch `T`: above 1, or inf")
	completeWith(cmd, "spanner", ask.Names(walkable)...)
	return f
}

// spanner returns the spanner that the flags ask a search to walk, if any.
func (f *walkFlags) spanner(ctx context.Context, search ask.BFS) (*ask.Spanner, error) {
	given, i := f.cmd.Flags().Changed, slices.Index(ask.Names(walkable), f.construction)
	switch {
	case !given("spanner") && !given("stretch"):
		return nil, nil
	case search.Reverse:
		return nil, errors.New("a spanner can only be walked forwards: leave out --reverse, or --spanner and --stretch")
	case search.Method != earshot.BFSSpanner && given("method"):
		return nil, errors.New("--spanner and --stretch choose what --method spanner walks: leave out --method, or both of them")
	case f.construction == earshot.Greedy.String():
		return nil, errors.New("a search cannot walk a greedy spanner, whose paths may leave their source's range; --spanner takes " + walkableChoices)
	case i < 0:
		return nil, fmt.Errorf("a search cannot walk a spanner %q; --spanner takes %s", f.construction, walkableChoices)
	}
	q := &ask.Spanner{Stretch: f.stretch, Method: walkable[i]}
	return q, q.Check(ctx)
}
