// Package parallel spreads loops over the processor's cores.
package parallel

import (
	"context"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// maxThreads keeps an absurd request from allocating state for each thread.
const maxThreads = 1024

// Threads returns the number of workers to use when n are asked for: all cores
// unless n is positive.
func Threads(n int) int {
	if n > 0 {
		return min(n, maxThreads)
	}
	return runtime.GOMAXPROCS(0)
}

// For calls body on the pieces [lo, hi) of [0, n), each grain long but the last.
// Calls with the same worker number, which is below Threads(threads), never
// overlap, and each worker meets its pieces in rising order. For starts no piece
// after ctx is done, and returns ctx's error.
//
// If the caller has set [debug.SetPanicOnFault], so do the workers, and a panic in any of
// them becomes the caller's.
func For(ctx context.Context, threads, n, grain int, body func(worker, lo, hi int)) error {
	var next atomic.Int64
	work := func(worker int) {
		for ctx.Err() == nil {
			lo := int(next.Add(int64(grain))) - grain
			if lo >= n {
				return
			}
			body(worker, lo, min(lo+grain, n))
		}
	}
	guarded := debug.SetPanicOnFault(false)
	debug.SetPanicOnFault(guarded)
	var caught chan any // a panic may have any value
	if guarded {
		caught = make(chan any, Threads(threads))
		unguarded := work
		work = func(worker int) {
			debug.SetPanicOnFault(true)
			defer func() {
				if cause := recover(); cause != nil {
					caught <- cause
				}
			}()
			unguarded(worker)
		}
	}
	var wg sync.WaitGroup
	for worker := 1; worker < min(Threads(threads), (n+grain-1)/grain); worker++ {
		wg.Go(func() { work(worker) })
	}
	work(0)
	wg.Wait()
	if len(caught) > 0 {
		panic(<-caught)
	}
	return ctx.Err()
}

// Sweep is For, for a pass over [0, n) that is too quick to need cancelling.
func Sweep(threads, n int, body func(lo, hi int)) {
	// The background context never ends, so there is no error.
	_ = For(context.Background(), threads, n, 1<<13, func(_, lo, hi int) { body(lo, hi) })
}

// A Job is how a caller wants a long computation run.
type Job struct {
	Threads  int                   // all cores unless positive
	Progress func(done, total int) // may be nil; calls never overlap
}

// For is the package's For with the job's threads, reporting after each piece.
func (j Job) For(ctx context.Context, n, grain int, body func(worker, lo, hi int)) error {
	if j.Progress == nil {
		return For(ctx, j.Threads, n, grain, body)
	}
	var mu sync.Mutex
	done := 0
	return For(ctx, j.Threads, n, grain, func(worker, lo, hi int) {
		body(worker, lo, hi)
		mu.Lock()
		defer mu.Unlock()
		done += hi - lo
		j.Progress(done, n)
	})
}

// Local holds one lazily made value for each worker of a loop.
type Local[T any] struct {
	values []*T
	create func() *T
}

// NewLocal returns a Local whose values come from create.
func NewLocal[T any](threads int, create func() *T) Local[T] {
	return Local[T]{make([]*T, Threads(threads)), create}
}

// Get returns the worker's value.
func (l Local[T]) Get(worker int) *T {
	if l.values[worker] == nil {
		l.values[worker] = l.create()
	}
	return l.values[worker]
}
