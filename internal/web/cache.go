package web

import (
	"cmp"
	"container/list"
	"context"
	"sync"

	"github.com/earshot-graph/earshot/internal/base/memory"
)

// A cache computes each value once for all who ask at the same time, and stops
// computing when the last of them has left. It keeps the values that were used most
// recently, up to a budget of bytes, and always the latest.
type cache[K comparable, V any] struct {
	budget int
	gate   gate
	size   func(V) int

	mu      sync.Mutex
	entries map[K]*entry[V]
	recent  list.List // the keys of finished entries, latest first
	bytes   int
}

type entry[V any] struct {
	done  chan struct{} // closed once value and err are set
	value V
	err   error

	waiting int
	cancel  context.CancelFunc
	kept    *list.Element // nil until it is finished
}

// entryBytes stands for the bookkeeping, so that small values are bounded too.
const entryBytes = 1024

func newCache[K comparable, V any](budget int, g gate, size func(V) int) *cache[K, V] {
	return &cache[K, V]{budget: budget, gate: g, size: size, entries: map[K]*entry[V]{}}
}

func (c *cache[K, V]) get(ctx context.Context, key K, compute func(context.Context) (V, error)) (none V, _ error) {
	e := c.join(key, compute)
	defer c.leave(key, e)
	select {
	case <-e.done:
		return e.value, e.err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

func (c *cache[K, V]) join(key K, compute func(context.Context) (V, error)) *entry[V] {
	c.mu.Lock()
	defer c.mu.Unlock()
	e := c.entries[key]
	if e == nil {
		ctx, cancel := context.WithCancel(context.Background())
		e = &entry[V]{done: make(chan struct{}), cancel: cancel}
		c.entries[key] = e
		go func() {
			e.err = memory.Run(ctx, func(ctx context.Context) (err error) {
				e.value, err = through(ctx, c.gate, compute)
				return cmp.Or(err, ctx.Err()) // keep nothing of work that was stopped
			})
			c.finish(key, e)
		}()
	} else if e.kept != nil {
		c.recent.MoveToFront(e.kept)
	}
	e.waiting++
	return e
}

func (c *cache[K, V]) leave(key K, e *entry[V]) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if e.waiting--; e.waiting == 0 {
		e.cancel()
		if e.kept == nil && c.entries[key] == e {
			delete(c.entries, key)
		}
	}
}

func (c *cache[K, V]) finish(key K, e *entry[V]) {
	c.mu.Lock()
	defer c.mu.Unlock()
	defer close(e.done)
	if c.entries[key] != e {
		return
	}
	if e.err != nil {
		delete(c.entries, key)
		return
	}
	e.kept = c.recent.PushFront(key)
	c.bytes += entryBytes + c.size(e.value)
	for c.bytes > c.budget && c.recent.Len() > 1 {
		c.dropOldest()
	}
}

// clear drops every finished value.
func (c *cache[K, V]) clear() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for c.recent.Len() > 0 {
		c.dropOldest()
	}
}

func (c *cache[K, V]) dropOldest() {
	oldest := c.recent.Remove(c.recent.Back()).(K)
	c.bytes -= entryBytes + c.size(c.entries[oldest].value)
	delete(c.entries, oldest)
}
