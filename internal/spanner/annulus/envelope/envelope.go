// Package envelope finds the upper envelope of a set of disks (Lemma 3.10 of the paper).
//
//	  ·    ·     ·  ·      points
//	╱‾‾╲╱‾‾‾‾‾‾╲╱‾╲        the envelope
//	  ·     ·    ·         centres
//
// A point above all the centres lies in some disk if and only if it lies in the one that
// is highest at its x. The envelope is exact on the numbers as written. It scales them
// to integers, so that it need only be right where x is an integer.
package envelope

import (
	"iter"
	"math"
	"math/big"
	"slices"
	"sort"
	"strconv"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A Disk has numbers within geom's limits.
type Disk struct{ X, Y, Radius float64 }

type circle struct{ x, y, r, r2 *big.Int }

// An arc is the part of an envelope that one disk forms, or a gap. It ends where the
// next one starts. Two disks with all that is below them have outlines that cross at
// most twice, so an envelope has O(m) arcs.
type arc struct {
	start *big.Int
	disk  int
}

const gap = -1

// Highest yields the index of each of the rising xs that a disk spans, with that of the
// disk which reaches highest there. For m disks and n values it takes O(n + m log(m + n))
// time.
func Highest(disks []Disk, xs []float64) iter.Seq2[int, int] {
	return func(yield func(point, disk int) bool) {
		if len(disks) == 0 || len(xs) == 0 {
			return
		}
		unit := unitOf(disks, xs)
		scaled := func(v float64) *big.Int { return &geom.Integers(v, unit)[0] }
		b := builder{from: scaled(xs[0]), end: next(scaled(xs[len(xs)-1]))}
		for _, d := range disks {
			r := scaled(d.Radius)
			b.circles = append(b.circles, circle{scaled(d.X), scaled(d.Y), r, mul(r, r)})
		}
		arcs, point := b.envelope(0, len(disks)), 0
		for i, a := range arcs {
			end := b.endOf(arcs, i)
			for last := sort.Search(len(xs), func(j int) bool { return scaled(xs[j]).Cmp(end) >= 0 }); point < last; point++ {
				if a.disk != gap && !yield(point, a.disk) {
					return
				}
			}
		}
	}
}

// unitOf returns a power of ten that divides all the numbers as written.
func unitOf(disks []Disk, xs []float64) float64 {
	smallest := geom.MaxMagnitude
	include := func(values ...float64) {
		for _, v := range values {
			if v != 0 {
				smallest = min(smallest, math.Abs(v))
			}
		}
	}
	include(xs...)
	for _, d := range disks {
		include(d.X, d.Y, d.Radius)
	}
	// A number has at most 17 digits. The text is well formed.
	unit, _ := strconv.ParseFloat("1e"+strconv.Itoa(int(math.Floor(portable.Log10(smallest)))-17), 64)
	return unit
}

// A builder makes envelopes over the integers [from, end).
type builder struct {
	circles   []circle
	from, end *big.Int
}

func (b *builder) endOf(arcs []arc, i int) *big.Int {
	if i+1 < len(arcs) {
		return arcs[i+1].start
	}
	return b.end
}

// envelope returns the envelope of the disks [lo, hi), by divide and conquer.
func (b *builder) envelope(lo, hi int) (arcs []arc) {
	if hi-lo == 1 {
		c := &b.circles[lo]
		for _, x := range pieces(b.from, b.end, sub(c.x, c.r), next(add(c.x, c.r))) {
			disk := lo
			if c.rise2(x).Sign() < 0 {
				disk = gap
			}
			arcs = extend(arcs, x, disk)
		}
		return arcs
	}
	left, right := b.envelope(lo, (lo+hi)/2), b.envelope((lo+hi)/2, hi)
	for i, j, x := 0, 0, b.from; i < len(left); {
		end := b.endOf(left, i)
		order := end.Cmp(b.endOf(right, j))
		if order > 0 {
			end = b.endOf(right, j)
		}
		arcs = b.contest(arcs, left[i].disk, right[j].disk, x, end)
		if x = end; order <= 0 {
			i++
		}
		if order >= 0 {
			j++
		}
	}
	return arcs
}

// contest extends an envelope over [from, end) by the higher of two disks that span it.
func (b *builder) contest(arcs []arc, i, j int, from, end *big.Int) []arc {
	if i == gap || j == gap {
		return extend(arcs, from, max(i, j))
	}
	for _, x := range pieces(from, end, crossings(&b.circles[i], &b.circles[j])...) {
		if compareHeights(&b.circles[i], &b.circles[j], x) >= 0 {
			arcs = extend(arcs, x, i)
		} else {
			arcs = extend(arcs, x, j)
		}
	}
	return arcs
}

// pieces cuts [from, end), and returns where the pieces start.
func pieces(from, end *big.Int, cuts ...*big.Int) []*big.Int {
	cuts = append(slices.DeleteFunc(cuts, func(x *big.Int) bool { return x.Cmp(from) <= 0 || x.Cmp(end) >= 0 }), from)
	slices.SortFunc(cuts, (*big.Int).Cmp)
	return cuts
}

func extend(arcs []arc, start *big.Int, disk int) []arc {
	if len(arcs) > 0 && arcs[len(arcs)-1].disk == disk {
		return arcs
	}
	return append(arcs, arc{start, disk})
}

// crossings returns an integer within 1 of each x at which two circles meet, and the
// integer after it. Cut there, a piece is a single integer or has no crossing.
//
// With b's centre at (u, v) from a's, s = u² + v² and k = s + ra² − rb², they meet
// (k·u ± v·√(4s·ra² − k²)) / 2s to the right of a's centre.
func crossings(a, b *circle) (cuts []*big.Int) {
	u, v := sub(b.x, a.x), sub(b.y, a.y)
	s := add(mul(u, u), mul(v, v))
	k, twice := add(s, sub(a.r2, b.r2)), add(s, s)
	root := sub(mul(add(twice, twice), a.r2), mul(k, k))
	if s.Sign() == 0 || root.Sign() < 0 {
		return nil
	}
	root.Sqrt(mul(root, mul(v, v)))
	for _, x := range []*big.Int{sub(mul(k, u), root), add(mul(k, u), root)} {
		x.Add(x.Div(x, twice), a.x)
		cuts = append(cuts, x, next(x))
	}
	return cuts
}

// rise2 returns the square of the circle's height over its centre at x.
func (c *circle) rise2(x *big.Int) *big.Int {
	d := sub(x, c.x)
	return sub(c.r2, mul(d, d))
}

// compareHeights compares two circles at an x that both span. With a's centre higher by
// e ≥ 0, that is e + √A against √B, or 2e√A against B − A − e².
func compareHeights(a, b *circle, x *big.Int) int {
	e := sub(a.y, b.y)
	if e.Sign() < 0 {
		return -compareHeights(b, a, x)
	}
	rise2, e2 := a.rise2(x), mul(e, e)
	rest := sub(b.rise2(x), add(rise2, e2))
	if rest.Sign() < 0 {
		return 1
	}
	return mul(e2.Lsh(e2, 2), rise2).Cmp(mul(rest, rest))
}

func add(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }
func sub(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }
func mul(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
func next(a *big.Int) *big.Int   { return add(a, big.NewInt(1)) }
