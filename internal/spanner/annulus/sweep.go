package annulus

import (
	"cmp"
	"slices"

	"github.com/earshot-graph/earshot/internal/spanner/annulus/envelope"
)

// sortedLists holds each node's active sites in order of x and of y. A node's lists
// start at the index of its first site.
type sortedLists struct {
	*forest
	active coneSets
	along  [2][]int32
	count  []int32 // by node
}

// A sweeper selects edges with the lower envelope of caps (Algorithm 2).
type sweeper struct {
	*sortedLists
	v     int32
	cones coneSet

	sweep                   envelope.Sweep
	disks                   []envelope.Disk
	points                  []envelope.Point
	centres, targets, spare []int32
}

// sweepers returns a maker of sweepers that share their lists.
func (d *decomposition) sweepers() func() selector {
	n := len(d.sites)
	lists := &sortedLists{d.forest, allCones(n, d.k), [2][]int32{make([]int32, n), make([]int32, n)}, make([]int32, len(d.nodes))}
	return func() selector { return &sweeper{sortedLists: lists, cones: make(coneSet, lists.active.words)} }
}

func (s *sortedLists) list(v int32, axis int) []int32 {
	return s.along[axis][s.nodes[v].lo:][:s.count[v]]
}

func (s *sweeper) open(v int32) {
	s.v = v
	n := &s.nodes[v]
	for axis := range s.along {
		list := s.along[axis][n.lo:n.lo]
		if n.isLeaf() {
			for q := n.lo; q < n.hi; q++ {
				list = append(list, q)
			}
			slices.SortFunc(list, func(a, b int32) int { return cmp.Compare(s.sites[a].at[axis].hi, s.sites[b].at[axis].hi) })
		}
		for w := n.child; w < n.end; w++ {
			list = s.merge(list, s.list(w, axis), axis)
		}
		s.count[v] = int32(len(list))
	}
	s.uniteCones()
}

// merge merges b into a, in place and from the back. The room after a may overlap b.
func (s *sweeper) merge(a, b []int32, axis int) []int32 {
	s.spare = append(s.spare[:0], b...)
	merged := a[:len(a)+len(b)]
	for i, j := len(a)-1, len(b)-1; j >= 0; {
		if i >= 0 && s.sites[a[i]].at[axis].hi > s.sites[s.spare[j]].at[axis].hi {
			merged[i+j+1] = a[i]
			i--
		} else {
			merged[i+j+1] = s.spare[j]
			j--
		}
	}
	return merged
}

func (s *sweeper) uniteCones() {
	clear(s.cones)
	for _, q := range s.list(s.v, 0) {
		s.cones.include(s.active.of(q))
	}
}

func (s *sweeper) activeCones() coneSet { return s.cones }

func (s *sweeper) appendPicks(dst []pick, tau neighbour, sources []int32, cones conePair) []pick {
	f := s.frameFor(tau)
	s.disks, s.centres = s.disks[:0], s.centres[:0]
	for _, r := range sources {
		from := s.sites[r].box()
		near2, far2 := from.distances2(&s.nodes[s.v].box)
		reach := s.sites[r].reach
		if near2 > square(reach*margin) {
			continue
		}
		encloses := far2 < square(reach/margin)
		if encloses { // then this cap is the only one needed
			s.disks, s.centres = s.disks[:0], s.centres[:0]
		}
		centre := f.place(&s.sites[r])
		s.disks, s.centres = append(s.disks, envelope.Disk{X: centre.X, Y: centre.Y, Radius: reach}), append(s.centres, r)
		if encloses {
			break
		}
	}
	if len(s.disks) == 0 {
		return dst
	}
	s.points, s.targets = s.points[:0], s.targets[:0]
	for _, q := range s.list(s.v, f.along) {
		if s.active.of(q).meets(cones) {
			s.points, s.targets = append(s.points, f.place(&s.sites[q])), append(s.targets, q)
		}
	}
	s.sweep.Cover(s.disks, s.points,
		func(point, disk int) bool { return s.sites[s.centres[disk]].linksTo(&s.sites[s.targets[point]]) },
		func(point, disk int) { dst = append(dst, pick{s.centres[disk], s.targets[point], cones}) })
	return dst
}

// A frame gives coordinates along and across a line that separates σ from τ.
type frame struct {
	origin      *[2]coord // a site of σ
	along       int       // the axis that is parallel to the line
	sign, shift float64
}

// frameFor puts the line two cells from a site of σ, across the axis on which τ is
// farther away.
func (s *sweeper) frameFor(tau neighbour) frame {
	f := frame{origin: &s.sites[s.nodes[s.v].lo].at, sign: 1, shift: 2 * tau.level.side()}
	if x, y := tau.offset[0], tau.offset[1]; x*x > y*y {
		f.along = 1
	}
	if tau.offset[1-f.along] > 0 {
		f.sign = -1
	}
	return f
}

func (f *frame) place(p *site) envelope.Point {
	across := 1 - f.along
	return envelope.Point{X: p.at[f.along].minus(f.origin[f.along]), Y: float64(f.sign*p.at[across].minus(f.origin[across])) + f.shift}
}

func (s *sweeper) retire(picks []pick) {
	if len(picks) == 0 {
		return
	}
	for _, p := range picks {
		s.active.of(p.target).remove(p.cones)
	}
	done := func(q int32) bool { return s.active.of(q).empty() }
	var left []int32
	for axis := range s.along {
		left = slices.DeleteFunc(s.list(s.v, axis), done)
	}
	s.count[s.v] = int32(len(left))
	s.uniteCones()
}
