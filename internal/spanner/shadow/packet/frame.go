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
	group   int32
	box     *geom.Box // the group's
	noise   float64   // the blur of the group's float64 offsets
	blurred bool      // whether each target should work out a smaller one
	focus   kdtree.RoundingErrors
	around  int // the first nodes, which hold every source, serve each packet

	// clipped says that some links may be too long for float32. Then only a lane whose
	// horizon closes is right, and only in a plane, where a horizon vouches for every site.
	clipped bool

	heights horizon.Heights
	perTilt float64 // turns a rise into the distance from which the horizon vouches for it
}

// enter makes the frame of a group. It reports false if no lane could be right.
func (s *Search) enter(group int32) bool {
	tree := s.Tree
	s.group, s.box = group, &tree.Nodes[group].Box
	size := diagonal(s.box)
	s.clipped = min(tree.Nodes[kdtree.Root].MaxRange, diagonal(tree.Bounds())) >= longest/2*size
	if land := s.Terrain; size == 0 || s.clipped && (land == nil || land.Earth || land.HasHeights()) {
		return false
	}
	lo, hi := tree.Span(group)
	s.origin, s.scale = tree.At(lo+(hi-lo)/2), 1/size
	s.noise = tree.Bounds().RoundingError(s.box)
	s.blurred = tree.ErrorMatters(group, s.noise)
	if s.Terrain != nil {
		s.levelHorizon(size)
	}
	s.nodes = s.nodes[:0]
	s.surround(group, 32) // a word has a bit for that many, and for one more on each level
	for v := group; v > kdtree.Root; v /= 2 {
		s.surround(v^1, 32)
	}
	s.around = len(s.nodes)
	return true
}

func diagonal(b *geom.Box) float64 { return b.Max.Sub(b.Min).Norm() }

// surround adds a node if it may reach the group. While there are fewer nodes than most, it adds
// the children of one within a tenth of the group's size instead, since every packet would open it.
func (s *Search) surround(v int32, most int) {
	node := &s.Tree.Nodes[v]
	switch gap2 := node.Gap2(s.box); {
	case !kdtree.MayReach(gap2, node.MaxRange, s.noise):
	case gap2*s.scale*s.scale < 0.01 && !s.Tree.IsLeaf(v) && len(s.nodes) < most:
		s.surround(2*v, most-1)
		s.surround(2*v+1, most)
	default:
		s.addNode(v)
	}
}

// levelHorizon sets the plane and the cone of the group's horizons.
func (s *Search) levelHorizon(size float64) {
	land, tilt := s.Terrain, 0.0
	if land.HasHeights() {
		s.heights = land.Heights(s.group)
		// A steeper cone vouches for nearer nodes, but narrows the shades.
		tilt = min(1.4*max(land.Rise(max(s.group/4, kdtree.Root), s.heights), 0)/size, land.Steepest)
		s.perTilt = 1.001 * s.scale / tilt
	}
	a, b, up := geom.Point{X: 1}, geom.Point{Y: 1}, geom.Point{Z: 1}
	if land.Earth {
		a, b, up = geom.EarthAxes(s.origin)
		tilt += 1.05 * size / geom.EarthCurvatureRadius // a target's own plane is turned by less
	}
	cone := land.BandFor(tilt)
	s.axes = [3][3]float32{narrow(a), narrow(b), narrow(up)}
	s.above, s.below, s.level = float32(cone.Above), float32(cone.Below), float32(cone.Level)
}

// vouchedFrom returns the distance from which the horizon vouches for all below a node.
func (s *Search) vouchedFrom(v int32) float64 {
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
	at, noise := s.target(lane), s.noise
	if s.blurred {
		noise = s.focus.At(at, s.group)
	}
	p := at.Sub(s.origin).Scale(s.scale)
	haze := noise*s.scale + 4*shortest
	blur := haze + 8*unit*(math.Abs(p.X)+math.Abs(p.Y)+math.Abs(p.Z))
	if s.Terrain != nil && s.Terrain.Earth {
		blur += horizon.HeightError * s.scale
	}
	s.at.set(lane, p)
	s.haze[lane], s.blur[lane] = float32(haze), float32(blur)
}

func narrow(p geom.Point) [3]float32 { return [3]float32{float32(p.X), float32(p.Y), float32(p.Z)} }
