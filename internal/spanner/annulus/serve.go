package annulus

import (
	"cmp"
	"math/bits"
	"slices"
	"sync"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/power"
	"github.com/earshot-graph/earshot/internal/spanner/annulus/envelope"
)

// A sharedDiagram is the power diagram of a set R, built by the first worker to need it.
type sharedDiagram struct {
	once sync.Once
	*power.Diagram
}

// serve gives an edge from τ to each of v's sites that is active in its cones and that
// m or a site of R reaches. It returns their number, and keeps w.cones right.
//
// For k sites and m disks in R it takes O(k + m log(k + m)) expected time if the lists
// are sorted (Lemma 3.10), and otherwise O((k + m) log m).
func (w *worker) serve(v int32, sites []int32, tau neighbour) (served int) {
	w.count(len(sites))
	largest := w.nodes[tau.node].largest
	w.targets = w.targets[:0]
	for _, q := range sites {
		switch {
		case !w.active.of(q).meets(tau.cones):
		case w.try(largest, q, tau.cones):
			served++
		default:
			w.targets = append(w.targets, q)
		}
	}
	if len(w.targets) > 0 {
		switch first, set := w.assigned(tau.cell); {
		case len(set) <= w.scan:
			served += w.serveByScan(v, set, tau)
		case w.sorted && len(w.targets) > w.sweep*len(set):
			served += w.serveByEnvelope(set, tau)
		default:
			served += w.serveByDiagram(&w.diagrams[first/(w.scan+1)], set, tau)
		}
	}
	if served > 0 {
		w.unite(sites)
	}
	return served
}

// try adds the edge r→q if it is a link, which makes q inactive in the cones.
func (w *worker) try(r, q int32, cones conePair) bool {
	if !w.sites[r].linksTo(&w.sites[q]) {
		w.misses++
		return false
	}
	w.addEdge(r, q)
	w.active.of(q).remove(cones)
	return true
}

func (s *selection) addEdge(r, q int32) {
	into := &s.into[s.sites[q].position]
	*into = append(*into, s.sites[r].position)
}

func (w *worker) serveByScan(v int32, set []assignment, tau neighbour) (served int) {
	w.sources = w.sources[:0]
	for _, a := range set {
		from := w.sites[a.site].box()
		if near2, _ := from.distances2(&w.nodes[v].box); near2 <= square(w.sites[a.site].reach*margin) {
			w.sources = append(w.sources, a.site)
		}
	}
	w.count(len(set) + len(w.sources)*len(w.targets))
	for _, q := range w.targets {
		if slices.ContainsFunc(w.sources, func(r int32) bool { return w.try(r, q, tau.cones) }) {
			served++
		}
	}
	return served
}

func (w *worker) serveByDiagram(shared *sharedDiagram, set []assignment, tau neighbour) (served int) {
	shared.once.Do(func() { shared.Diagram = w.newDiagram(w.appendDisks(nil, set)) })
	if shared.Diagram == nil {
		return 0
	}
	w.count(len(w.targets) * bits.Len(uint(len(set))))
	for _, q := range w.targets {
		if w.try(set[shared.Locate(w.sites[q].point())].site, q, tau.cones) {
			served++
		}
	}
	return served
}

// serveByEnvelope is the sweep of Algorithm 2. It turns the plane so that σ lies above
// τ, across the axis on which they are farther apart.
func (w *worker) serveByEnvelope(set []assignment, tau neighbour) (served int) {
	along, up := 0, 1.0
	if x, y := tau.offset[0], tau.offset[1]; x*x > y*y {
		along = 1
	}
	if tau.offset[1-along] > 0 {
		up = -1
	}
	disks := make([]envelope.Disk, len(set))
	for i, a := range set {
		r := &w.sites[a.site]
		disks[i] = envelope.Disk{X: r.at[along].hi, Y: up * r.at[1-along].hi, Radius: r.reach}
	}
	sites := w.along[along]
	xs := make([]float64, len(sites))
	for i, q := range sites {
		xs[i] = w.sites[q].at[along].hi
	}
	w.count(len(sites) + len(set)*bits.Len(uint(len(sites))))
	for i, disk := range envelope.Highest(disks, xs) {
		if q := sites[i]; w.active.of(q).meets(tau.cones) && w.try(set[disk].site, q, tau.cones) {
			served++
		}
	}
	return served
}

func (w *worker) appendDisks(dst []geom.Site, set []assignment) []geom.Site {
	for _, a := range set {
		dst = append(dst, w.sites[a.site].disk())
	}
	return dst
}

// newDiagram returns nil once the context is done, which run reports.
func (w *worker) newDiagram(disks []geom.Site) *power.Diagram {
	w.count(len(disks) * bits.Len(uint(len(disks))))
	diagram, _ := power.NewIndexed(w.ctx, disks)
	return diagram
}

// countSources returns the number of disks that the neighbours have in m and R.
func (w *worker) countSources(neighbours []neighbour) (m int) {
	for _, tau := range neighbours {
		_, set := w.assigned(tau.cell)
		m += 1 + len(set)
	}
	return m
}

// sift moves to the front the sites that no neighbour has an edge for, in a cone in
// which they are active, and returns their number. It needs w.cones to be theirs.
//
// One diagram of all the disks clears the sites that none holds. The others ask a
// diagram for each pair of cones, so k sites and m disks take O((k + m) log m).
func (w *worker) sift(sites []int32, neighbours []neighbour) (asleep int) {
	neighbours = slices.DeleteFunc(slices.Clone(neighbours), func(tau neighbour) bool { return !w.cones.meets(tau.cones) })
	slices.SortStableFunc(neighbours, func(a, b neighbour) int {
		return cmp.Or(cmp.Compare(a.cones[0], b.cones[0]), cmp.Compare(a.cones[1], b.cones[1]))
	})
	var disks []geom.Site
	ends := make([]int, len(neighbours))
	for i, tau := range neighbours {
		_, set := w.assigned(tau.cell)
		disks = w.appendDisks(append(disks, w.sites[w.nodes[tau.node].largest].disk()), set)
		ends[i] = len(disks)
	}
	cleared := w.moveMissed(sites, disks, func(int32) bool { return true })
	asleep, start := len(sites), 0
	for i, tau := range neighbours {
		if i+1 == len(neighbours) || neighbours[i+1].cones != tau.cones {
			asleep = cleared + w.moveMissed(sites[cleared:asleep], disks[start:ends[i]], func(q int32) bool { return w.active.of(q).meets(tau.cones) })
			start = ends[i]
		}
	}
	return asleep
}

// moveMissed moves to the front all the sites but the eligible ones that a disk holds,
// and returns their number.
func (w *worker) moveMissed(sites []int32, disks []geom.Site, eligible func(q int32) bool) (missed int) {
	if w.count(len(sites)); len(disks) == 0 || !slices.ContainsFunc(sites, eligible) {
		return len(sites)
	}
	diagram := w.newDiagram(disks)
	w.count(len(sites) * bits.Len(uint(len(disks))))
	for i, q := range sites {
		if diagram == nil || !eligible(q) || diagram.Covering(w.sites[q].point()) < 0 {
			sites[i], sites[missed] = sites[missed], q
			missed++
		}
	}
	return missed
}
