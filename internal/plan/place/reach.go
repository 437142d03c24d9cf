package place

import (
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

const (
	unreached = math.MaxInt32 // as a hop count
	// stepsPerNode is charged for building a node and for sending from one. Following a link takes one step.
	stepsPerNode = 8
)

// A reach is what the sources reach once some candidates are built. The latest can be taken back.
// Its nodes are the sites, then the candidates, then any points of the demand.
type reach struct {
	net                        *network.Network // the sites and the candidates
	points                     *kdtree.Tree
	firstCandidate, firstPoint int32   // as nodes
	relays                     []bool  // by node: it is built, and is no client
	units                      []int64 // by node: its weight
	// Without a limit, a hop counts 0, so that no node is reached twice.
	hop, limit int32

	hops    []int32 // by node; a candidate has those that it would have if it were built
	gain    int64   // the units that the built candidates add
	built   []int32
	changes []change
	marks   []mark // by built candidate

	links [][]int32 // by node, once they are stored
	room  int       // for more links

	sitesDoneIn, pointsDoneIn doneIn
	spreads                   int64

	queue []int32
	steps int64
}

// A change says what hops a node had before.
type change struct{ node, hops int32 }

// A mark is the state before a candidate was built.
type mark struct {
	changes int
	gain    int64
}

// newReach takes the points of q's demand as a tree. The sites of fixed are built for good,
// and count as sites.
func newReach(net *network.Network, q Query, points *kdtree.Tree, fixed, candidates []Site) *reach {
	added := slices.Concat(fixed, candidates)
	site := func(i int) geom.Site {
		if i < net.Len() {
			return net.Site(int32(i))
		}
		return added[i-net.Len()].Site
	}
	job := q.Job
	job.Progress = nil
	r := &reach{net: net.Derive(net.Len()+len(added), site, job), points: points, limit: 1}
	r.firstCandidate, r.firstPoint = int32(net.Len()+len(fixed)), int32(r.net.Len())
	nodes := r.net.Len() + points.Len()
	r.relays, r.units = make([]bool, nodes), make([]int64, nodes)
	r.hops, r.links = slices.Repeat([]int32{unreached}, nodes), make([][]int32, r.firstPoint)
	if q.MaxHops >= 0 && q.MaxHops < unreached {
		r.hop, r.limit = 1, int32(q.MaxHops)
	}
	for node := range r.firstCandidate {
		r.relays[node] = int(node) >= net.Len() || net.Relays(node)
	}
	r.weigh(q, net.Len())
	for _, source := range q.Sources {
		r.hops[source] = 0
	}
	r.sitesDoneIn, r.pointsDoneIn = newDoneIn(r.net.Tree), newDoneIn(points)
	r.spread(q.Sources...) // it stores no links, since few of these are followed again
	r.gain, r.changes, r.room = 0, nil, mostLinks
	return r
}

// weigh gives each item of the demand its weight in whole units, rounded up.
func (r *reach) weigh(q Query, sites int) {
	for site := 0; q.Demand == nil && site < sites; site++ {
		r.units[site] = 1
	}
	total := 0.0
	for item := range q.Demand {
		total += q.weight(item)
	}
	_, bits := math.Frexp(total)
	for item := range q.Demand {
		r.units[int(r.firstPoint)+item] = int64(math.Ceil(math.Ldexp(q.weight(item), 52-bits)))
	}
}

func (r *reach) isCandidate(node int32) bool { return r.firstCandidate <= node && node < r.firstPoint }

// sends reports whether a node's hops leave room for another.
func (r *reach) sends(node int32) bool { return r.hops[node] < r.limit }

// spread lowers the hops of all that some nodes with equal hops lead to.
func (r *reach) spread(from ...int32) {
	r.spreads++
	r.queue = append(r.queue[:0], from...)
	for i := 0; i < len(r.queue) && r.sends(r.queue[i]); i++ {
		hops := r.hops[r.queue[i]] + r.hop
		links := r.linksFrom(r.queue[i], hops)
		r.steps += stepsPerNode + int64(len(links))
		for _, node := range links {
			if r.hops[node] <= hops {
				continue
			}
			if r.hops[node] == unreached {
				r.gain += r.units[node]
			}
			r.changes = append(r.changes, change{node, r.hops[node]})
			r.hops[node] = hops
			if r.relays[node] {
				r.queue = append(r.queue, node)
			}
		}
	}
}

// build adds a candidate that is not built.
func (r *reach) build(candidate int32) { r.buildAt(candidate, r.hops[candidate]) }

// buildAt is build for a candidate that is taken to be reached in some hops.
func (r *reach) buildAt(candidate, hops int32) {
	r.built, r.marks = append(r.built, candidate), append(r.marks, mark{len(r.changes), r.gain})
	r.changes = append(r.changes, change{candidate, r.hops[candidate]})
	r.hops[candidate] = hops
	r.relays[candidate] = true
	r.steps += stepsPerNode
	r.spread(candidate)
}

// keep takes back all but the first few candidates that were built.
func (r *reach) keep(count int) {
	if count == len(r.built) {
		return
	}
	m := r.marks[count]
	for _, c := range slices.Backward(r.changes[m.changes:]) {
		r.hops[c.node] = c.hops
	}
	for _, candidate := range r.built[count:] {
		r.relays[candidate] = false
	}
	r.built, r.marks, r.changes, r.gain = r.built[:count], r.marks[:count], r.changes[:m.changes], m.gain
}

// become keeps the first few built candidates, and has a list follow them. It leaves out any that
// are built already.
func (r *reach) become(kept int, list []int32) {
	for len(list) > 0 && kept < len(r.built) && r.built[kept] == list[0] {
		kept, list = kept+1, list[1:]
	}
	r.keep(kept)
	for _, candidate := range list {
		if !r.relays[candidate] {
			r.build(candidate)
		}
	}
}

// changedBy returns what the i-th built candidate changed.
func (r *reach) changedBy(i int) []change {
	if i+1 < len(r.marks) {
		return r.changes[r.marks[i].changes:r.marks[i+1].changes]
	}
	return r.changes[r.marks[i].changes:]
}

// usable returns the candidates that are not built, and would send if they were.
func (r *reach) usable() (candidates []int32) {
	r.steps += int64(r.firstPoint - r.firstCandidate)
	for c := r.firstCandidate; c < r.firstPoint; c++ {
		if !r.relays[c] && r.sends(c) {
			candidates = append(candidates, c)
		}
	}
	return candidates
}
