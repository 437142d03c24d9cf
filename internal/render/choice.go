package render

import (
	"context"
	"image/color"

	"github.com/earshot-graph/earshot"
)

// A Choice is some chosen sites, with what they reach.
type Choice struct {
	*earshot.Choice
	Hops int           // how far a chosen site counts
	Tree *earshot.Tree // from all of them, for that many hops
}

// Choose picks the count sites that reach the most in some hops or, if count is negative,
// few that reach all.
func Choose(ctx context.Context, g *earshot.Graph, count, hops int, opts ...earshot.Option) (*Choice, error) {
	goal := earshot.ChoiceGoal{Hops: hops}
	if count >= 0 {
		goal.Count = &count
	}
	choice, err := g.Choose(ctx, goal, opts...)
	if err != nil {
		return nil, err
	}
	sources := make([]int, len(choice.Sites))
	for i, chosen := range choice.Sites {
		sources[i] = chosen.Site
	}
	searching := []earshot.BFSOption{earshot.WithMaxHops(hops)}
	for _, o := range opts {
		searching = append(searching, o)
	}
	tree, err := g.BFS(ctx, sources, searching...)
	return &Choice{choice, hops, tree}, err
}

// The classes of a choice. Those that are not reached come first, so that no dot hides them.
const (
	unreached = iota
	sending
	listening
)

var choiceColours = []color.NRGBA{unreached: rgb(0xd55e00), sending: rgb(0x0072b2), listening: rgb(0x0072b2)}

// ByChoice tells the sites that a choice reaches from the others, and shades only the
// ranges that carry its messages.
func ByChoice(c *Choice) Colouring {
	return Colouring{class: func(site int32) uint8 {
		switch hops := c.Tree.Hops(int(site)); {
		case hops < 0:
			return unreached
		case hops < c.Hops:
			return sending
		}
		return listening
	}, colours: choiceColours, source: -1, unshaded: 1<<unreached | 1<<listening}
}
