package annulus

// none is the absence of a site.
const none = -1

// A nearestSet is what Algorithm 4 asks of the dynamic nearest-neighbour structure of
// Theorem 3.15. One set serves all cones, so a query names the cones that it is for.
type nearestSet interface {
	size() int32
	// insert adds a site that is in no set. Its cones must not change while it is in.
	insert(q int32)
	delete(q int32)
	// nearest returns the site nearest to r among those that r reaches and that are
	// active in one of the cones, or none.
	nearest(r int32, cones conePair) int32
	// some returns any one site, or none.
	some() int32
	// cones returns the cones in which any site is active.
	cones() coneSet
}

// A querier selects edges with nearest-neighbour queries (Algorithm 4).
type querier struct {
	*forest
	active coneSets
	newSet func(q int32) nearestSet
	sets   []nearestSet // by node, until its parent takes it over
	set    nearestSet
}

// queriers returns a maker of queriers that share their sets.
func (d *decomposition) queriers() func() selector {
	active := allCones(len(d.sites), d.k)
	pool := newTreaps(d.sites, active)
	shared := querier{forest: d.forest, active: active, newSet: pool.singleton, sets: make([]nearestSet, len(d.nodes))}
	return func() selector {
		own := shared
		return &own
	}
}

// open merges the children's sets into the largest of them.
func (s *querier) open(v int32) {
	n := &s.nodes[v]
	if n.isLeaf() {
		s.set = s.newSet(n.lo)
	} else {
		s.set = s.sets[n.child]
	}
	children := s.sets[n.child:n.end]
	for _, set := range children {
		if set.size() > s.set.size() {
			s.set = set
		}
	}
	for _, set := range children {
		for set != s.set && set.size() > 0 {
			q := set.some()
			set.delete(q)
			s.set.insert(q)
		}
	}
	clear(children)
	s.sets[v] = s.set
}

func (s *querier) activeCones() coneSet { return s.set.cones() }

func (s *querier) appendPicks(dst []pick, _ neighbour, sources []int32, cones conePair) []pick {
	start := len(dst)
	for _, r := range sources {
		for q := s.set.nearest(r, cones); q != none; q = s.set.nearest(r, cones) {
			dst = append(dst, pick{r, q, cones})
			s.set.delete(q)
		}
	}
	for _, p := range dst[start:] {
		s.set.insert(p.target)
	}
	return dst
}

func (s *querier) retire(picks []pick) {
	for _, p := range picks {
		if cones := s.active.of(p.target); cones.meets(p.cones) {
			s.set.delete(p.target)
			if cones.remove(p.cones); !cones.empty() {
				s.set.insert(p.target)
			}
		}
	}
}
