package network

import (
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Derive builds a network of other valid sites in net's space. One that is written as a
// site of net lies exactly where that does.
func (net *Network) Derive(sites []geom.Site, job parallel.Job) *Network {
	src := Source{Len: len(sites), At: func(i int) geom.Site { return sites[i] }, Geographic: net.Geographic, fused: net.fused}
	for i := 0; i < len(sites) && !src.HasZ; i++ {
		src.HasZ = sites[i].Z != 0
	}
	return New(src, job)
}
