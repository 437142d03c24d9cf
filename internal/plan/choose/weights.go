package choose

import "math"

// weightBits bounds the sum of all weights in units, which leaves room to compute with them.
const weightBits = 44

// weights holds what each element is worth, in whole units.
type weights struct {
	units []int64
	scale float64 // units for a weight of 1
	// exact holds the weights if the units had to be rounded, and is otherwise nil.
	// They are rounded up, so a bound on units is a bound on weights.
	exact []float64
}

// inUnits finds the unit of weights that have few decimals, and rounds any others.
func inUnits(values []float64) weights {
	w, total := weights{units: make([]int64, len(values))}, 0.0
	for _, v := range values {
		total += v
	}
	for w.scale = 1; w.scale <= 1e22 && total*w.scale < 1<<weightBits; w.scale *= 10 {
		whole := true
		for i := 0; i < len(values) && whole; i++ {
			w.units[i] = int64(math.Round(values[i] * w.scale))
			whole = float64(w.units[i])/w.scale == values[i]
		}
		if whole {
			return w
		}
	}
	_, bits := math.Frexp(total)
	w.scale, w.exact = math.Ldexp(1, weightBits-bits), values
	for i, v := range values {
		w.units[i] = int64(math.Ceil(v * w.scale))
	}
	return w
}

// A tally adds weights up without the rounding error of decimal fractions, if they allow that.
type tally struct {
	units int64
	exact float64
}

func (w *weights) add(t *tally, element int32) {
	t.units += w.units[element]
	if w.exact != nil {
		t.exact += w.exact[element]
	}
}

func (w *weights) value(t tally) float64 {
	if w.exact != nil {
		return t.exact
	}
	return float64(t.units) / w.scale
}

// total returns the sum of some weights.
func total(values []float64) float64 {
	w := inUnits(values)
	var t tally
	for i := range values {
		w.add(&t, int32(i))
	}
	return w.value(t)
}
