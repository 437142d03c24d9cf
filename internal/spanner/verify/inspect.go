package verify

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// unreached is the stretch of a link that has no path within the limit.
var unreached = math.Inf(1)

// A finding is the worst link met so far.
type finding struct {
	stretch float64 // 0 if there is none
	p, q    int32   // positions
	sites   Pair
	failed  []int32 // if the stretch is unreached
}

// yields reports whether the link between positions p and q is worse than f's. Among equals
// that is the first.
func (f *finding) yields(stretch float64, p, q int32) bool {
	return stretch > f.stretch || stretch == f.stretch && cmp.Or(cmp.Compare(p, f.p), cmp.Compare(q, f.q)) < 0
}

// settles reports whether no link from position p, or from a later one, needs a look: f fails,
// and has a source as early.
func (f *finding) settles(p int32) bool { return f.stretch == unreached && f.p <= p }

// An inspector checks the links at one position, and notes any that is worse than worst.
type inspector func(position int32, worst *finding)

// inspect returns the worst link at any of the positions.
//
// What an inspector measures depends on the worst so far, which must not depend on the threads.
// So the positions come in waves, each as long as all before it, and a piece of a wave
// knows only of earlier waves and of itself.
func inspect(ctx context.Context, positions []int32, grain int, job parallel.Job, create func() inspector) (finding, error) {
	inspectors := parallel.NewLocal(job.Threads, func() *inspector { return new(create()) })
	worst := finding{sites: Pair{-1, -1}}
	for done := 0; done < len(positions); {
		wave := positions[done:min(max(2*done, 2*grain), len(positions))]
		found := slices.Repeat([]finding{worst}, (len(wave)+grain-1)/grain)
		part := parallel.Job{Threads: job.Threads}
		if job.Progress != nil {
			part.Progress = func(n, _ int) { job.Progress(done+n, len(positions)) }
		}
		err := part.For(ctx, len(wave), grain, func(worker, lo, hi int) {
			f := found[lo/grain]
			for i := lo; i < hi && ctx.Err() == nil; i++ {
				(*inspectors.Get(worker))(wave[i], &f)
			}
			found[lo/grain] = f
		})
		if err != nil {
			return worst, err
		}
		for _, f := range found {
			if worst.yields(f.stretch, f.p, f.q) {
				worst = f
			}
		}
		done += len(wave)
	}
	return worst, ctx.Err()
}
