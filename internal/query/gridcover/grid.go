package gridcover

import (
	"math"
	"math/big"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A grid is a stack of levels of square cells, whose sides are powers of two. A cell
// of level 0 is so small that all its sites link to each other. One of the top level
// is wider than any range.
type grid struct {
	base int // level 0 has the side 2^base
	top  int32
}

func newGrid(ranges []float64) grid {
	shortest, longest := math.Inf(1), 0.0
	for _, r := range ranges {
		if r > 0 {
			shortest, longest = min(shortest, r), max(longest, r)
		}
	}
	if longest == 0 {
		return grid{}
	}
	_, lo := math.Frexp(shortest) // 2^(lo−1) ≤ shortest
	_, hi := math.Frexp(longest)  // longest < 2^hi
	return grid{base: lo - 2, top: int32(hi - (lo - 2))}
}

func (g grid) side(level int32) float64 { return math.Ldexp(1, g.base+int(level)) }

// An address is the column and row of a cell of level 0. Without their last i bits
// they are those of the cell at level i. They may have hundreds of bits.
type address struct{ x, y big.Int }

// addressOf finds the cell of p as written: cells may be far smaller than the gap
// between two floats.
func (g grid) addressOf(p geom.Point) *address {
	a := new(address)
	g.column(&a.x, p.X)
	g.column(&a.y, p.Y)
	return a
}

// column sets out to ⌊v/2^base⌋.
func (g grid) column(out *big.Int, v float64) {
	scaled := math.Ldexp(v, -g.base)
	if floor := math.Floor(scaled); floor != scaled {
		// The ends of the cell are floats too, so v as written lies between them.
		out.SetInt64(int64(floor))
		return
	}
	written := geom.Integers(v, 1)
	num, den := &written[0], &written[1]
	if g.base < 0 {
		num.Lsh(num, uint(-g.base))
	} else {
		den.Lsh(den, uint(g.base))
	}
	out.Div(num, den)
}

// A path leads from a top cell down to a cell of level 0, with two bits for a level.
type path []byte

func (g grid) pathTo(a *address) path {
	// And reads a negative number as its two's complement.
	var mask, x, y big.Int
	mask.Lsh(big.NewInt(1), uint(g.top)).Sub(&mask, big.NewInt(1))
	x.And(&a.x, &mask)
	y.And(&a.y, &mask)
	p := make(path, (g.top+3)/4)
	for level := range int(g.top) {
		p[level/4] |= byte(x.Bit(level)|y.Bit(level)<<1) << (level % 4 * 2)
	}
	return p
}

// quadrant says which child of its parent the cell at a level is: bit 0 is set for
// the right half, and bit 1 for the upper.
func (p path) quadrant(level int32) int32 { return int32(p[level>>2] >> (level & 3 * 2) & 3) }

// A rootKey names a cell of the top level.
type rootKey struct{ x, y string }

// rootOf returns the top cell that lies (dx, dy) cells from the one that holds a.
func (g grid) rootOf(a *address, dx, dy int32) rootKey {
	return rootKey{g.rootColumn(&a.x, dx), g.rootColumn(&a.y, dy)}
}

func (g grid) rootColumn(column *big.Int, shift int32) string {
	var v big.Int
	v.Rsh(column, uint(g.top)).Add(&v, big.NewInt(int64(shift)))
	return string(append(v.Bytes(), byte(v.Sign())))
}
