// Package cpu says which vector instructions the processor has, and asks it to
// prefetch memory. The standard library keeps both to itself.
package cpu

// AVX2 reports whether AVX2, FMA, BMI1 and POPCNT can be used. It is false under the build
// tag purego. Tests clear it to run the portable twins of the vector kernels.
//
// AVX512 reports whether its foundation and its quadword instructions can be used as well,
// on a processor recent enough not to slow down for them. Without AVX2 it means nothing.
var AVX2, AVX512 = detect()

// Choose returns the fastest of three sets of kernels that the processor runs.
func Choose[Kernels any](plain, avx2, avx512 *Kernels) *Kernels { // any, since none is read
	switch {
	case !AVX2:
		return plain
	case AVX512:
		return avx512
	}
	return avx2
}
