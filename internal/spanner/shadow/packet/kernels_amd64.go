//go:build !purego

package packet

import (
	"github.com/earshot-graph/earshot/internal/base/cpu"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// This file chooses among the vector kernels and their plain twins.

// points gives the assembler the offsets of the columns.
type points kdtree.Points

func measure(s *state, nodes []node, parent *vec) {
	switch {
	case !cpu.AVX2:
		measureGo(s, nodes, parent)
	case cpu.AVX512:
		measureAVX512(s, nodes, parent)
	default:
		measureAVX2(s, nodes, parent)
	}
}

func judge(s *state, nodes []node, set uint64) (due, dark uint64, nearest int) {
	switch {
	case !cpu.AVX2:
		return judgeGo(s, nodes, set)
	case cpu.AVX512:
		return judgeAVX512(s, nodes, set)
	default:
		return judgeAVX2(s, nodes, set)
	}
}

func convert(s *state, l *leaf, sites *kdtree.Points, lo, hi int) {
	if cpu.AVX2 && (hi-lo)%4 == 0 { // as in every leaf but the last
		convertAVX2(s, l, (*points)(sites), lo, hi)
	} else {
		convertGo(s, l, sites, lo, hi)
	}
}

func screen(s *state, l *leaf, from *node) uint32 {
	switch {
	case !cpu.AVX2:
		return screenGo(s, l, from)
	case cpu.AVX512:
		return screenAVX512(s, l, from)
	default:
		return screenAVX2(s, l, from)
	}
}

func take(s *state, l *leaf, from *node) {
	switch {
	case !cpu.AVX2:
		takeGo(s, l, from)
	case cpu.AVX512:
		takeAVX512(s, l, from)
	default:
		takeAVX2(s, l, from)
	}
}

func sweep(s *state, c *shade) {
	switch {
	case !cpu.AVX2:
		sweepGo(s, c)
	case cpu.AVX512:
		sweepAVX512(s, c)
	default:
		sweepAVX2(s, c)
	}
}

func cast(s *state, c *shade) (linked, lit laneSet) {
	switch {
	case !cpu.AVX2:
		return castGo(s, c)
	case cpu.AVX512:
		return castAVX512(s, c)
	default:
		return castAVX2(s, c)
	}
}

func darken(s *state, c *shade) {
	switch {
	case !cpu.AVX2:
		darkenGo(s, c)
	case cpu.AVX512:
		darkenAVX512(s, c)
	default:
		darkenAVX2(s, c)
	}
}

//go:noescape
func measureAVX2(s *state, nodes []node, parent *vec)

//go:noescape
func measureAVX512(s *state, nodes []node, parent *vec)

//go:noescape
func judgeAVX2(s *state, nodes []node, set uint64) (due, dark uint64, nearest int)

//go:noescape
func judgeAVX512(s *state, nodes []node, set uint64) (due, dark uint64, nearest int)

//go:noescape
func convertAVX2(s *state, l *leaf, sites *points, lo, hi int)

//go:noescape
func screenAVX2(s *state, l *leaf, from *node) uint32

//go:noescape
func screenAVX512(s *state, l *leaf, from *node) uint32

//go:noescape
func takeAVX2(s *state, l *leaf, from *node)

//go:noescape
func takeAVX512(s *state, l *leaf, from *node)

//go:noescape
func sweepAVX2(s *state, c *shade)

//go:noescape
func sweepAVX512(s *state, c *shade)

//go:noescape
func castAVX2(s *state, c *shade) (linked, lit laneSet)

//go:noescape
func castAVX512(s *state, c *shade) (linked, lit laneSet)

//go:noescape
func darkenAVX2(s *state, c *shade)

//go:noescape
func darkenAVX512(s *state, c *shade)
