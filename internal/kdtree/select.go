package kdtree

import (
	"math"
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
// and returns where the others start. It counts first, so that only misplaced
// points move, and lists those in blocks, so that no branch depends on a key.
func (b *builder) partition(key []float64, lo, hi int, pivot float64) int {
	split := lo
	for _, k := range key[lo:hi] {
		split += count(k < pivot)
	}
	const block = 64
	var high, low [2 * block]int32 // misplaced points before and after split
	highs, lows := 0, 0
	for i, j := lo, split; i < split || highs > 0; {
		if highs < block {
			for end := min(i+block, split); i < end; i++ {
				high[highs%len(high)] = int32(i)
				highs += count(key[i] >= pivot)
			}
		}
		if lows < block {
			for end := min(j+block, hi); j < end; j++ {
				low[lows%len(low)] = int32(j)
				lows += count(key[j] < pivot)
			}
		}
		n := min(highs, lows)
		highs, lows = highs-n, lows-n
		b.exchange(high[highs:highs+n], low[lows:lows+n])
	}
	return split
}

// exchange swaps the points at i[k] and j[k], for each k.
func (b *builder) exchange(i, j []int32) {
	t := b.tree
	x, y, z, r, id := t.X, t.Y[:len(t.X)], t.Z[:len(t.X)], t.Range[:len(t.X)], t.ID[:len(t.X)]
	solid := len(b.axes) == 3
	for k, p := range i {
		q := j[k]
		x[p], x[q] = x[q], x[p]
		y[p], y[q] = y[q], y[p]
		r[p], r[q] = r[q], r[p]
		id[p], id[q] = id[q], id[p]
		if solid {
			z[p], z[q] = z[q], z[p]
		}
	}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
