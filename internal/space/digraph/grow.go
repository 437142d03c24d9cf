package digraph

import "slices"

// Grow makes room for n more entries.
func (q *Queue) Grow(n int) { q.items = slices.Grow(q.items, n) }
