// Package cpu says which vector instructions the processor has, and asks it to
// prefetch memory. The standard library keeps both to itself.
package cpu

// AVX2 reports whether AVX2, FMA and POPCNT can be used. It is false under the build
// tag purego. Tests clear it to run the portable twins of the vector kernels.
var AVX2 = detect()
