//go:build !purego

package reach

// compareRecords is compareRecordsGo in SSE2, which every amd64 processor has.
//
//go:noescape
func compareRecords(out *OutRecord, in *InRecord) answer

// compareEach sets the answer of each pair.
//
//go:noescape
func compareEach(pairs []recordPair)
