package verify

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// none stands for no site.
const none = -1

// unreached is the stretch of a link that has no path within the limit.
var unreached = math.Inf(1)

// A worstLink is the worst link met so far.
type worstLink struct {
	stretch float64 // 0 if there is none
	p, q    int32   // positions
	sites   Pair
	failed  []int32 // if the stretch is unreached
}

// losesTo reports whether the link between positions p and q has more stretch than f, or as
// much and comes first.
func (f *worstLink) losesTo(stretch float64, p, q int32) bool {
	return stretch > f.stretch || stretch == f.stretch && cmp.Or(cmp.Compare(p, f.p), cmp.Compare(q, f.q)) < 0
}

// failsBy reports whether f has no path and a source no later than p. Then the links from p
// and from later positions need no check.
func (f *worstLink) failsBy(p int32) bool { return f.stretch == unreached && f.p <= p }

// A checker checks the links at one position, and notes any that is worse than worst.
type checker func(position int32, worst *worstLink)

// findWorst returns the worst link at any of the positions.
//
// What a checker measures depends on the worst so far, which must not depend on the threads.
// So the positions come in batches, each as long as all before it, and a piece of a batch
// knows only of earlier batches and of itself.
func findWorst(ctx context.Context, positions []int32, grain int, job parallel.Job, create func() checker) (worstLink, error) {
	checkers := parallel.NewLocal(job.Threads, func() *checker { return new(create()) })
	worst := worstLink{sites: Pair{none, none}}
	for done := 0; done < len(positions); {
		batch := positions[done:min(max(2*done, 2*grain), len(positions))]
		found := slices.Repeat([]worstLink{worst}, (len(batch)+grain-1)/grain)
		part := parallel.Job{Threads: job.Threads}
		if job.Progress != nil {
			part.Progress = func(n, _ int) { job.Progress(done+n, len(positions)) }
		}
		err := part.For(ctx, len(batch), grain, func(worker, lo, hi int) {
			f := found[lo/grain]
			for i := lo; i < hi && ctx.Err() == nil; i++ {
				(*checkers.Get(worker))(batch[i], &f)
			}
			found[lo/grain] = f
		})
		if err != nil {
			return worst, err
		}
		for _, f := range found {
			if worst.losesTo(f.stretch, f.p, f.q) {
				worst = f
			}
		}
		done += len(batch)
	}
	return worst, ctx.Err()
}
