package place

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/plan/choose"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// A gap is the demand that counts and that no site covers yet, in a question without sources.
type gap struct {
	Query
	ctx     context.Context
	net     *network.Network
	tree    *kdtree.Tree // its IDs are those of the demand
	points  []geom.Point // by position
	weights []float64    // by position
	first   []int32      // as in a plan without sites
}

func withoutSources(ctx context.Context, net *network.Network, q Query) (*plan, error) {
	g, err := newGap(ctx, net, q)
	if err != nil {
		return nil, err
	}
	if q.Count == 0 || len(g.points) == 0 {
		return &plan{first: g.first, optimal: true}, nil
	}
	search := g.anywhere
	if q.Candidates != nil {
		search = g.atCandidates
	}
	p, complete, err := search(q.Count)
	if err != nil || q.Count == All || !complete || len(p.sites) <= 1 {
		return p, err
	}
	// The count is enough for all, and fewer may be.
	fewer, _, err := search(All)
	if err == nil && len(fewer.sites) < len(p.sites) {
		p.sites, p.first = fewer.sites, fewer.first
	}
	return p, err
}

func newGap(ctx context.Context, net *network.Network, q Query) (*gap, error) {
	g := &gap{Query: q, ctx: ctx, net: net, first: slices.Repeat([]int32{never}, len(q.Demand))}
	located := make([]geom.Point, len(q.Demand))
	err := parallel.For(ctx, q.Job.Threads, len(q.Demand), 4096, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			located[i] = net.Locate(q.Demand[i])
			net.Tree.Covering(located[i], func(int32) bool {
				g.first[i] = already
				return false
			})
		}
	})
	if err != nil {
		return nil, err
	}
	column := func() []float64 { return make([]float64, 0, len(located)) }
	open := kdtree.Points{X: column(), Y: column(), Z: column(), Range: column(), ID: make([]int32, 0, len(located))}
	for i, at := range located {
		if g.first[i] == never && q.weight(i) > 0 {
			open.Append(at, 0, int32(i))
		}
	}
	g.tree = kdtree.Build(open, q.Job.Threads)
	g.points, g.weights = located[:open.Len()], make([]float64, open.Len())
	for p, id := range g.tree.ID {
		g.points[p], g.weights[p] = g.tree.At(int32(p)), q.weight(int(id))
	}
	return g, nil
}

// within visits the positions of the points in a range.
func (g *gap) within(centre geom.Point, reach float64, visit func(p int32)) {
	g.tree.Within(centre, reach, func(lo, hi int32) bool {
		for p := lo; p < hi; p++ {
			visit(p)
		}
		return true
	})
}

// choice returns a question for choose, with a share of the effort.
func (g *gap) choice(count int, share float64) choose.Query {
	q := choose.Query{Demand: g.points, Weights: g.weights, Hops: 1, Count: count, Effort: share * g.Effort, AnnealTwice: true, Job: g.Job}
	if g.Candidates == nil { // there are several searches, whose progress would each start at 0
		q.Job.Progress = nil
	}
	return q
}

// choose picks among sites in the tree's coordinates.
func (g *gap) choose(sites []geom.Site, q choose.Query) (*choose.Result, error) {
	return choose.Run(g.ctx, network.FromSites(sites, false, g.Job.Threads), q)
}

// atCandidates also reports whether its sites cover all that the candidates do.
func (g *gap) atCandidates(count int) (_ *plan, complete bool, _ error) {
	located := make([]geom.Site, len(g.Candidates))
	for i, c := range g.Candidates {
		at := g.net.Locate(c.Point())
		located[i] = geom.Site{X: at.X, Y: at.Y, Z: at.Z, Range: c.Range}
	}
	found, err := g.choose(located, g.choice(count, 1))
	if err != nil {
		return nil, false, err
	}
	var sites []Site
	for _, c := range found.Sites {
		sites = append(sites, Site{Site: g.Candidates[c], Candidate: int(c)})
	}
	p := g.planOf(sites)
	p.bound, p.proven, p.optimal = found.Bound, true, found.Optimal
	complete = true
	for _, c := range located {
		if complete {
			g.within(c.Point(), c.Range, func(at int32) { complete = complete && p.first[g.tree.ID[at]] != never })
		}
	}
	return p, complete, nil
}

// planOf finds what each of some sites adds.
func (g *gap) planOf(sites []Site) *plan {
	p := &plan{sites: sites, first: slices.Clone(g.first)}
	for i, site := range slices.Backward(sites) {
		g.within(g.net.Locate(site.Point()), site.Range, func(at int32) { p.first[g.tree.ID[at]] = int32(i) })
	}
	return p
}
