package memory

import (
	"sync"
	"sync/atomic"
)

// A Once is a [sync.Once] for work that outlives its job. If [Claim] ends that job, the
// next call tries again.
type Once struct {
	mu   sync.Mutex
	done atomic.Bool
}

// Do calls work, unless an earlier call's has returned.
func (o *Once) Do(work func()) {
	if o.done.Load() {
		return
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	if !o.done.Load() {
		work()
		o.done.Store(true)
	}
}

// OnceValue is [sync.OnceValue] with a [Once].
func OnceValue[T any](compute func() T) func() T {
	var once Once
	var value T
	return func() T {
		once.Do(func() { value, compute = compute(), nil })
		return value
	}
}
