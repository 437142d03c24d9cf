// Package pipeline works on the blocks of a stream in parallel and hands them
// on in their original order.
package pipeline

import (
	"context"
	"io"
	"runtime"
	"sync"
)

// Run passes blocks through three stages until next returns io.EOF. Calls of
// next never overlap, nor do calls of emit, which sees the blocks in the order
// that next filled them; work runs on up to threads blocks at once (0 for every
// core). Blocks start as zero values and are reused, so they can keep buffers.
//
// The error returned is the first in stream order, whatever the thread count.
func Run[Block any](ctx context.Context, threads int, next func(*Block) error, work func(*Block), emit func(*Block) error) error {
	if cores := runtime.GOMAXPROCS(0); threads <= 0 || threads >= cores {
		threads = cores + 1 // the spare one works while another waits for its turn
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)

	var (
		source sync.Mutex
		ended  bool
		last   = make(chan struct{}) // closed once the newest block has been emitted
	)
	close(last)
	step := func(b *Block) (more bool) {
		source.Lock()
		if ended || ctx.Err() != nil {
			source.Unlock()
			return false
		}
		err := next(b)
		turn, done := last, make(chan struct{})
		ended, last = err != nil, done
		source.Unlock()

		defer close(done)
		if err == nil {
			work(b)
		}
		<-turn
		if err == nil && ctx.Err() == nil {
			err = emit(b)
		}
		if err != nil && err != io.EOF {
			stop(err)
		}
		return err == nil
	}
	var workers sync.WaitGroup
	for range threads {
		workers.Go(func() {
			for b := new(Block); step(b); {
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}
