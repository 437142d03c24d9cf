package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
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
	var names []string
	for _, m := range walkable {
		names = append(names, m.String())
	}
	completeWith(cmd, "spanner", names...)
	return f
}

func (f *walkFlags) given() bool {
	return f.cmd.Flags().Changed("spanner") || f.cmd.Flags().Changed("stretch")
}

// check refuses flags that cannot work, before a large file is read.
func (f *walkFlags) check(ctx context.Context, method earshot.BFSMethod, reverse bool) error {
	switch {
	case !f.given():
		return nil
	case reverse:
		return errors.New("a spanner can only be walked forwards: leave out --reverse, or --spanner and --stretch")
	case method != earshot.BFSSpanner && f.cmd.Flags().Changed("method"):
		return errors.New("--spanner and --stretch choose what --method spanner walks: leave out --method, or both of them")
	}
	empty, err := earshot.New(nil)
	if err == nil {
		_, err = f.options(ctx, empty)
	}
	return err
}

// options builds the spanner that the flags ask for, if any, and returns the options
// that make a search walk it. They override an earlier choice of method.
func (f *walkFlags) options(ctx context.Context, g *earshot.Graph, build ...earshot.SpannerOption) ([]earshot.BFSOption, error) {
	if !f.given() {
		return nil, nil
	}
	if f.construction == earshot.Greedy.String() {
		return nil, errors.New("a search cannot walk a greedy spanner, whose paths may leave their source's range; --spanner takes " + walkableChoices)
	}
	i := slices.IndexFunc(walkable, func(m earshot.Method) bool { return m.String() == f.construction })
	if i < 0 {
		return nil, fmt.Errorf("a search cannot walk a spanner %q; --spanner takes %s", f.construction, walkableChoices)
	}
	h, err := g.Spanner(ctx, f.stretch, append(build, earshot.WithMethod(walkable[i]))...)
	if err != nil {
		return nil, err
	}
	return []earshot.BFSOption{earshot.WithBFSMethod(earshot.BFSSpanner), earshot.WithSpanner(h)}, nil
}
