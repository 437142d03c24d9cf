// Package packet applies the shadow rule at up to 16 nearby targets at once. Each target
// has a lane of the processor's vectors, in float32.
//
// The search goes in rounds. A round opens the tree until the pool has each lane's nearest
// site that is in no shade, keeps that site, and casts its shade on the pool. A lane ends
// when it has no site left.
//
// Rounding may take near ties in the wrong order, and the result is still the rule's, which
// is the only set of sources in which
//
//  1. no member is shadowed by more than Faults earlier members, and
//  2. every other source is.
//
// For 2, a shade rules out only what is surely farther than its own site. In the pool its guard
// sees to that. Whatever is still in the tree is farther, since the round has opened all that
// may be as near. For 1, a site is kept only if it is surely clear of the shades so far, by a
// margin that also keeps their sites clear of its own. Exact tests settle what is in doubt. A lane
// that turns out to have kept a site too early is left to the caller, as is a packet that takes
// too much work.
package packet

import (
	"math"
	"math/bits"

	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// A Rule is what the searches of one spanner share.
type Rule struct {
	Tree    *kdtree.Tree
	Terrain *horizon.Terrain // nil if there is no horizon
	T       float64
	Faults  int
	// Deputy returns the range of a position's k-th leader after the first, if it has one.
	// It is nil if none has.
	Deputy func(position int32, k int) (reach float64, ok bool)
}

// A Search is scratch state for one goroutine.
type Search struct {
	state
	Rule
	frame

	first          int32 // the target in lane 0; the others follow it
	kept           [width][]int32
	active, failed laneSet
	waiting        []uint64 // a bit for each node that is neither opened nor ruled out
	credit         int      // the work that the packet may still do
}

// A laneSet has a bit for each lane.
type laneSet uint32

// all yields the lanes in rising order.
func (set laneSet) all(yield func(lane int) bool) {
	for ; set != 0 && yield(bits.TrailingZeros32(uint32(set))%width); set &= set - 1 {
	}
}

func (set laneSet) len() int { return bits.OnesCount32(uint32(set)) }

// Work is counted in opened nodes. A packet may do about as much as the deep search would for
// the sites that it keeps. Tests raise that.
var creditForSite = 10

// workForDoubt is the cost of a site in doubt, which mostly takes a round of its own.
const workForDoubt = 8

// sectorsInShadow is about how many sectors of the horizon a shadow spans.
const sectorsInShadow = 20

// New returns a Search for a rule. It is slow unless [Pays].
func New(rule Rule) *Search {
	s := &Search{Rule: rule, frame: frame{focus: kdtree.NewRoundingErrors(rule.Tree)}}
	s.faults, s.inv, s.startFactor = int32(rule.Faults), float32(1/rule.T), float32((1-1/(rule.T*rule.T))/2)
	if rule.Terrain != nil {
		sectors := int(math.Ceil(sectorsInShadow * math.Pi / rule.Terrain.HalfAngle))
		for i := range sectors + 1 {
			sin, cos := math.Sincos(2 * math.Pi * float64(i%sectors) / float64(sectors))
			s.cos, s.sin = append(s.cos, float32(cos)), append(s.sin, float32(sin))
		}
		s.nearness = make([]vec, sectors*(rule.Faults+1))
	}
	return s
}

// Run searches at the positions of a group: a leaf, or the parent of two. It calls found
// with each one that it finishes and the positions kept for it, one for each leader. It
// returns a bit for each of the others, counted from the group's first.
func (s *Search) Run(group int32, found func(q int32, kept []int32)) (left uint64) {
	lo, hi := s.Tree.Span(group)
	if !s.enter(group) {
		return 1<<(hi-lo) - 1
	}
	s.first = lo
	for packets := (hi - lo + lanes() - 1) / lanes(); packets > 0; packets-- {
		count := (hi - s.first) / packets
		s.search(count)
		for lane := range count {
			if s.failed>>lane&1 == 0 {
				found(s.first+lane, s.kept[lane])
			}
		}
		left, s.first = left|uint64(s.failed)<<(s.first-lo), s.first+count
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
		if s.credit -= len(s.pool) / 4; s.credit < 0 {
			s.failed |= s.active
			return
		}
		s.keepNearest()
	}
}

// begin starts on a new packet.
func (s *Search) begin(count int32) {
	s.active, s.failed, s.credit = 1<<count-1, 0, width*creditForSite
	s.ceiling, s.best, s.dark2 = filled(-1), filled(infinity), filled(infinity)
	for lane := range s.active.all {
		s.place(lane)
		s.ceiling[lane], s.kept[lane] = infinity, s.kept[lane][:0]
	}
	s.shades, s.pool = s.shades[:0], s.pool[:0]
	clear(s.nearness)
	s.nodes = s.nodes[:s.around]
	s.waiting = append(s.waiting[:0], 1<<s.around-1)
	measure(&s.state, s.nodes, &vec{})
}

func (s *Search) target(lane int) geom.Point { return s.Tree.At(s.first + int32(lane)) }

// Pays reports whether this processor has the vector kernels, without which the ordinary
// search is faster.
func Pays() bool { return cpu.AVX2 }

// lanes returns how many targets the kernels take at once.
func lanes() int32 {
	if cpu.AVX2 && !cpu.AVX512 {
		return width / 2
	}
	return width
}
