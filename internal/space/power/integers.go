package power

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// The entries of a lifted disk.
const (
	axisX = iota
	axisY
	axisHeight
)

// integers holds the exact twins of the kernel's predicates. It scales all the
// numbers, as written, by one power of ten, and remembers the disks last used.
type integers struct {
	disks []disk
	unit  float64 // a power of ten that divides 1 and every number
	scale big.Int // 1/unit
	cache []cached

	u, v, w         [3]big.Int // scratch: lifted disks, relative to another
	s, t, area, sum big.Int
}

type cached struct {
	disk   int32
	lifted []big.Int
}

func newIntegers(disks []disk) *integers {
	smallest := 1e17
	for _, d := range disks {
		for _, v := range [...]float64{d.x, d.y, d.r} {
			if v != 0 {
				smallest = min(smallest, math.Abs(v))
			}
		}
	}
	// A number has at most 17 digits. The text is well formed.
	unit, _ := strconv.ParseFloat("1e"+strconv.Itoa(int(math.Floor(portable.Log10(smallest)))-17), 64)
	z := &integers{disks: disks, unit: unit, cache: make([]cached, 1<<min(bits.Len(uint(len(disks))), 14))}
	z.scale.Set(&geom.Integers(1, unit)[0])
	return z
}

// lift returns disk i as x, y and x² + y² − r².
func (z *integers) lift(i int32) []big.Int {
	c := &z.cache[int(i)&(len(z.cache)-1)]
	if c.lifted == nil || c.disk != i {
		d := z.disks[i]
		v := geom.Integers(d.x, d.y, d.r, z.unit)
		z.s.Mul(&v[axisX], &v[axisX])
		z.s.Add(&z.s, z.t.Mul(&v[axisY], &v[axisY]))
		v[axisHeight].Sub(&z.s, z.t.Mul(&v[2], &v[2]))
		*c = cached{i, v}
	}
	return c.lifted
}

// relative sets out to the lifted disk a less the lifted disk o.
func (z *integers) relative(out *[3]big.Int, o, a int32) {
	p, q := z.lift(a), z.lift(o)
	for k := range out {
		out[k].Sub(&p[k], &q[k])
	}
}

// minor returns uᵢvⱼ − uⱼvᵢ, which is valid until the next call.
func (z *integers) minor(u, v *[3]big.Int, i, j int) *big.Int {
	return z.area.Sub(z.s.Mul(&u[i], &v[j]), z.t.Mul(&u[j], &v[i]))
}

func (z *integers) turn(a, b, c int32) int {
	z.relative(&z.u, c, a)
	z.relative(&z.v, c, b)
	return z.minor(&z.u, &z.v, axisX, axisY).Sign()
}

func (z *integers) belowPlane(a, b, c, q int32) bool {
	z.relative(&z.u, q, a)
	z.relative(&z.v, q, b)
	z.relative(&z.w, q, c)
	z.sum.Mul(z.minor(&z.v, &z.w, axisX, axisY), &z.u[axisHeight])
	z.sum.Add(&z.sum, z.s.Mul(z.minor(&z.w, &z.u, axisX, axisY), &z.v[axisHeight]))
	z.sum.Add(&z.sum, z.s.Mul(z.minor(&z.u, &z.v, axisX, axisY), &z.w[axisHeight]))
	return z.sum.Sign() > 0
}

// belowLine needs a to come before b on the axis.
func (z *integers) belowLine(a, b, q int32, axis int) bool {
	z.relative(&z.u, q, a)
	z.relative(&z.v, q, b)
	return z.minor(&z.u, &z.v, axisHeight, axis).Sign() > 0
}

func (z *integers) threshold(a, b, c int32) float64 {
	z.relative(&z.u, c, a)
	z.relative(&z.v, c, b)
	den := z.sum.Mul(z.minor(&z.u, &z.v, axisX, axisY), &z.scale)
	den.Lsh(den, 1)
	num := z.minor(&z.u, &z.v, axisX, axisHeight)

	// The decimal of a float rounds to that float. So only the float nearest to
	// num/den can be, as written, on the other side of it than in binary.
	var n, d, quotient big.Float
	y, _ := quotient.SetPrec(53).Quo(n.SetInt(num), d.SetInt(den)).Float64()
	if math.IsInf(y, 0) {
		return y
	}
	if written := geom.Integers(y, 1); z.s.Mul(&written[0], den).Cmp(z.t.Mul(&written[1], num)) < 0 {
		return math.Nextafter(y, math.Inf(1))
	}
	return y
}
