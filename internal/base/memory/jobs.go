package memory

import (
	"context"
	"runtime/debug"
	"sync"
	"time"
)

// jobs are the calls of Run that are under way.
var jobs struct {
	sync.Mutex
	running  map[context.Context]context.CancelCauseFunc
	release  func() // nil unless the process is to survive
	lastStop time.Time
}

// Survive has a lack of memory stop the jobs that [Run] runs, and not the watched process,
// until end is called. It then calls release too, to drop what can be computed again.
func Survive(release func()) (end func()) {
	set := func(release func()) {
		jobs.Lock()
		defer jobs.Unlock()
		jobs.release = release
	}
	set(release)
	return func() { set(nil) }
}

// Run does some work, and returns an [*Error] if that was stopped for lack of memory. The
// work is stopped through its context or, where it asks for too much, by a panic in [Claim].
func Run(ctx context.Context, work func(context.Context) error) (err error) {
	awaitStopped(ctx)
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	jobs.Lock()
	if jobs.running == nil {
		jobs.running = map[context.Context]context.CancelCauseFunc{}
	}
	jobs.running[ctx] = cancel
	jobs.Unlock()

	// This setting also has parallel.For hand its workers' panics to its caller.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		jobs.Lock()
		delete(jobs.running, ctx)
		jobs.Unlock()
		cause := recover()
		if short, ok := cause.(*Error); ok {
			err = short
		} else if cause != nil {
			panic(cause)
		} else if short, ok := context.Cause(ctx).(*Error); ok && err != nil {
			err = short
		}
	}()
	return work(ctx)
}

// canUnwind reports whether this goroutine's panic would reach Run.
func canUnwind() bool {
	set := debug.SetPanicOnFault(false)
	debug.SetPanicOnFault(set)
	return set
}

// awaitStopped gives the jobs that were stopped a while to let go of their memory, so that
// a new one is not stopped for their sake.
func awaitStopped(ctx context.Context) {
	const longest = 5 * time.Second
	anyStopped := func() bool {
		jobs.Lock()
		defer jobs.Unlock()
		for job := range jobs.running {
			if _, ok := context.Cause(job).(*Error); ok {
				return time.Since(jobs.lastStop) < longest
			}
		}
		return false
	}
	for ctx.Err() == nil && anyStopped() {
		time.Sleep(10 * time.Millisecond)
	}
}

// stoppable returns the jobs that have not been stopped, and whether the process is to survive.
func stoppable() (active []context.CancelCauseFunc, survives bool) {
	jobs.Lock()
	defer jobs.Unlock()
	for job, cancel := range jobs.running {
		if job.Err() == nil {
			active = append(active, cancel)
		}
	}
	return active, jobs.release != nil
}

// stop stops some jobs, and releases what can be computed again.
func stop(active []context.CancelCauseFunc, cause error) {
	jobs.Lock()
	defer jobs.Unlock()
	jobs.lastStop = time.Now()
	for _, cancel := range active {
		cancel(cause)
	}
	if jobs.release != nil {
		jobs.release()
	}
}
