//go:build !amd64 || purego

package packet

import "github.com/earshot-graph/earshot/internal/space/kdtree"

func measure(s *state, nodes []node, parent *vec) { measureGo(s, nodes, parent) }

func judge(s *state, nodes []node, set uint64) (due, dark uint64, nearest int) {
	return judgeGo(s, nodes, set)
}

func convert(s *state, l *leaf, sites *kdtree.Points, lo, hi int) { convertGo(s, l, sites, lo, hi) }

func screen(s *state, l *leaf, from *node) uint32 { return screenGo(s, l, from) }

func take(s *state, l *leaf, from *node) { takeGo(s, l, from) }

func sweep(s *state, c *shade) { sweepGo(s, c) }

func cast(s *state, c *shade) (linked, lit laneSet) { return castGo(s, c) }

func darken(s *state, c *shade) { darkenGo(s, c) }
