package reach

import "math/bits"

// A query is two dependent reads for each site, from arrays too large for the nearer
// caches. As a rule no branch here depends on the answer, so that the processor can
// wait for the reads of several queries at once.

// Reaches reports whether there is a path from site s to site t, which is false if
// either does not exist.
func (o *Oracle) Reaches(s, t int) bool {
	if uint(s) >= uint(len(o.Places)) || uint(t) >= uint(len(o.Places)) {
		return false
	}
	from, to := o.Places[s], o.Places[t]
	gap := from.Order - to.Order
	verdict := judge(o.outOf(from.Node), &o.In[to.Node], gap)
	if verdict == doubtful {
		return o.reachesBeyondRecords(from.Node, to)
	}
	return verdict == yes
}

// IsLeaf reports whether site s is known to reach nothing outside its component.
func (o *Oracle) IsLeaf(s int) bool {
	return uint(s) < uint(len(o.Places)) && int(o.Places[s].Node) >= len(o.Out)-1
}

// atOnce is the number of queries whose reads ReachesEach overlaps.
const atOnce = 256

// A question is a query with its places looked up.
type question struct {
	out     *OutRecord
	in      *InRecord
	gap     int32
	verdict verdict
}

// ReachesEach sets answers[i] to Reaches(pairs[i][0], pairs[i][1]).
func (o *Oracle) ReachesEach(answers []bool, pairs [][2]int) {
	if len(o.Places) == 0 {
		clear(answers[:len(pairs)])
		return
	}
	var places [atOnce][2]Place
	var questions [atOnce]question
	for len(pairs) > 0 {
		n := min(len(pairs), atOnce)
		o.lookUp(places[:n], pairs[:n])
		for i, p := range places[:n] {
			q := &questions[i]
			q.out, q.in, q.gap = o.outOf(p[0].Node), &o.In[p[1].Node], p[0].Order-p[1].Order
		}
		judgeEach(questions[:n])
		for i := range answers[:n] {
			if answers[i] = questions[i].verdict == yes; questions[i].verdict == doubtful {
				answers[i] = o.reachesBeyondRecords(places[i][0].Node, places[i][1])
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

// A verdict is what two records say.
type verdict int32

const (
	no verdict = iota
	doubtful
	yes
)

// judgeGo is the portable judge, of a source and a target whose orders differ by gap.
func judgeGo(out *OutRecord, in *InRecord, gap int32) verdict {
	met := oneIf(gap == 0)
	for _, hub := range in {
		met |= oneIf(hub == out[0]) | oneIf(hub == out[1]) | oneIf(hub == out[2]) | oneIf(hub == out[3])
	}
	linked := oneIf(min(out[len(out)-1], in[len(in)-1]) <= firstLink)
	return verdict((2*met | linked&^met) &^ (gap >> 31))
}

func oneIf(b bool) (n int32) {
	if b {
		n = 1
	}
	return n
}
