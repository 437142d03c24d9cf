package digraph

import "slices"

// A Queue is a binary heap of vertices with the least key first. The zero value
// is empty.
type Queue struct{ items []item }

type item struct {
	key    float64
	vertex int32
}

// Len returns the number of entries.
func (q *Queue) Len() int { return len(q.items) }

// Reset empties the queue and keeps its memory.
func (q *Queue) Reset() { q.items = q.items[:0] }

// Grow makes room for n more entries.
func (q *Queue) Grow(n int) { q.items = slices.Grow(q.items, n) }

// Peek returns the entry that Pop would remove.
func (q *Queue) Peek() (vertex int32, key float64) { return q.items[0].vertex, q.items[0].key }

// All yields the entries in no particular order.
func (q *Queue) All(yield func(vertex int32, key float64) bool) {
	for _, it := range q.items {
		if !yield(it.vertex, it.key) {
			return
		}
	}
}

// Push adds an entry. A vertex may have several.
func (q *Queue) Push(vertex int32, key float64) {
	q.items = append(q.items, item{})
	rise(q.items, len(q.items)-1, item{key, vertex})
}

// Pop removes an entry with the least key.
func (q *Queue) Pop() (vertex int32, key float64) {
	h, n := q.items, len(q.items)-1
	first, last := h[0], h[n]
	// Move the hole down to a leaf, which needs no unpredictable branch.
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		second := 0
		if h[child+1].key < h[child].key {
			second = 1
		}
		child += second
		h[i], i = h[child], child
	}
	if i < n { // otherwise the last entry has moved up already
		rise(h, i, last)
	}
	q.items = h[:n]
	return first.vertex, first.key
}

// rise puts it into the hole at i, or as far above as its key belongs.
func rise(h []item, i int, it item) {
	for ; i > 0 && it.key < h[(i-1)/2].key; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = it
}
