package packet

import (
	"math"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/spanner/horizon"
)

// Not portable: floats only order and filter the candidates, and exact tests decide.

// A frame is what the packets of one group share. Their float32s are offsets from one of
// the group's sites, in units of its size, so they keep their digits at any place and scale.
type frame struct {
	group          int32
	box            *geom.Box // the group's
	groupError     float64   // the rounding error of the group's float64 offsets
	errorMatters   bool      // whether each target should work out a smaller one
	roundingErrors kdtree.RoundingErrors
	startNodes     int // the first this many nodes hold every source, and each packet starts from them

	// tooLong says that some links may be too long for float32. Then only a lane whose
	// horizon closes is right, and only in a plane, where a horizon applies to every site.
	tooLong bool

	heights horizon.Heights
	perTilt float64 // turns a rise into the distance from which the horizon applies to it
}

const (
	// A word has a bit for maxStartNodes, and for one more on each level of the tree.
	maxStartNodes = 32
	// Every packet would open a node whose squared distance is below this, in the frame's units.
	adjacent2 = 0.01
	// The horizon's band tilts by this many times the nearby sources' rise over the group's
	// size. A steeper band applies to nearer nodes, but narrows the cones.
	tiltFactor = 1.4
	// Margins, as factors: for float32 in a distance, and for the Earth's curve at a height.
	distanceMargin, curveMargin = 1.001, 1.05
)

// setFrame makes the frame of a group. It reports false if no lane could be right.
func (s *Search) setFrame(group int32) (usable bool) {
	tree, land := s.Tree, s.Terrain
	s.group, s.box = group, &tree.Nodes[group].Box
	size := diagonal(s.box)
	s.tooLong = min(tree.Nodes[kdtree.Root].MaxRange, diagonal(tree.Bounds())) >= longest/2*size
	if size == 0 || s.tooLong && (land == nil || land.Earth || land.HasHeights()) {
		return false
	}
	lo, hi := tree.Span(group)
	s.origin, s.scale = tree.At(lo+(hi-lo)/2), 1/size
	s.groupError = tree.Bounds().RoundingError(s.box)
	s.errorMatters = tree.ErrorMatters(group, s.groupError)
	if land != nil {
		s.setHorizon(size)
	}
	s.nodes = s.nodes[:0]
	s.addStartNodes(group, maxStartNodes)
	for v := group; v > kdtree.Root; v /= 2 {
		s.addStartNodes(v^1, maxStartNodes) // its sibling
	}
	s.startNodes = len(s.nodes)
	return true
}

func diagonal(b *geom.Box) float64 { return b.Max.Sub(b.Min).Norm() }

// addStartNodes adds a node if it may reach the group. While there are under maxNodes,
// it adds the children of an adjacent one instead.
func (s *Search) addStartNodes(v int32, maxNodes int) {
	node := &s.Tree.Nodes[v]
	switch gap2 := node.Gap2(s.box); {
	case !kdtree.MayReach(gap2, node.MaxRange, s.groupError):
	case gap2*s.scale*s.scale < adjacent2 && !s.Tree.IsLeaf(v) && len(s.nodes) < maxNodes:
		s.addStartNodes(2*v, maxNodes-1)
		s.addStartNodes(2*v+1, maxNodes)
	default:
		s.addNode(v)
	}
}

// setHorizon sets the plane and the band of the group's horizons.
func (s *Search) setHorizon(size float64) {
	land, tilt := s.Terrain, 0.0
	if land.HasHeights() {
		s.heights = land.Heights(s.group)
		grandparent := max(s.group/4, kdtree.Root)
		tilt = min(tiltFactor*max(land.Rise(grandparent, s.heights), 0)/size, land.Steepest)
		s.perTilt = distanceMargin * s.scale / tilt
	}
	a, b, up := geom.Point{X: 1}, geom.Point{Y: 1}, geom.Point{Z: 1}
	if land.Earth {
		a, b, up = geom.EarthAxes(s.origin)
		tilt += curveMargin * size / geom.EarthCurvatureRadius // a target's own plane is turned by less
	}
	band := land.BandFor(tilt)
	s.axes = [3][3]float32{toFloat32(a), toFloat32(b), toFloat32(up)}
	s.above, s.below, s.level = float32(band.Above), float32(band.Below), float32(band.Level)
}

// horizonFrom returns the distance from which the horizon applies to all below a node.
func (s *Search) horizonFrom(v int32) float64 {
	land := s.Terrain
	if land == nil || !land.WithinLimit(&s.Tree.Nodes[v], s.box) {
		return math.Inf(1)
	}
	if land.HasHeights() {
		if rise := land.Rise(v, s.heights); rise > 0 {
			return rise * s.perTilt
		}
	}
	return 0
}

// place puts a lane's target in the frame.
func (s *Search) place(lane int) {
	at, roundingError := s.target(lane), s.groupError
	if s.errorMatters {
		roundingError = s.roundingErrors.At(at, s.group)
	}
	p := at.Sub(s.origin).Scale(s.scale)
	error64 := roundingError*s.scale + 4*shortest
	error32 := error64 + 8*unit*(math.Abs(p.X)+math.Abs(p.Y)+math.Abs(p.Z))
	if s.Terrain != nil && s.Terrain.Earth {
		error32 += horizon.HeightError * s.scale
	}
	s.at.set(lane, p)
	s.error64[lane], s.error32[lane] = float32(error64), float32(error32)
}

func toFloat32(p geom.Point) [3]float32 { return [3]float32{float32(p.X), float32(p.Y), float32(p.Z)} }
