// Package packet is the first of package shadow's three searches. It applies the shadow rule at
// a packet of up to 16 nearby targets at once. Each target has a lane of the processor's vectors,
// in float32. The lanes share one list of nodes, and one pool of the leaves opened so far.
//
// The search goes in rounds of two steps, and a lane ends when it has no candidate left:
//
//  1. explore opens each node in which some lane may have a site as near as its nearest candidate.
//  2. keepNearest keeps each lane's nearest candidate, and applies its cone to the pool and the horizon.
//
// Rounding may take near ties in the wrong order, and the result is still the rule's, which
// is the only set of sources in which no member is shadowed by more than Faults earlier members,
// and every other source is.
//
// For the members, a site is kept only if it is surely outside the shadows so far, by a margin
// that also keeps their sites outside its own. Exact tests settle what is undecided. For the
// others, a cone rules out only what is surely farther than its own site. In the pool that is
// tested. Whatever is still in the tree is farther, since the round has opened all that may be as near.
//
// A target is left to the caller if exact tests show that its lane kept a site too early, if its
// packet spends its budget, or if its links may be too long for float32 beside the group's size.
package packet

import (
	"math"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// A Rule is what the searches of one spanner share.
type Rule struct {
	Net     *network.Network
	Tree    *kdtree.Tree     // its SourceTree
	Terrain *horizon.Terrain // nil if there is no horizon
	T       float64
	Faults  int
	// ExtraRange returns the range of a position's k-th leader after the first, if it has one.
	// It is nil if none has.
	ExtraRange func(position int32, k int) (reach float64, ok bool)
}

// A Search is scratch state for one goroutine.
type Search struct {
	state
	Rule
	frame
	filter filter // under a symmetric rule

	first          int32 // the target in lane 0; the others follow it
	kept           [width][]int32
	active, failed laneSet  // the lanes that are still searching, and those left to the caller
	waiting        []uint64 // a bit for each node that is neither opened nor ruled out
	budget         int      // the work that the packet may still do
}

// A laneSet has a bit for each lane.
type laneSet uint32

// all yields the lanes in rising order.
func (set laneSet) all(yield func(lane int) bool) {
	for ; set != 0; set &= set - 1 {
		if !yield(bits.TrailingZeros32(uint32(set)) % width) {
			return
		}
	}
}

func (set laneSet) len() int { return bits.OnesCount32(uint32(set)) }

// budgetForSite is the work, in opened nodes, that a packet may do for each site that it keeps:
// about as much as the fitted search would. It starts with that for one site in each lane. Tests raise it.
var budgetForSite = 10

const (
	// undecidedCost is the work for an undecided site, which mostly takes a round of its own.
	undecidedCost = 8
	// Each round passes over the pool, where this many leaves cost as much as opening a node.
	leavesForNode = 4
	// sectorsInShadow is about how many sectors of the horizon a shadow spans. More would close
	// it sooner, but each new cone visits them all.
	sectorsInShadow = 20
)

// New returns a Search for a rule. It is slow unless [Pays].
func New(rule Rule) *Search {
	s := &Search{Rule: rule, frame: frame{roundingErrors: kdtree.NewRoundingErrors(rule.Tree)}}
	s.faults = int32(rule.Faults)
	s.inv, s.startFactor = float32(1/rule.T), float32((1-1/(rule.T*rule.T))/2)
	if rule.Terrain != nil {
		sectors := int(math.Ceil(sectorsInShadow * math.Pi / rule.Terrain.HalfAngle))
		for i := range sectors + 1 {
			sin, cos := math.Sincos(2 * math.Pi * float64(i%sectors) / float64(sectors))
			s.cos, s.sin = append(s.cos, float32(cos)), append(s.sin, float32(sin))
		}
		s.inverseDist = make([]vec, sectors*(rule.Faults+1))
	}
	return s
}

// Run searches at the positions of a group: a leaf, or the parent of two. It calls found
// with each one that it finishes and the positions kept for it, one for each leader. It
// returns a bit for each of the others, counted from the group's first.
func (s *Search) Run(group int32, found func(q int32, kept []int32)) (left uint64) {
	lo, hi := s.Tree.Span(group)
	usable := s.setFrame(group)
	if !usable {
		return 1<<(hi-lo) - 1
	}
	s.first = lo
	lanes := kernels().lanes
	for packets := (hi - lo + lanes - 1) / lanes; packets > 0; packets-- {
		count := (hi - s.first) / packets
		s.search(count)
		for lane := range count {
			if s.failed>>lane&1 == 0 {
				found(s.first+lane, s.kept[lane])
			}
		}
		left |= uint64(s.failed) << (s.first - lo)
		s.first += count
	}
	return left
}

// search fills kept and failed for count targets.
func (s *Search) search(count int32) {
	s.begin(count)
	for s.active != 0 {
		for word := range s.waiting {
			s.explore(64*word, s.waiting[word])
		}
		s.budget -= len(s.pool) / leavesForNode
		if s.budget < 0 {
			s.failed |= s.active
			return
		}
		s.keepNearest()
	}
}

// begin starts on a new packet.
func (s *Search) begin(count int32) {
	s.active, s.failed = 1<<count-1, 0
	s.budget = width * budgetForSite
	s.ceiling, s.best, s.closed2 = filled(-1), filled(infinity), filled(infinity)
	for lane := range s.active.all {
		s.place(lane)
		if s.Net.Rule.Symmetric() {
			s.setFilter(lane)
		}
		s.ceiling[lane] = infinity
		s.kept[lane] = s.kept[lane][:0]
	}
	s.cones, s.pool = s.cones[:0], s.pool[:0]
	clear(s.inverseDist)
	s.nodes = s.nodes[:s.startNodes]
	s.waiting = append(s.waiting[:0], 1<<s.startNodes-1)
	s.measure(0, &noParent)
}

// noParent is the dist2 of a parent that no lane has ruled out.
var noParent vec

func (s *Search) target(lane int) geom.Point { return s.Tree.At(s.first + int32(lane)) }

// Pays reports whether this processor has the vector kernels, without which the list
// search is faster.
func Pays() bool { return cpu.AVX2 }
