package bfs

import (
	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/power"
)

// walk is Algorithm 5. By Lemma 4.1 the spanner leads from a level to every site of
// the next through sites of the next alone. So it is enough to follow the edges from
// those two, and to ask of each target whether a range of the level holds it.
type walk struct {
	*search
	spanner *digraph.Graph
	// coverer returns a site of the level whose range holds a point, or None.
	// It is made when a level first needs it.
	coverer func(geom.Point) int32
}

// advance completes next, which the tree method may have begun.
func (w *walk) advance() error {
	w.coverer = nil
	if w.Depth == 0 {
		w.claimSourceStacks()
	}
	for i := 0; i < len(w.level)+len(w.next); i++ {
		if w.interrupted(i) {
			return w.ctx.Err()
		}
		list, at := w.level, i
		if i >= len(w.level) {
			list, at = w.next, i-len(w.level)
		}
		if err := w.follow(list[at].site, list[at].position); err != nil {
			return err
		}
	}
	return nil
}

// claimSourceStacks reaches the sites that share a position with a source.
func (w *walk) claimSourceStacks() {
	claimed := map[int32]bool{}
	for _, source := range w.level {
		if !claimed[source.position] {
			claimed[source.position] = true
			w.claim(source.position, source.site)
		}
	}
}

// follow claims those targets of a site's edges that the level reaches.
func (w *walk) follow(site, position int32) error {
	tree := w.net.Tree
	// An edge is a link of the leader, which then needs no query.
	direct := int(w.Hops[site]) == w.Depth && tree.ID[position] == site
	for _, q := range w.spanner.From(position) {
		if w.Hops[tree.ID[q]] != None {
			continue
		}
		parent := site
		if !direct {
			if err := w.prepareCoverer(); err != nil {
				return err
			}
			parent = w.coverer(tree.At(q))
		}
		if parent != None {
			w.claim(q, parent)
		}
	}
	return nil
}

// prepareCoverer builds the level's power diagram or, off the plane, its k-d tree.
func (w *walk) prepareCoverer() error {
	if w.coverer != nil {
		return nil
	}
	if !w.net.Planar() {
		w.coverer = w.treeCoverer()
		return nil
	}
	disks := make([]geom.Site, len(w.level))
	for i, e := range w.level {
		disks[i] = w.net.Site(e.site)
	}
	diagram, err := power.New(w.ctx, disks)
	w.coverer = func(p geom.Point) int32 {
		if i := diagram.Covering(p); i >= 0 {
			return w.level[i].site
		}
		return None
	}
	return err
}

func (w *walk) treeCoverer() func(geom.Point) int32 {
	var points kdtree.Points
	for _, e := range w.level {
		points.Append(w.net.Tree.At(e.position), w.net.Range[e.site], e.site)
	}
	tree := kdtree.Build(points, 1)
	return func(p geom.Point) int32 {
		site := int32(None)
		tree.Covering(p, func(i int32) bool {
			site = tree.ID[i]
			return false
		})
		return site
	}
}
