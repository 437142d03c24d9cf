package bfs

import (
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// A group is a run of a level's sites that lie in one leaf. The tree methods walk the
// tree once for each group.
type group struct {
	leaf     int32
	box      geom.Box // around the members
	maxError float64
	members  []member
}

type member struct {
	entry
	at  geom.Point
	own float64 // its range, where [backward] needs that
}

// eachGroup calls visit with the groups among some sites, until visit returns false.
func (s *search) eachGroup(sites []entry, g *group, visit func() bool) error {
	tree := s.net.Tree
	for rest, step := sites, 0; len(rest) > 0 && !s.interrupted(step); step++ {
		first := rest[0].position
		g.leaf, g.members = tree.LeafOf(first), g.members[:0]
		g.box = geom.Box{Min: tree.At(first), Max: tree.At(first)}
		lo, hi := tree.Span(g.leaf)
		for ; len(rest) > 0 && len(g.members) < kdtree.LeafSize; rest = rest[1:] {
			position := rest[0].position
			if position < lo || position >= hi {
				break
			}
			g.members = append(g.members, member{entry: rest[0], at: tree.At(position)})
			g.box.Include(tree.At(position))
		}
		if g.maxError = tree.Bounds().RoundingError(&g.box); tree.ErrorMatters(g.leaf, g.maxError) {
			g.maxError = 0
			for _, m := range g.members {
				g.maxError = max(g.maxError, s.focus.At(m.at, g.leaf))
			}
		}
		if !visit() {
			break
		}
	}
	return s.ctx.Err()
}
