package place

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

const (
	// At an effort of 1, candidates are made for at most mostEnds senders and as many targets, and at
	// most mostSpots of them lie on rims.
	mostEnds  = 500
	mostSpots = 1500
	// mostInLines is the most candidates in all lines.
	mostInLines = 20_000
)

// ErrTooFar says that the demand cannot be reached with a sensible number of sites.
var ErrTooFar = errors.New("reaching all the demand would take lines of more than 20,000 new sites: check the new range and its unit, or give a small count")

// An end is a site or a point that a new site may have a link with.
type end struct {
	written, at geom.Point
	// A new site has a link from it within out, and one to it within in.
	out, in float64
	reach   float64 // with which it takes part in a link
	hops    int32
	weight  float64
	relays  bool
}

// A maker proposes candidates that may extend a reach.
type maker struct {
	*reach
	ground ground
	ctx    context.Context
}

// makeCandidates returns candidates for up to count new sites: those where one site has many links,
// and lines that lead to what is farther away.
func makeCandidates(ctx context.Context, r *reach, q Query, count int) ([]Site, error) {
	m := &maker{r, newGround(r.net, q.Range), ctx}
	senders, targets := m.ends(q)
	scale := min(max(math.Sqrt(q.Effort), 0.1), 8)
	few := func(ends []end) []end {
		return thin(ends, int(scale*mostEnds), q.Range/64, func(e end) (geom.Point, float64) { return e.at, e.weight })
	}
	targets = few(targets)
	longest := math.Inf(1)
	if q.Count != All {
		longest = float64(count)
	}
	positions, tooFar := m.lines(senders, targets, longest)
	if tooFar && longest > mostInLines {
		return nil, ErrTooFar
	}
	senders = slices.DeleteFunc(senders, func(s end) bool {
		return !slices.ContainsFunc(targets, func(t end) bool { return s.at.Sub(t.at).Norm() <= s.out+q.Range+t.in })
	})
	spots := m.onRims(few(senders), targets)
	for _, s := range thin(spots, int(scale*mostSpots), q.Range/256, func(s spot) (geom.Point, float64) { return s.at, s.weight }) {
		positions = append(positions, m.ground.write(s.at, s.height, m.ground.decimals+1))
	}
	var candidates []Site
	seen := map[geom.Point]bool{}
	for _, p := range positions {
		if !seen[p] {
			seen[p] = true
			candidates = append(candidates, m.ground.siteAt(p))
		}
	}
	return candidates, ctx.Err()
}

// ends returns the sites that send, and what is worth a link: the demand that is not reached,
// and the relays that a new site could reach in fewer hops. It returns none if all is reached.
func (m *maker) ends(q Query) (senders, targets []end) {
	rule, open := m.net.Rule, 0
	isSource := make([]bool, m.firstPoint)
	for _, source := range q.Sources {
		isSource[source] = true
	}
	for node := range m.firstPoint {
		reach := m.net.Range[node]
		e := end{
			written: m.net.Site(node).Point(), at: m.net.Point(node), out: rule.Reach(reach, q.Range), in: rule.Reach(q.Range, reach),
			reach: reach, hops: m.hops[node], weight: 1, relays: m.relays[node],
		}
		if m.sends(node) && (e.relays || isSource[node]) {
			senders = append(senders, e)
		}
		wanted := e.hops == unreached && m.units[node] > 0
		if wanted {
			open++
		}
		if wanted || e.relays && e.hops > 2 {
			targets = append(targets, e)
		}
	}
	first, total := len(targets), 0.0
	for item, point := range q.Demand {
		if weight := q.weight(item); weight > 0 && m.hops[int(m.firstPoint)+item] == unreached {
			targets = append(targets, end{written: point, at: m.net.Locate(point), in: q.Range, reach: rule.PointRange(), hops: unreached, weight: weight})
			total += weight
		}
	}
	points := targets[first:]
	for i := range points { // a point of average weight counts as a site does
		points[i].weight *= float64(len(points)) / total
	}
	if open+len(points) == 0 {
		return nil, nil
	}
	return senders, targets
}

// onRims returns spots at which a new site has more links than nearby. They keep clear of the rims,
// so that rounding them loses no link.
func (m *maker) onRims(senders, targets []end) (spots []spot) {
	var disks []disk
	add := func(e end, radius float64) {
		disks = append(disks, disk{e.at, e.written.Z, max(0, radius-float64(m.ground.step/4)), e.weight})
	}
	for _, s := range senders {
		add(s, s.out)
	}
	for _, t := range targets {
		add(t, t.in)
		if t.relays && t.hops == unreached && t.out != t.in {
			add(t, t.out)
		}
	}
	var s sweep
	for _, rim := range disks {
		if m.ctx.Err() != nil {
			return nil
		}
		s.start(m.ground, rim)
		for _, d := range disks {
			d.radius += float64(m.ground.step / 16) // so that a rim lies in its own disk
			s.cross(d)
		}
		spots = s.appendSpots(spots)
	}
	return spots
}

// A way leads from a sender to a target, through new sites in a line.
type way struct {
	from     end
	sites    float64 // +Inf if there is none
	distance float64
}

// lines joins the targets to the senders one by one, each time that which takes the fewest new
// sites, and returns the positions of those. A joined target is a sender for the rest. No line has
// more sites than longest.
func (m *maker) lines(senders, targets []end, longest float64) (positions []geom.Point, tooFar bool) {
	targets = slices.DeleteFunc(slices.Clone(targets), func(t end) bool { return t.hops != unreached })
	ways := slices.Repeat([]way{{sites: math.Inf(1)}}, len(targets))
	between := m.net.Rule.Reach(m.ground.reach, m.ground.reach)
	offer := func(from end) {
		for i := range targets {
			distance := from.at.Sub(targets[i].at).Norm()
			sites := 1 + max(0, math.Ceil((distance-from.out-targets[i].in)/between-1e-9))
			fits := sites <= longest && (m.hop == 0 || float64(from.hops)+sites+1 <= float64(m.limit))
			if w := &ways[i]; fits && (sites < w.sites || sites == w.sites && distance < w.distance) {
				*w = way{from, sites, distance}
			}
		}
	}
	for _, s := range senders {
		offer(s)
	}
	for len(targets) > 0 && m.ctx.Err() == nil {
		next := 0
		for i := range ways {
			if ways[i].sites < ways[next].sites {
				next = i
			}
		}
		w, t := ways[next], targets[next]
		if math.IsInf(w.sites, 1) {
			break
		}
		if float64(len(positions))+w.sites > mostInLines {
			return positions, true
		}
		ways, targets = slices.Delete(ways, next, next+1), slices.Delete(targets, next, next+1)
		line := m.line(w.from, t, int(w.sites))
		if line == nil {
			continue
		}
		positions = append(positions, line...)
		hops := w.from.hops + m.hop*int32(len(line))
		if t.relays {
			t.hops = hops + m.hop
			offer(t)
		}
		last := line[len(line)-1]
		offer(end{written: last, at: m.net.Locate(last), out: between, reach: m.ground.reach, hops: hops})
	}
	return positions, false
}

// line returns the positions of new sites that link one end to another: so many if they do, or
// a few more, as on the Earth's curve. It returns nil if it finds none.
func (m *maker) line(from, to end, sites int) []geom.Point {
	const tries, extraDecimals = 12, 6
	for range tries {
		for _, decimals := range []int{m.ground.decimals, m.ground.decimals + extraDecimals} {
			if line := m.spaceOut(from, to, sites, decimals); m.joins(from, line, to) {
				return line
			}
		}
		sites += 1 + sites/8
	}
	return nil
}

// spaceOut puts sites between two ends, so that each link uses the same share of its reach.
func (m *maker) spaceOut(from, to end, sites, decimals int) []geom.Point {
	between := m.net.Rule.Reach(m.ground.reach, m.ground.reach)
	whole := from.out + float64(float64(sites-1)*between) + to.in
	line := make([]geom.Point, sites)
	for i := range line {
		switch part := from.out + float64(float64(i)*between); part {
		case 0:
			line[i] = from.written
		case whole:
			line[i] = to.written
		default:
			share := part / whole
			height := rounded(from.written.Z+float64(share*(to.written.Z-from.written.Z)), decimals)
			if from.written.Z == to.written.Z {
				height = to.written.Z
			}
			line[i] = m.ground.write(from.at.Add(to.at.Sub(from.at).Scale(share)), height, decimals)
		}
	}
	return line
}

// joins reports whether a line has all its links.
func (m *maker) joins(from end, line []geom.Point, to end) bool {
	at, reach := from.at, from.reach
	for _, p := range line {
		next := m.net.Locate(p)
		if !m.net.Rule.Links(at, next, reach, m.ground.reach) {
			return false
		}
		at, reach = next, m.ground.reach
	}
	return m.net.Rule.Links(at, to.at, reach, to.reach)
}
