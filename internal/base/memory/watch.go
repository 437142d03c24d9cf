package memory

import (
	"math"
	"runtime/debug"
	"sync/atomic"
	"time"
)

// smallHeap is a heap that is left alone: it may well fit in what Go has already reserved.
const smallHeap = 32 << 20

// alarm is where a lack of memory is reported, once Watch has been called.
var alarm atomic.Pointer[chan error]

// Watch returns a channel that gets an error when the process is about to run out of
// memory. The caller must then exit. It is for a program's main function, not for a
// library: it lasts until exit, and makes the collector work harder near the limit.
func Watch() <-chan error {
	errs := make(chan error)
	alarm.Store(&errs)
	go func() {
		for range time.Tick(10 * time.Millisecond) {
			active, survives := stoppable()
			if inUse, _ := heap(); inUse < smallHeap || survives && len(active) == 0 {
				continue
			}
			if err := refuse("this job", nearlyFull); err != nil && survives {
				stop(active, err)
			} else if err != nil {
				errs <- err
			}
		}
	}()
	return errs
}

// softLimit is the collector's limit as the user left it.
var softLimit = debug.SetMemoryLimit(-1)

// nearlyFull describes a limit that the process may meet before it looks again. If there
// is none, it tells the collector how much room there is.
func nearlyFull() *Error {
	inUse, _ := heap()
	room := int64(math.MaxInt64)
	for _, l := range limits(0) {
		left := l.total - l.used - l.step - l.total/32
		if left < 0 {
			return &Error{need: l.used, limit: l}
		}
		room = min(room, inUse+left)
	}
	debug.SetMemoryLimit(min(softLimit, room-room/8))
	return nil
}

// Claim announces an allocation, which need not all be written. If the system would refuse
// it and the process is watched, Claim reports that, or ends its job, and never returns.
func Claim(bytes int64) {
	errs := alarm.Load()
	if bytes < small || errs == nil {
		return
	}
	err := refuse("this job", func() *Error {
		inUse, idle := heap()
		for _, l := range limits(bytes) {
			need := l.used + bytes
			if bytes > idle { // it cannot be pieced together from what is idle
				need += idle
			}
			if l.step > 0 && inUse+bytes >= smallHeap && need+l.step > l.total {
				return &Error{need: need, limit: l}
			}
		}
		return nil
	})
	if err == nil {
		return
	}
	if active, survives := stoppable(); survives && canUnwind() {
		stop(active, err)
		panic(err)
	}
	*errs <- err
	select {}
}
