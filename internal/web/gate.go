package web

import (
	"context"
	"sync"
)

// A gate lets a limited number through at a time.
type gate chan struct{}

func newGate(n int) gate { return make(gate, n) }

func (g gate) tryEnter() bool {
	select {
	case g <- struct{}{}:
		return true
	default:
		return false
	}
}

func (g gate) leave() { <-g }

// through waits for a place at the gate and does the work there.
func through[V any](ctx context.Context, g gate, work func(context.Context) (V, error)) (none V, _ error) {
	select {
	case g <- struct{}{}:
		defer g.leave()
	case <-ctx.Done():
	}
	if err := ctx.Err(); err != nil {
		return none, err
	}
	return work(ctx)
}

// A sharedGate lets through any number with the same key, for a limited number of keys at a time.
type sharedGate[K comparable] struct {
	most int

	mu     sync.Mutex
	inside map[K]int
	freed  chan struct{} // closed when a key leaves
}

func newSharedGate[K comparable](most int) *sharedGate[K] {
	return &sharedGate[K]{most: most, inside: map[K]int{}, freed: make(chan struct{})}
}

func (g *sharedGate[K]) enter(ctx context.Context, key K) error {
	for {
		freed := g.tryEnter(key)
		if freed == nil {
			return nil
		}
		select {
		case <-freed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// tryEnter returns nil, or else what to wait for.
func (g *sharedGate[K]) tryEnter(key K) <-chan struct{} {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.inside[key] > 0 || len(g.inside) < g.most {
		g.inside[key]++
		return nil
	}
	return g.freed
}

func (g *sharedGate[K]) leave(key K) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.inside[key]--; g.inside[key] == 0 {
		delete(g.inside, key)
		close(g.freed)
		g.freed = make(chan struct{})
	}
}
