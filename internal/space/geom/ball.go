package geom

// A Ball is the set of points within a site's range, prepared for many tests.
type Ball struct {
	centre         Point
	radius         float64
	inner2, outer2 float64 // see RangeBounds
}

// NewBall prepares a ball for tests on points and boxes inside world.
func NewBall(centre Point, radius float64, world *Box) Ball {
	inner2, outer2 := RangeBounds(radius, world.RoundingError(&Box{centre, centre}))
	return Ball{centre, radius, inner2, outer2}
}

// RangeBounds returns the computed squared distance up to which a point is surely
// within a range, and that beyond which it surely is not, given a [Box.RoundingError].
func RangeBounds(radius, roundingError float64) (inner2, outer2 float64) {
	margin := roundingError + float64(Margin*radius)
	inner, outer := positive(radius-margin)/2, radius+margin
	return inner * inner, outer * outer
}

// Holds is the link test from the ball's centre to p.
func (b *Ball) Holds(p Point) bool {
	d := p.Sub(b.centre)
	dd := d.Dot(d)
	return dd <= b.inner2 || dd <= b.outer2 && Linked(b.centre, p, b.radius)
}

// Misses reports whether the ball surely holds no point of box.
func (b *Ball) Misses(box *Box) bool { return box.Near2(b.centre) > b.outer2 }

// Encloses reports whether the ball surely holds every point of box.
func (b *Ball) Encloses(box *Box) bool { return box.Far2(b.centre) <= b.inner2 }
