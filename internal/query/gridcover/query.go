package gridcover

import (
	"math"
	"slices"
	"sync"

	"github.com/earshot-graph/earshot/internal/base/portable"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// At each level, the cells within near columns and rows of the point t's own are
// near. The ring is the children of near cells that are not near themselves. Every
// site in range is in a near cell of level 0 or in one ring.
//
// Let p cover t. If p's cell is asked, it gives a site q, and p links to q: a cell of
// level 0 is narrower than any range, and one of a ring is narrower than |pt|. If
// not, then a lower ring, of side s, gave a q in the same cone. Now |pt| > 2·near·s
// and |qt| < √2·(2·near + 2)·s, so |qt| < 1.591·|pt|. A site's direction is within
// asin(√2/(near + 1)) < 9.05° of its cell's, so the angle ptq is below 18° + 18.1°.
// Twice its cosine exceeds 1.615, and therefore |pq| < |pt|.
const (
	near  = 8
	cones = 20

	outer = 2*near + 1 // the farthest column or row of a ring
)

// coneOf holds the cone of each cell, by its offset from the point's plus outer.
var coneOf = func() (table [2*outer + 1][2*outer + 1]uint8) {
	for x := range table {
		for y := range table[x] {
			turns := portable.Atan2(float64(y-outer), float64(x-outer))/(2*math.Pi) + 1
			// The nudge settles the cells on a cone's edge, however their angles are rounded.
			table[x][y] = uint8(int(float64(turns*cones)+1e-9) % cones)
		}
	}
	return table
}()

// A cell is a non-empty cell that lies (dx, dy) cells from the point's own.
type cell struct{ node, level, dx, dy int32 }

// A descent is the scratch state of a query.
type descent struct {
	near, next []cell
	rings      []cell // from the top level down
}

var descents = sync.Pool{New: func() any { return new(descent) }}

// Append appends a cover set of a point in the sites' plane to dst, as positions in
// the network's tree.
func (c *Cover) Append(dst []int32, at geom.Point) []int32 {
	if i, found := slices.BinarySearchFunc(c.sorted, at, c.compare); found {
		return append(dst, c.sorted[i]) // whatever covers the point links to it
	}
	d := descents.Get().(*descent)
	defer descents.Put(d)
	c.descend(d, at)
	for _, cell := range d.near {
		dst = c.nodes[cell.node].appendCovering(dst, at)
	}
	// Algorithm 6, for all cones in one pass: each stops after the first level at
	// which it finds a site.
	lastLevel := slices.Repeat([]int32{c.top}, cones)
	for _, cell := range slices.Backward(d.rings) {
		if last := &lastLevel[coneOf[cell.dx+outer][cell.dy+outer]]; cell.level <= *last {
			before := len(dst)
			if dst = c.nodes[cell.node].appendCovering(dst, at); len(dst) > before {
				*last = cell.level
			}
		}
	}
	return dst
}

func (n *node) appendCovering(dst []int32, at geom.Point) []int32 {
	if i := n.diagram.Covering(at); i >= 0 {
		return append(dst, n.members[i])
	}
	return dst
}

// descend lists the cells that may reach a point: those of the rings, and the near
// ones of level 0. It goes by coordinates, as the point's own cells may be empty.
func (c *Cover) descend(d *descent, at geom.Point) {
	a := c.addressOf(at)
	target := c.pathTo(a)
	d.near, d.rings = c.appendRoots(d.near[:0], a), d.rings[:0]
	for level := c.top - 1; level >= 0 && len(d.near) > 0; level-- {
		own, side := target.quadrant(level), c.side(level)
		d.next = d.next[:0]
		for _, parent := range d.near {
			n := &c.nodes[parent.node]
			children := n.children
			if n.level <= level { // the node goes on below this cell
				children = [4]int32{none, none, none, none}
				children[c.home[n.site].quadrant(level)] = parent.node
			}
			for q := range int32(4) {
				v := children[q]
				child := cell{v, level, 2*parent.dx + q&1 - own&1, 2*parent.dy + q>>1 - own>>1}
				switch {
				case v == none || !c.nodes[v].mayReach(child.dx, child.dy, side):
				case max(child.dx, -child.dx, child.dy, -child.dy) > near:
					d.rings = append(d.rings, child)
				default:
					d.next = append(d.next, child)
				}
			}
		}
		d.near, d.next = d.next, d.near
	}
}

// appendRoots appends the top cells that touch the target's. No other reaches it.
func (c *Cover) appendRoots(dst []cell, target *address) []cell {
	keys := [...]rootKey{c.rootOf(target, -1, -1), c.rootOf(target, 0, 0), c.rootOf(target, 1, 1)}
	for i, column := range keys {
		for j, row := range keys {
			if root, ok := c.roots[rootKey{column.x, row.y}]; ok {
				dst = append(dst, cell{root, c.top, int32(i - 1), int32(j - 1)})
			}
		}
	}
	return dst
}
