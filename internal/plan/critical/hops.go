package critical

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/query/bfs"
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// shortestPaths is the dominator tree of the shortest paths to the sites within a hop limit.
// A failure makes just those sites more hops away that lie below it there.
type shortestPaths struct {
	*senders // in a tree of all those sites
	limit    int32
	// By number, which rises with the hops:
	site, hops, position []int32
	sends                []bool
	place, below         []int32

	atPlace   []int32 // the numbers in preorder
	leastHops []int32 // by node: of its senders
}

// withinHops is [From] with a hop limit.
func withinHops[A amount](ctx context.Context, net *network.Network, sends []bool, q Query, weight func(site int32) A) ([]A, error) {
	search, err := bfs.Run(ctx, net, bfs.Query{
		Sources: q.Sources, MaxHops: q.MaxHops, Until: bfs.None, Reverse: q.Reverse, Job: parallel.Job{Threads: q.Job.Threads},
	})
	if err != nil {
		return nil, err
	}
	p := newShortestPaths(net, search.Hops, sends, q)
	if err := p.findDominators(ctx, net, q.Job.Threads); err != nil {
		return nil, err
	}
	counts := make([]A, net.Len())
	detours := parallel.NewLocal(q.Job.Threads, func() *detour {
		return &detour{shortestPaths: p, lost: newSubset(p.Tree, net.Rule, q.Reverse)}
	})
	return counts, parallel.For(ctx, q.Job.Threads, len(p.site)-1, 16, func(worker, lo, hi int) {
		for v := int32(lo + 1); v <= int32(hi); v++ {
			detours.Get(worker).cutOff(ctx, v, func(lost int32) { counts[p.site[v]] += weight(lost) })
		}
	})
}

// newShortestPaths numbers the reached sites, given the hops of all.
func newShortestPaths(net *network.Network, hops []int32, sends []bool, q Query) *shortestPaths {
	sites := sitesInTreeOrder(net, func(site int32) bool { return hops[site] != bfs.None })
	slices.SortFunc(sites, func(a, b int32) int { return cmp.Or(int(hops[a]-hops[b]), int(net.Position[a]-net.Position[b])) })
	p := &shortestPaths{limit: int32(q.MaxHops), site: []int32{none}, hops: []int32{none}, sends: []bool{false}}
	var points kdtree.Points
	for _, site := range sites {
		points.Append(net.Point(site), net.Range[site], int32(len(p.site)))
		p.site, p.hops, p.sends = append(p.site, site), append(p.hops, hops[site]), append(p.sends, sends[site])
	}
	p.senders = newSenders(kdtree.Build(points, q.Job.Threads), newAncestry(), net.Rule, q.Reverse)
	p.position = make([]int32, len(p.site))
	for position, v := range p.ID {
		p.position[v] = int32(position)
	}
	return p
}

// findDominators goes level by level. Of the senders so far, only those of the last level
// can link to a site of the next.
func (p *shortestPaths) findDominators(ctx context.Context, net *network.Network, threads int) error {
	p.leastHops = slices.Repeat([]int32{math.MaxInt32}, len(p.Nodes))
	for lo, hi := 1, 1; lo < len(p.site); lo = hi {
		hops := p.hops[lo]
		for hi < len(p.site) && p.hops[hi] == hops {
			hi++
		}
		parents, err := p.dominatorsOf(ctx, net, p.site[lo:hi], threads)
		if err != nil {
			return err
		}
		if hops == 0 {
			clear(parents) // the sources hang from the top
		}
		p.grow(parents)
		for v := lo; v < hi; v++ {
			if !p.sends[v] || hops == p.limit {
				continue
			}
			p.admit(p.position[v])
			for node := p.LeafOf(p.position[v]); node >= kdtree.Root && p.leastHops[node] > hops; node /= 2 {
				p.leastHops[node] = hops
			}
		}
	}
	p.below, p.atPlace = descendants(p.parent), make([]int32, len(p.site))
	p.place = preorder(p.parent, p.below, p.atPlace)
	for v, place := range p.place {
		p.atPlace[place] = int32(v)
	}
	return nil
}

// dominates reports whether w is v or lies below it.
func (p *shortestPaths) dominates(v, w int32) bool {
	return p.place[v] <= p.place[w] && p.place[w] <= p.place[v]+p.below[v]
}

// hopsAround returns the fewest hops to w whose last is from a sender that the failed site
// does not dominate. It is above the limit if there is none.
func (p *shortestPaths) hopsAround(failed, w int32) int32 {
	least := p.limit // of such a sender, which is no less than w's own
	p.search(&linkSearch{
		at: p.At(p.position[w]), ownRange: p.Range[p.position[w]],
		skip: func(node int32) bool {
			return max(p.leastHops[node], p.hops[w]) >= least || p.dominates(failed, p.dominator[node])
		},
		visit: func(position int32) {
			if sender := p.ID[position]; !p.dominates(failed, sender) {
				least = min(least, p.hops[sender])
			}
		},
	})
	return least + 1
}

// A detour searches again for the sites below a failed one. It serves one goroutine.
type detour struct {
	*shortestPaths
	lost  *subset       // those not yet found; empty between calls
	queue digraph.Queue // of numbers, by hops
}

// cutOff visits the other sites that are beyond the limit without a site.
func (d *detour) cutOff(ctx context.Context, failed int32, visit func(site int32)) {
	dominated := d.atPlace[d.place[failed]+1:][:d.below[failed]]
	for i, w := range dominated {
		if stopped(ctx, int32(i+1)) {
			return
		}
		hops := d.hopsAround(failed, w)
		if hops <= d.limit {
			d.queue.Push(w, float64(hops))
		}
		if hops > min(d.hops[w]+1, d.limit) { // another may offer fewer
			d.lost.add(d.position[w])
		}
	}
	for step := int32(1); d.queue.Len() > 0 && !stopped(ctx, step); step++ {
		w, hops := d.queue.Pop()
		d.lost.remove(d.position[w])
		if d.sends[w] && hops < float64(d.limit) {
			d.sendFrom(w, hops)
		}
	}
	for _, w := range dominated {
		if d.lost.remove(d.position[w]) {
			visit(d.site[w])
		}
	}
}

// sendFrom finds the lost sites that are one hop beyond w.
func (d *detour) sendFrom(w int32, hops float64) {
	d.lost.search(&linkSearch{
		at: d.At(d.position[w]), ownRange: d.Range[d.position[w]],
		skip: func(int32) bool { return false },
		visit: func(position int32) {
			d.lost.remove(position)
			d.queue.Push(d.ID[position], hops+1)
		},
	})
}
