//go:build !amd64 || purego

package kdtree

import "github.com/earshot-graph/earshot/internal/space/geom"

func (b *Balls) meet(box *geom.Box, set uint32) (touch, enclose uint32) { return b.meetGo(box, set) }

func (b *Balls) holdQuickly(_ *Points, _, _ int32, set uint32) (left uint32) { return set }

func markBelow(marks []uint64, keys []float64, pivot float64) { markBelowGo(marks, keys, pivot) }
