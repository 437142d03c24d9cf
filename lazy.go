package earshot

import "sync"

// A lazy value is computed by its first use. Unlike a func, a pointer to one leaves the
// struct that holds it comparable, which released types must stay.
type lazy[T any] struct{ get func() T }

func lazily[T any](compute func() T) *lazy[T] { return &lazy[T]{sync.OnceValue(compute)} }
