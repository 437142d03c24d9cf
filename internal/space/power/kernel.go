package power

import (
	"cmp"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// Not portable: floats settle only what their error bounds put beyond doubt.

// A kernel evaluates the predicates of one construction: in floating point with a
// running error bound, and in big integers if that leaves doubt.
//
// Think of a disk as lifted to the height x² + y² − r² above its centre. The regular
// triangulation is the lower convex hull of the lifted disks.
type kernel struct {
	disks  []disk
	scaled []disk // disks times scale
	scale  float64
	// whole says that the scaled numbers are integers and exactly as written. An
	// error below 1 is then no error, which settles the ties of lattices.
	whole bool
	blur  float64 // the error of a − b, relative to |a| + |b|
	exact *integers
}

func newKernel(disks []disk) *kernel {
	k := &kernel{disks: disks, scaled: slices.Clone(disks)}
	if !slices.ContainsFunc(disks, func(d disk) bool { return d.r != disks[0].r }) {
		for i := range k.scaled {
			k.scaled[i].r = 0 // only differences of radii matter
		}
	}
	largest := 0.0
	for _, d := range k.scaled {
		largest = max(largest, math.Abs(d.x), math.Abs(d.y), d.r)
	}
	if k.scale, k.whole = wholeScale(k.scaled, largest); !k.whole {
		// Just below 2²⁴⁰, no product of four overflows, and within geom's limits
		// no product of two underflows.
		_, exp := math.Frexp(largest)
		k.scale, k.blur = math.Ldexp(1, 240-exp), 2*rounding
	}
	for i, d := range k.scaled {
		if d = (disk{d.x * k.scale, d.y * k.scale, d.r * k.scale}); k.whole {
			d = disk{math.RoundToEven(d.x), math.RoundToEven(d.y), math.RoundToEven(d.r)}
		}
		k.scaled[i] = d
	}
	return k
}

// wholeScale returns the least power of ten that makes all the numbers integers of
// at most 14 digits, if there is one. geom's shortIntegers says why they are exact.
func wholeScale(disks []disk, largest float64) (scale float64, ok bool) {
	scale = 1
	for _, d := range disks {
		for _, v := range [...]float64{d.x, d.y, d.r} {
			for math.RoundToEven(v*scale)/scale != v {
				if scale *= 10; scale > 1e22 {
					return 0, false
				}
			}
		}
	}
	return scale, largest*scale < 1e14
}

func (k *kernel) difference(a, b float64) approx {
	if a == b {
		return approx{}
	}
	return approx{a - b, k.blur * (math.Abs(a) + math.Abs(b))}
}

// from returns a's centre with o's as the origin.
func (k *kernel) from(o, a int32) offset {
	p, q := &k.scaled[a], &k.scaled[o]
	return offset{k.difference(p.x, q.x), k.difference(p.y, q.y)}
}

// lifted returns a's centre and lifted height with o's as the origin.
func (k *kernel) lifted(o, a int32) (offset, approx) {
	v, ra, ro := k.from(o, a), k.scaled[a].r, k.scaled[o].r
	height := v.x.times(v.x).plus(v.y.times(v.y))
	if ra != ro {
		height = height.minus(k.difference(ra, ro).times(k.difference(ra, -ro)))
	}
	return v, height
}

func (k *kernel) sure(a approx) bool {
	return math.Abs(a.v) > a.err+underflow || k.whole && a.err < 1
}

func (k *kernel) integers() *integers {
	if k.exact == nil {
		k.exact = newIntegers(k.disks)
	}
	return k.exact
}

// turn is positive if the centres of a, b and c run anticlockwise, and zero if
// they lie on a line.
func (k *kernel) turn(a, b, c int32) int {
	// Nearly all calls end here. Each difference is off by at most blur, which
	// includes its share of the later roundings.
	p, q, o := &k.scaled[a], &k.scaled[b], &k.scaled[c]
	px, py, qx, qy := p.x-o.x, p.y-o.y, q.x-o.x, q.y-o.y
	size := math.Abs(px) + math.Abs(py) + math.Abs(qx) + math.Abs(qy)
	blur := 4 * rounding * (size + math.Abs(o.x) + math.Abs(o.y))
	if det := px*qy - py*qx; math.Abs(det) > blur*(size+2*blur) {
		return cmp.Compare(det, 0)
	}
	if det := k.from(c, a).cross(k.from(c, b)); k.sure(det) {
		return cmp.Compare(det.v, 0)
	}
	return k.integers().turn(a, b, c)
}

// belowPlane reports whether q, lifted, lies strictly below the plane of a, b and
// c, which run anticlockwise.
func (k *kernel) belowPlane(a, b, c, q int32) bool {
	u, hu := k.lifted(q, a)
	v, hv := k.lifted(q, b)
	w, hw := k.lifted(q, c)
	if det := hu.times(v.cross(w)).plus(hv.times(w.cross(u))).plus(hw.times(u.cross(v))); k.sure(det) {
		return det.v > 0
	}
	return k.integers().belowPlane(a, b, c, q)
}

// belowLine reports whether q, lifted, lies strictly below the line through a and
// b. The three centres lie on a line, and those of a and b differ.
func (k *kernel) belowLine(a, b, q int32) bool {
	if k.compare(a, b) > 0 {
		a, b = b, a
	}
	u, hu := k.lifted(q, a)
	v, hv := k.lifted(q, b)
	axis, su, sv := axisX, u.x, v.x
	if k.disks[a].x == k.disks[b].x {
		axis, su, sv = axisY, u.y, v.y
	}
	if det := hu.times(sv).minus(hv.times(su)); k.sure(det) {
		return det.v > 0
	}
	return k.integers().belowLine(a, b, q, axis)
}

// compare orders centres by x, then y.
func (k *kernel) compare(a, b int32) int {
	return cmp.Or(cmp.Compare(k.disks[a].x, k.disks[b].x), cmp.Compare(k.disks[a].y, k.disks[b].y))
}

// A fraction is num/den, with a positive den.
type fraction struct{ num, den approx }

// vertex returns how far above the last centre three disks that run
// anticlockwise have equal power, times the kernel's scale.
func (k *kernel) vertex(t [3]int32) fraction {
	u, hu := k.lifted(t[2], t[0])
	v, hv := k.lifted(t[2], t[1])
	area := u.cross(v)
	return fraction{u.x.times(hv).minus(v.x.times(hu)), area.plus(area)}
}

// bracket returns floats that enclose the threshold of a triangle's vertex.
func (k *kernel) bracket(t [3]int32) (lo, hi float64) {
	f, base := k.vertex(t), k.scaled[t[2]].y
	rise := f.num.v / f.den.v
	err := (f.num.err+underflow+math.Abs(rise)*f.den.err)/(f.den.v-f.den.err) + geom.Margin*(math.Abs(rise)+math.Abs(base))
	y, err := (base+rise)/k.scale, err/k.scale+underflow
	if f.den.v > 2*f.den.err && math.Abs(y)+err < math.MaxFloat64 {
		return y - err, y + err
	}
	return math.Inf(-1), math.Inf(1)
}

// threshold returns the least float that, as written, is not below a triangle's
// vertex. The vertices in a row of a lattice share one computation through known.
func (k *kernel) threshold(t [3]int32, known map[[2]float64]float64) float64 {
	if k.whole {
		f := k.vertex(t)
		if num := f.num.plus(f.den.times(approx{v: k.scaled[t[2]].y})); num.err < 1 && f.den.err < 1 {
			key := [2]float64{num.v, f.den.v}
			y, ok := known[key]
			if !ok {
				y = k.integers().threshold(t[0], t[1], t[2])
				known[key] = y
			}
			return y
		}
	}
	return k.integers().threshold(t[0], t[1], t[2])
}
