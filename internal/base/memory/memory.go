// Package memory turns a job that cannot fit in memory into an error. Go cannot recover
// from a failed allocation, so the question has to be asked before it.
//
// Code that knows a least size for its job calls [Check]. For the jobs that cannot know,
// a program calls [Watch], and large allocations call [Claim]. A server that must outlive
// its jobs calls [Survive], and puts each through [Run].
package memory

import (
	"fmt"
	"runtime/debug"
	"runtime/metrics"
)

// small is a size that is not worth a question to the system.
const small = 8 << 20

// A limit is one bound on this process's memory, in bytes.
type limit struct {
	name        string // completes "but ... 2 GB"
	total, used int64  // other programs' use is not counted, as it may end
	// step is 0 if only the pages that are written count. Otherwise all that is
	// allocated counts, and the runtime may take this much more at any moment.
	step int64
}

// An Error says that a job needs more memory than there is.
type Error struct {
	job   string
	need  int64
	limit limit
}

func (e *Error) Error() string {
	const cure = "make the job smaller, or give it more memory"
	there := e.limit.name + " " + size(e.limit.total)
	if e.need <= e.limit.total {
		return fmt.Sprintf("%s needs at least %s of memory and room to work, but %s; %s", e.job, size(e.need), there, cure)
	}
	return fmt.Sprintf("%s needs at least %s of memory, but %s; %s", e.job, size(e.need), there, cure)
}

// Check returns an [*Error] if the process cannot hold this many bytes on top of what it
// holds. Give it a lower bound, so that no job is refused that would fit. The error starts
// with job, such as "generating 5 sites".
func Check(job string, bytes int64) error {
	if bytes < small {
		return nil
	}
	return refuse(job, func() *Error { return exceeded(bytes) })
}

// Fits reports whether [Check] would pass without collecting the garbage first.
func Fits(bytes int64) bool {
	return bytes < small || exceeded(bytes) == nil
}

// exceeded describes the lowest limit that has no room for more bytes.
func exceeded(bytes int64) (lowest *Error) {
	for _, l := range limits(bytes) {
		if need := l.used + bytes; need > l.total && (lowest == nil || l.total < lowest.limit.total) {
			lowest = &Error{need: need, limit: l}
		}
	}
	return lowest
}

// refuse returns what find finds, if it still does after the garbage is collected.
func refuse(job string, find func() *Error) error {
	if find() == nil {
		return nil
	}
	debug.FreeOSMemory()
	err := find()
	if err == nil {
		return nil
	}
	err.job = job
	return err
}

// heap returns how much memory Go is using, and how much more it has mapped for reuse.
func heap() (inUse, idle int64) {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	idle = int64(samples[1].Value.Uint64() + samples[2].Value.Uint64())
	return int64(samples[0].Value.Uint64()) - idle, idle
}

// size writes a number of bytes for people.
func size(bytes int64) string {
	switch b := float64(bytes); {
	case b >= 1e12:
		return fmt.Sprintf("%.1f TB", b/1e12)
	case b >= 1e10:
		return fmt.Sprintf("%.1f GB", b/1e9)
	case b >= 1e9:
		return fmt.Sprintf("%.2f GB", b/1e9)
	default:
		return fmt.Sprintf("%.0f MB", b/1e6)
	}
}
