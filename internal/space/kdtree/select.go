package kdtree

import (
	"math"
	"math/bits"
	"slices"
)

// selectNth reorders the points [lo, hi) so that no key before nth exceeds a key
// from nth on. The key is one of the coordinate columns.
func (b *builder) selectNth(key []float64, lo, hi, nth int) {
	seed := uint64(lo)<<32 | uint64(hi)
	for lo < nth && nth < hi {
		pivot := choosePivot(key[lo:hi], nth-lo, &seed)
		split := b.partition(key, lo, hi, pivot)
		if split == lo { // the pivot is the least key: set aside all that equal it
			split = b.partition(key, lo, hi, math.Nextafter(pivot, math.Inf(1)))
			if nth <= split {
				return
			}
		}
		if nth < split {
			hi = split
		} else {
			lo = split
		}
	}
}

// choosePivot estimates the key of the given rank from a pseudo-random sample.
func choosePivot(keys []float64, rank int, seed *uint64) float64 {
	draw := func() float64 {
		*seed = *seed*6364136223846793005 + 1442695040888963407
		return keys[(*seed>>32)*uint64(len(keys))>>32]
	}
	if len(keys) < 1024 {
		a, b, c := draw(), draw(), draw()
		switch third := 3 * rank / len(keys); third {
		case 0:
			return min(a, b, c)
		case 1:
			return max(min(a, b), min(max(a, b), c))
		}
		return max(a, b, c)
	}
	var buf [255]float64
	sample := buf[:min(len(keys)/128|7, len(buf))]
	for i := range sample {
		sample[i] = draw()
	}
	slices.Sort(sample)
	// Lean towards the middle, so that the rank likely falls in the smaller part.
	at := int(int64(rank) * int64(len(sample)) / int64(len(keys)))
	if third := 3 * at / len(sample); third != 1 {
		at += 1 - third
	}
	return sample[at]
}

// partition moves the points of [lo, hi) whose key is below pivot to the front,
// and returns where the others start. It marks the points first, so that only
// misplaced ones move and no branch depends on a key.
func (b *builder) partition(key []float64, lo, hi int, pivot float64) int {
	words := (hi - lo + 63) / 64
	b.marks = slices.Grow(b.marks[:0], words)[:words]
	marks := b.marks
	markBelow(marks, key[lo:hi], pivot)
	split := 0
	for _, word := range marks {
		split += bits.OnesCount64(word)
	}
	if split == hi-lo {
		return hi
	}

	t := b.tree
	x, y, z, r, id := t.X[lo:hi], t.Y[lo:hi], t.Z[lo:hi], t.Range[lo:hi], t.ID[lo:hi]
	solid := len(b.axes) == 3
	// Pair each marked point from split on with the next unmarked one, which
	// then lies before split.
	front, high := 0, ^marks[0]
	for back, wanted := split/64, uint64(math.MaxUint64)<<(split%64); back < words; back, wanted = back+1, math.MaxUint64 {
		for low := marks[back] & wanted; low != 0; low, high = low&(low-1), high&(high-1) {
			for high == 0 {
				front++
				high = ^marks[front]
			}
			p, q := 64*front+bits.TrailingZeros64(high), 64*back+bits.TrailingZeros64(low)
			x[p], x[q] = x[q], x[p]
			y[p], y[q] = y[q], y[p]
			r[p], r[q] = r[q], r[p]
			id[p], id[q] = id[q], id[p]
			if solid {
				z[p], z[q] = z[q], z[p]
			}
		}
	}
	return lo + split
}

// markBelowGo sets bit i of marks, and no other, for each keys[i] < pivot.
func markBelowGo(marks []uint64, keys []float64, pivot float64) {
	for w := range marks {
		var word uint64
		for _, k := range slices.Backward(keys[64*w : min(64*w+64, len(keys))]) {
			word = 2*word + oneIf(k < pivot)
		}
		marks[w] = word
	}
}

func oneIf(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
