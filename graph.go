package earshot

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// A Site is a position with a range.
//
// In a planar graph all four numbers have one unit, and Z may be left 0. In a
// geographic graph X is the longitude and Y the latitude, in degrees, and the
// height Z and the range are in metres.
type Site struct{ X, Y, Z, Range float64 }

// A Point is a position, written as those of a graph's sites are.
type Point struct{ X, Y, Z float64 }

// A Graph is the transmission graph of some sites: the sites with all their links.
// Make one with [New] or [NewGeographic].
type Graph struct {
	holder
	net    *network.Network
	oracle atomic.Pointer[Oracle] // nil until it is asked for
}

type holder = network.Holder

func graphOfNetwork(net *network.Network) *Graph { return &Graph{holder: network.Hold(net), net: net} }

// New returns the graph of sites in the plane, or in space if they differ in Z. It
// takes O(n log n) time and keeps no reference to sites. The error for a bad site
// is a [*SiteError].
func New(sites []Site, opts ...Option) (*Graph, error) { return newGraph(sites, false, opts) }

// NewGeographic is [New] for sites on the Earth. Distance is the straight line
// between points on or above the WGS84 ellipsoid, which is shorter than the way
// over the ground by 1 mm at 10 km and 1 m at 100 km. Converting a position
// rounds it by a few nanometres; the link test is exact on the converted points.
func NewGeographic(sites []Site, opts ...Option) (*Graph, error) { return newGraph(sites, true, opts) }

func newGraph(sites []Site, geographic bool, opts []Option) (*Graph, error) {
	if len(sites) > math.MaxInt32 {
		return nil, fmt.Errorf("%d sites are more than the limit of %d: split them by region", len(sites), math.MaxInt32)
	}
	job := settingsOf(opts).job
	hasZ, err := checkSites(sites, geographic, job.Threads)
	if err != nil {
		return nil, err
	}
	return graphOfNetwork(network.New(network.Source{
		Len:        len(sites),
		At:         func(i int) geom.Site { return geom.Site(sites[i]) },
		Geographic: geographic,
		HasZ:       hasZ,
	}, job)), nil
}

// Len returns the number of sites.
func (g *Graph) Len() int { return g.net.Len() }

// Geographic reports whether the sites are on the Earth.
func (g *Graph) Geographic() bool { return g.net.Geographic }

// HasHeights reports whether any site's Z is not 0.
func (g *Graph) HasHeights() bool {
	if g.Geographic() {
		return slices.ContainsFunc(g.net.Height, func(height float64) bool { return height != 0 })
	}
	box := g.net.Tree.Bounds()
	return g.Len() > 0 && (box.Min.Z != 0 || box.Max.Z != 0)
}

func (g *Graph) has(p int) bool { return 0 <= p && p < g.Len() }

// Site returns site p as it was given. If there is no such site, every field is NaN.
func (g *Graph) Site(p int) Site {
	if !g.has(p) {
		return Site{math.NaN(), math.NaN(), math.NaN(), math.NaN()}
	}
	return Site(g.net.Site(int32(p)))
}

// Linked reports whether p and q are two different sites and p links to q: by default, whether q
// lies within p's range.
func (g *Graph) Linked(p, q int) bool {
	return g.has(p) && g.has(q) && g.net.Linked(int32(p), int32(q))
}

// Distance returns the straight-line distance between two sites, to at least nine
// digits, or NaN if either does not exist.
func (g *Graph) Distance(p, q int) float64 {
	if !g.has(p) || !g.has(q) {
		return math.NaN()
	}
	return geom.Distance(g.net.Point(int32(p)), g.net.Point(int32(q)))
}

// LinksFrom yields the sites that p links to, in no particular order.
func (g *Graph) LinksFrom(p int) iter.Seq[int] { return g.linksOf(p, g.net.LinksFrom) }

// LinksTo yields the sites that link to q, in no particular order.
func (g *Graph) LinksTo(q int) iter.Seq[int] { return g.linksOf(q, g.net.LinksTo) }

func (g *Graph) linksOf(site int, links func(geom.Point, float64) iter.Seq[int32]) iter.Seq[int] {
	return func(yield func(int) bool) {
		if !g.has(site) {
			return
		}
		for other := range links(g.net.Point(int32(site)), g.net.Range[site]) {
			if int(other) != site && !yield(int(other)) {
				return
			}
		}
	}
}

// Covering yields the sites whose range holds the point, in no particular order.
// No site covers a point that [Graph.CheckPoint] rejects.
func (g *Graph) Covering(point Point) iter.Seq[int] {
	return func(yield func(int) bool) {
		at, ok := g.locate(point)
		if !ok {
			return
		}
		g.net.Tree.Covering(at, func(position int32) bool {
			for p := range g.net.Members(position) {
				if geom.Linked(g.net.Tree.At(position), at, g.net.Range[p]) && !yield(int(p)) {
					return false
				}
			}
			return true
		})
	}
}

// CheckPoint returns an error if the point is invalid: if its numbers would be
// refused in a site of g.
func (g *Graph) CheckPoint(point Point) error {
	if e := checkSite(Site{X: point.X, Y: point.Y, Z: point.Z}, g.Geographic()); e != nil {
		return fmt.Errorf("the point's %s %g %s", e.Field, e.Value, e.Problem)
	}
	return nil
}

// locate returns a valid point in the tree's coordinates.
func (g *Graph) locate(point Point) (at geom.Point, ok bool) {
	if checkSite(Site{X: point.X, Y: point.Y, Z: point.Z}, g.Geographic()) != nil {
		return at, false
	}
	return g.net.Locate(geom.Point(point)), true
}
