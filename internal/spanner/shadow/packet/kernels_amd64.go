//go:build !purego

package packet

import "github.com/earshot-graph/earshot/internal/space/kdtree"

var avx2 = kernelSet{
	width / 2, measureNodesAVX2, filterNodesAVX2, convertSitesAVX2, filterSitesAVX2,
	addSitesAVX2, makeConeAVX2, applyConeAVX2, addToHorizonAVX2,
}

var avx512 = kernelSet{
	width, measureNodesAVX512, filterNodesAVX512, convertSitesAVX2, filterSitesAVX512,
	addSitesAVX512, makeConeAVX512, applyConeAVX512, addToHorizonAVX512,
}

func measureNodesAVX2(s *state, nodes []node, parent *vec)
func filterNodesAVX2(s *state, nodes []node, set uint64) (needed, hidden uint64, nearest int)
func convertSitesAVX2(s *state, l *leaf, sites *kdtree.Points, lo, hi int)
func filterSitesAVX2(s *state, l *leaf, from *node) uint32
func addSitesAVX2(s *state, l *leaf, from *node)
func makeConeAVX2(s *state, c *cone) (linked, outside laneSet)
func applyConeAVX2(s *state, c *cone)
func addToHorizonAVX2(s *state, c *cone)

func measureNodesAVX512(s *state, nodes []node, parent *vec)
func filterNodesAVX512(s *state, nodes []node, set uint64) (needed, hidden uint64, nearest int)
func filterSitesAVX512(s *state, l *leaf, from *node) uint32
func addSitesAVX512(s *state, l *leaf, from *node)
func makeConeAVX512(s *state, c *cone) (linked, outside laneSet)
func applyConeAVX512(s *state, c *cone)
func addToHorizonAVX512(s *state, c *cone)

//lint:ignore U1000 it gives the assembler the offsets of the columns
type points kdtree.Points
