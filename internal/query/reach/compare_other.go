//go:build !amd64 || purego

package reach

func compareRecords(out *OutRecord, in *InRecord) answer { return compareRecordsGo(out, in) }

// compareEach sets the answer of each pair.
func compareEach(pairs []recordPair) {
	for i := range pairs { // a short loop, so that many reads are under way at once
		q := &pairs[i]
		q.answer = answer(q.out[0] ^ q.in[0])
	}
	for i := range pairs {
		q := &pairs[i]
		q.answer = compareRecordsGo(q.out, q.in)
	}
}
