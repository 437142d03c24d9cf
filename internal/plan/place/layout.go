package place

import (
	"cmp"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/digraph"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A layout is new sites in a gap, each at a position as it will be written.
type layout struct {
	*gap
	ground  ground
	sites   []geom.Point
	holders []int32 // by point: the sites that cover it
}

// hold adds to the holders of the points in a range.
func (l *layout) hold(centre geom.Point, reach float64, change int32) {
	l.within(centre, reach, func(p int32) { l.holders[p] += change })
}

// held returns the points in a range that have some number of holders.
func (l *layout) held(centre geom.Point, reach float64, holders int32) (points []int32) {
	l.within(centre, reach, func(p int32) {
		if l.holders[p] == holders {
			points = append(points, p)
		}
	})
	return points
}

// weightFrom returns the weight of those of some points that a site would cover, and their number.
func (l *layout) weightFrom(site geom.Point, points []int32) (weight float64, count int) {
	ball := geom.NewBall(l.net.Locate(site), l.Range, l.tree.Bounds())
	for _, p := range points {
		if ball.Holds(l.points[p]) {
			weight += l.weights[p]
			count++
		}
	}
	return weight, count
}

// covered returns the weight that the sites cover, and whether that is all.
func (l *layout) covered() (weight float64, all bool) {
	for p, holders := range l.holders {
		if holders > 0 {
			weight += l.weights[p]
		}
	}
	return weight, !slices.Contains(l.holders, 0)
}

func (l *layout) add(site geom.Point) {
	l.sites = append(l.sites, site)
	l.hold(l.net.Locate(site), l.Range, 1)
}

// build puts a site near each spot, for the points that it alone has within some range.
func (l *layout) build(spots []spot, reach float64) {
	for _, s := range spots {
		l.hold(s.at, reach, 1)
	}
	for _, s := range spots {
		l.hold(s.at, reach, -1)
		if own := l.held(s.at, reach, 0); own != nil && l.ctx.Err() == nil {
			l.add(l.settle(s, own))
		}
	}
}

// fill spends what is left of a count on the spots that add most, and then on points that are still
// uncovered. It returns the number of sites.
func (l *layout) fill(count int, spots []spot) int {
	if _, complete := l.covered(); complete || len(l.sites) == count {
		return len(l.sites)
	}
	gain := func(s spot) (weight float64) {
		l.within(s.at, l.Range, func(p int32) {
			if l.holders[p] == 0 {
				weight += l.weights[p]
			}
		})
		return weight
	}
	var queue digraph.Queue // by a gain that may have fallen since
	for i := range spots {
		queue.Push(int32(i), math.Inf(-1))
	}
	for queue.Len() > 0 && len(l.sites) != count && l.ctx.Err() == nil {
		i, key := queue.Pop()
		switch now := gain(spots[i]); {
		case now == 0:
		case now < -key:
			queue.Push(i, -now)
		default:
			l.add(l.settle(spots[i], l.held(spots[i].at, l.Range, 0)))
		}
	}
	for p := range l.holders {
		if l.holders[p] == 0 && len(l.sites) != count {
			l.add(l.written(int32(p)))
		}
	}
	return len(l.sites)
}

// settle returns a position for a site that is to cover some points, as it does from a spot. That
// is their middle, where they have most range to spare, with as few digits as lose none of them.
func (l *layout) settle(s spot, points []int32) (best geom.Point) {
	const mostExtraDecimals = 9
	f, level := l.ground.frameAt(s.at), make([]geom.Point, len(points))
	for i, p := range points {
		level[i] = f.local(l.points[p]).Scale(1 / l.Range)
		level[i].Z = 0
	}
	middle := enclosingCentre(level).Scale(l.Range)
	most := -1.0
	for extra := range mostExtraDecimals + 1 {
		for _, at := range []geom.Point{f.at(middle.X, middle.Y), s.at} {
			site := l.ground.write(at, s.height, l.ground.decimals+extra)
			weight, count := l.weightFrom(site, points)
			if count == len(points) {
				return site
			}
			if weight > most {
				best, most = site, weight
			}
		}
	}
	return best
}

// improve moves each site in turn to the best spot nearby, given the others, and drops those that add nothing.
func (l *layout) improve() {
	const mostRounds = 6
	for round, moved := 0, true; moved && round < mostRounds; round++ {
		_, complete := l.covered()
		sites := l.sites
		l.sites, moved = nil, false
		for _, site := range sites {
			at := l.net.Locate(site)
			l.hold(at, l.Range, -1)
			if !complete && l.ctx.Err() == nil {
				better := l.move(site, len(sites))
				moved = moved || better != site
				site, at = better, l.net.Locate(better)
			}
			if l.held(at, l.Range, 0) != nil {
				l.add(site)
			}
		}
	}
	sites := l.sites // a late move may have made an earlier site needless
	l.sites = slices.DeleteFunc(sites, func(site geom.Point) bool {
		at := l.net.Locate(site)
		needless := l.held(at, l.Range, 1) == nil
		if needless {
			l.hold(at, l.Range, -1)
		}
		return needless
	})
}

// move returns a better position for one of so many sites, or else its own. It must hold no points.
func (l *layout) move(site geom.Point, sites int) geom.Point {
	const (
		stepsPerRound        = 1 << 22 // for each square of a search's width, in all
		leastWidth, maxWidth = 4, 64
	)
	at := l.net.Locate(site)
	free := l.held(at, 2*l.Range, 0)
	now, count := l.weightFrom(site, free)
	if count == len(free) {
		return site
	}
	width := min(max(l.Effort*stepsPerRound/float64(sites)/float64(len(free)), leastWidth), maxWidth)
	best, found := l.bestNear(l.ground.frameAt(at), free, now, int(width))
	if !found {
		return site
	}
	better := l.settle(spot{at: best, height: site.Z}, l.held(best, l.Range, 0))
	if weight, _ := l.weightFrom(better, free); weight > now {
		return better
	}
	return site
}

// inOrder returns the sites, those that alone cover most first.
func (l *layout) inOrder() []Site {
	own := map[geom.Point]float64{}
	sites := make([]Site, len(l.sites))
	for i, site := range l.sites {
		own[site], _ = l.weightFrom(site, l.held(l.net.Locate(site), l.Range, 1))
		sites[i] = l.ground.siteAt(site)
	}
	slices.SortStableFunc(sites, func(a, b Site) int { return cmp.Compare(own[b.Point()], own[a.Point()]) })
	return sites
}
