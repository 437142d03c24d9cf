// Package network turns sites into what the algorithms work on: the distinct
// positions, in a k-d tree.
//
// Sites at one position form a stack. The member with the longest range, the
// first in input order among equals, is the stack's leader and stands for it:
// the tree holds the leader's range, and its site number as the ID. A site that
// is alone is the leader of a stack of one.
package network

import (
	"iter"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A Network is immutable once built.
type Network struct {
	Tree *kdtree.Tree
	Rule Rule

	// The remaining columns are indexed by site.

	Position []int32   // the site's place in the tree
	Range    []float64 // the site's own range
	// Next is the following member of the site's stack, in a cycle through
	// input order. It is nil when no two sites share a position.
	Next []int32
	// Relay says whether the site may be inside a path. It is nil when all may.
	Relay  []bool
	relays *lazyPart

	// Geographic networks lie in Earth-centred coordinates and keep the
	// numbers that they were given. Height is nil when all heights are zero.
	Geographic       bool
	Lon, Lat, Height []float64
	fused            bool // whether the positions, read from a file, are geom.FromGeographicFused's
}

// A Source gives read access to valid sites, from many goroutines at once.
type Source struct {
	Len        int
	At         func(i int) geom.Site
	Geographic bool
	HasZ       bool // whether any Z is not zero
	fused      bool // as in Network
}

// FromSites builds the network of a slice of valid sites.
func FromSites(sites []geom.Site, geographic bool, threads int) *Network {
	return (&Network{Geographic: geographic}).Derive(len(sites), func(i int) geom.Site { return sites[i] }, parallel.Job{Threads: threads})
}

// Derive builds a network of n other valid sites in net's space, under its rule and without
// clients. One that is written as a site of net lies exactly where that does.
func (net *Network) Derive(n int, at func(i int) geom.Site, job parallel.Job) *Network {
	src := Source{Len: n, At: at, Geographic: net.Geographic, fused: net.fused}
	for i := 0; i < n && !src.HasZ; i++ {
		src.HasZ = at(i).Z != 0
	}
	return New(src, job).Under(net.Rule, nil)
}

// New builds the network of src's sites.
func New(src Source, job parallel.Job) *Network {
	threads := job.Threads
	report := func(tenths int) { // of the time that a large input takes
		if job.Progress != nil {
			job.Progress(tenths, 10)
		}
	}
	net := &Network{Geographic: src.Geographic, fused: src.fused}
	points := net.load(src, threads)
	report(2)
	net.Position = hugepage.Make[int32](src.Len)
	net.Next = mergeStacks(&points, net.Position, threads)
	report(4)
	net.Tree = kdtree.Build(points, threads)
	report(9)
	parallel.Sweep(threads, points.Len(), func(lo, hi int) {
		for i := int32(lo); i < int32(hi); i++ {
			for site := range net.Members(i) {
				net.Position[site] = i
			}
		}
	})
	report(10)
	return net
}

// load fills the columns that keep the input, and returns every site's point.
func (net *Network) load(src Source, threads int) kdtree.Points {
	column := func() []float64 { return hugepage.Make[float64](src.Len) }
	p := kdtree.Points{X: column(), Y: column(), Z: column(), Range: column(), ID: hugepage.Make[int32](src.Len)}
	net.Range = column()
	if src.Geographic {
		net.Lon, net.Lat = column(), column()
		if src.HasZ {
			net.Height = column()
		}
	}
	parallel.Sweep(threads, src.Len, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			s := src.At(i)
			at := s.Point()
			if src.Geographic {
				net.Lon[i], net.Lat[i] = s.X, s.Y
				if src.HasZ {
					net.Height[i] = s.Z
				}
				at = net.Locate(at)
			}
			p.X[i], p.Y[i], p.Range[i], p.ID[i], net.Range[i] = at.X, at.Y, s.Range, int32(i), s.Range
			if at.Z != 0 { // a column that is never written takes no memory
				p.Z[i] = at.Z
			}
		}
	})
	return p
}

// Len returns the number of sites.
func (net *Network) Len() int { return len(net.Position) }

// Planar reports whether all sites lie in one horizontal plane.
func (net *Network) Planar() bool {
	b := net.Tree.Bounds()
	return !net.Geographic && b.Min.Z == b.Max.Z
}

// OnEllipsoid reports whether all sites lie on the Earth's surface.
func (net *Network) OnEllipsoid() bool { return net.Geographic && net.Height == nil }

// Point returns where a site lies in the tree's coordinates.
func (net *Network) Point(site int32) geom.Point { return net.Tree.At(net.Position[site]) }

// Locate returns where a valid point, written as the sites are, lies in the tree's
// coordinates. A site's own numbers give exactly its position.
func (net *Network) Locate(p geom.Point) geom.Point {
	switch {
	case !net.Geographic:
		return p
	case net.fused:
		return geom.FromGeographicFused(p)
	}
	return geom.FromGeographic(p)
}

// Site returns a site as it was given.
func (net *Network) Site(site int32) geom.Site {
	if !net.Geographic {
		p := net.Point(site)
		return geom.Site{X: p.X, Y: p.Y, Z: p.Z, Range: net.Range[site]}
	}
	s := geom.Site{X: net.Lon[site], Y: net.Lat[site], Range: net.Range[site]}
	if net.Height != nil {
		s.Z = net.Height[site]
	}
	return s
}

// Members yields the sites at a position, the leader first.
func (net *Network) Members(position int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		leader := net.Tree.ID[position]
		for site := leader; yield(site) && net.Next != nil; {
			if site = net.Next[site]; site == leader {
				return
			}
		}
	}
}

// SiteTree builds a tree in which each site has a position of its own, even in a stack.
func (net *Network) SiteTree(threads int) *kdtree.Tree {
	var points kdtree.Points
	for site := range int32(net.Len()) {
		points.Append(net.Point(site), net.Range[site], site)
	}
	return kdtree.Build(points, threads)
}
