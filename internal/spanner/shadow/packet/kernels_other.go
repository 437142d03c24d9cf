//go:build !amd64 || purego

package packet

// This build has no vector kernels.
var avx2, avx512 = plain, plain
