package network

import (
	"context"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// SitesBefore returns, for each position and for the end, the number of sites at
// earlier positions.
func (net *Network) SitesBefore() []int32 {
	before := make([]int32, net.Tree.Len()+1)
	for _, position := range net.Position {
		before[position+1]++
	}
	for i := range net.Tree.Len() {
		before[i+1] += before[i]
	}
	return before
}

// CountLinks returns the number of links without listing them: a node that lies
// inside a range counts at once.
func (net *Network) CountLinks(ctx context.Context, job parallel.Job) (int64, error) {
	before := net.SitesBefore()
	var total atomic.Int64
	err := job.For(ctx, net.Tree.Len(), 256, func(_, lo, hi int) {
		var links int64
		for i := int32(lo); i < int32(hi); i++ {
			links += net.LinksFromPosition(i, before)
		}
		total.Add(links)
	})
	return total.Load(), err
}

// LinksFromPosition counts the links that leave the sites at a position, given
// the result of SitesBefore.
func (net *Network) LinksFromPosition(position int32, before []int32) (links int64) {
	radius, inside := -1.0, int32(0)
	for site := range net.Members(position) {
		if net.Range[site] != radius {
			radius, inside = net.Range[site], 0
			net.Tree.Within(net.Tree.At(position), radius, func(lo, hi int32) bool {
				inside += before[hi] - before[lo]
				return true
			})
		}
		links += int64(inside) - 1
	}
	return links
}
