package earshot

import (
	"context"
	"errors"
	"fmt"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/query/bfs"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// Senders says which sites cover anything. With the zero value, all do.
type Senders struct {
	// From, unless nil, leaves only these sources and the relays that they reach.
	From []int
	// MaxHops, if set, is the most hops from a source to a point, which is one hop beyond
	// the site that covers it. It needs From.
	MaxHops *int
}

func (g *Graph) checkSenders(s Senders) error {
	switch {
	case s.MaxHops != nil && s.From == nil:
		return errors.New("a hop limit needs sites to count from: give From, or no MaxHops")
	case s.MaxHops != nil && *s.MaxHops < 0:
		return fmt.Errorf("the hop limit is %d: choose 0 or more", *s.MaxHops)
	}
	return g.checkNumbers(s.From...)
}

// sendersOf returns the sites that cover, as a network of their own, and the number in g of each.
func (g *Graph) sendersOf(ctx context.Context, s Senders, job parallel.Job) (_ *network.Network, number func(int32) int32, _ error) {
	if err := g.checkSenders(s); err != nil {
		return nil, nil, err
	}
	if s.From == nil {
		return g.net, func(site int32) int32 { return site }, nil
	}
	q := bfs.Query{Sources: converted[int32](s.From), MaxHops: -1, Until: bfs.None, Job: parallel.Job{Threads: job.Threads}}
	if s.MaxHops != nil {
		q.MaxHops = *s.MaxHops - 1
		if *s.MaxHops == 0 { // not even the sources reach a point
			q.Sources = nil
		}
	}
	found, err := bfs.Run(ctx, g.net, q)
	if err != nil {
		return nil, nil, err
	}
	part := g.net.Part(func(site int32) bool { return found.Hops[site] == 0 || found.Hops[site] > 0 && g.net.Relays(site) }, job.Threads)
	return part.Network, func(site int32) int32 { return part.Whole[site] }, nil
}
