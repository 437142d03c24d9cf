// Package cpu says which vector instructions the processor has. The library depends
// on the standard library alone, which keeps its own answer private.
package cpu

// AVX2 reports whether AVX2, FMA and POPCNT can be used. It is false under the build
// tag purego. Tests clear it to run the portable twins of the vector kernels.
var AVX2 = detect()
