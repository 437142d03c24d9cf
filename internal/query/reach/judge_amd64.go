//go:build !purego

package reach

// judge is judgeGo in SSE2, which every amd64 processor has.
//
//go:noescape
func judge(out *OutRecord, in *InRecord) verdict

// judgeEach gives each question its verdict.
//
//go:noescape
func judgeEach(questions []question)
