//go:build !amd64 || purego

package reach

func judge(out *OutRecord, in *InRecord) verdict { return judgeGo(out, in) }

// judgeEach gives each question its verdict.
func judgeEach(questions []question) {
	for i := range questions { // a short loop, so that many reads are under way at once
		q := &questions[i]
		q.verdict = verdict(q.out[0] ^ q.in[0])
	}
	for i := range questions {
		q := &questions[i]
		q.verdict = judgeGo(q.out, q.in)
	}
}
