package reach

import "math/bits"

// A query waits for memory. The two places settle it as a rule, and no branch depends
// on the answer, so that the processor can wait for several queries at once. The rest
// take two more dependent reads for each site: its node, and that node's record.

// Reaches reports whether there is a path from site s to site t, which is false if
// either does not exist.
func (o *Oracle) Reaches(s, t int) bool {
	if uint(s) >= uint(len(o.Places)) || uint(t) >= uint(len(o.Places)) {
		return false
	}
	if proved, refuted := comparePlaces(o.Places[s], o.Places[t]); proved|refuted != 0 {
		return proved != 0
	}
	return o.reachesByRecords(s, t)
}

// reachesByRecords settles two sites of which s has the higher order.
func (o *Oracle) reachesByRecords(s, t int) bool {
	found := compareRecords(o.outOf(o.Nodes[s]), &o.In[o.Nodes[t]])
	if found == undecided {
		return o.reachesBeyondRecords(s, t)
	}
	return found == yes
}

// IsSink reports whether site s reaches nothing outside its component.
func (o *Oracle) IsSink(s int) bool {
	return uint(s) < uint(len(o.Places)) && o.Places[s].Hints&(scaleMask*belowLane) == 0
}

// atOnce is the number of queries whose reads ReachesEach overlaps. A byte numbers them.
const atOnce = 256

// A recordPair is a query with its records looked up.
type recordPair struct {
	out    *OutRecord
	in     *InRecord
	answer answer
}

// ReachesEach sets answers[i] to Reaches(pairs[i][0], pairs[i][1]). Each round of reads
// has a short loop of its own, so that many are under way at once.
func (o *Oracle) ReachesEach(answers []bool, pairs [][2]int) {
	var (
		places    [atOnce][2]Place
		unsettled [atOnce]uint8
		nodes     [atOnce][2]int32
		records   [atOnce]recordPair
	)
	for len(pairs) > 0 {
		n, left := min(len(pairs), atOnce), 0
		o.lookUp(places[:n], pairs[:n])
		for i := range answers[:n] {
			proved, refuted := comparePlaces(places[i][0], places[i][1])
			answers[i] = proved != 0
			unsettled[left] = uint8(i)
			left += int(oneIf(proved|refuted == 0))
		}
		for k, i := range unsettled[:left] {
			nodes[k][0], nodes[k][1] = o.Nodes[pairs[i][0]], o.Nodes[pairs[i][1]]
		}
		for k := range left {
			records[k].out, records[k].in = o.outOf(nodes[k][0]), &o.In[nodes[k][1]]
		}
		compareEach(records[:left])
		for k, i := range unsettled[:left] {
			answers[i] = records[k].answer == yes
			if records[k].answer == undecided {
				answers[i] = o.reachesBeyondRecords(pairs[i][0], pairs[i][1])
			}
		}
		answers, pairs = answers[n:], pairs[n:]
	}
}

// lookUp finds the places of each pair, or two out of order if a site does not exist.
func (o *Oracle) lookUp(dst [][2]Place, pairs [][2]int) {
	places, dst := o.Places, dst[:len(pairs)]
	for i := range pairs {
		if s, t := uint(pairs[i][0]), uint(pairs[i][1]); s < uint(len(places)) && t < uint(len(places)) {
			dst[i][0], dst[i][1] = places[s], places[t]
		} else {
			dst[i] = [2]Place{{}, {Order: 1}}
		}
	}
}

// outOf returns a node's record in Out.
func (o *Oracle) outOf(node int32) *OutRecord {
	last := len(o.Out) - 1
	beyond := int(node) - last
	return &o.Out[last+beyond&(beyond>>(bits.UintSize-1))] // min would compile to a branch
}

// An answer is what two records say.
type answer int32

const (
	no answer = iota
	undecided
	yes
)

// compareRecordsGo says yes if two records share a hub, and else undecided if either has an extension.
func compareRecordsGo(out *OutRecord, in *InRecord) answer {
	var met int32
	for _, hub := range in {
		met |= oneIf(hub == out[0]) | oneIf(hub == out[1]) | oneIf(hub == out[2]) | oneIf(hub == out[3])
	}
	extended := oneIf(min(out[len(out)-1], in[len(in)-1]) <= firstReference)
	return answer(2*met | extended&^met)
}

func oneIf(b bool) (n int32) {
	if b {
		n = 1
	}
	return n
}
