// Package envelope finds, for points on one side of a line, a disk that holds each
// among disks centred on the other side (Lemma 3.10 of the paper).
//
//	    ·      ·    ·       centres
//	──────────────────────  the line, along which X runs
//	  ╲__╱╲______╱╲_╱       the envelope of the caps; Y grows this way
//
// Floating point only proposes. The envelope is that of slightly larger disks, so a
// point beyond it is in no disk, and the caller's exact test decides the others.
package envelope

import (
	"math"
	"slices"
)

// A Disk has its centre at or before the line: Y ≤ 0.
type Disk struct{ X, Y, Radius float64 }

// A Point lies beyond the line: Y > 0.
type Point struct{ X, Y float64 }

// growth is the share of a disk's numbers by which its radius grows. It covers an
// error of 2⁻⁴⁴ in the input, and a few roundings in each of 31 rounds of merging.
const growth = 0x1p-36

// bisections locate a crossing to well within the growth.
const bisections = 48

// An arc is the part of the envelope that one disk forms. It starts where the one
// before it ends.
type arc struct {
	end  float64
	disk int
}

// A Sweep holds memory for reuse. The zero value is ready.
type Sweep struct {
	disks    []Disk
	arcs     []arc // a stack of envelopes
	from, to float64
}

// Cover calls found(point, disk), by their indices, for each point that some disk
// holds. The points come in order of X, and holds is the exact test.
//
// For m disks and n points it takes O(m log m + n) time, plus O(m) for each point
// that misses the proposed disk by less than the growth.
func (s *Sweep) Cover(disks []Disk, points []Point, holds func(point, disk int) bool, found func(point, disk int)) {
	if len(disks) == 0 || len(points) == 0 {
		return
	}
	arcs := s.envelope(disks, points[0].X, points[len(points)-1].X)
	for i, p := range points {
		for len(arcs) > 1 && arcs[0].end < p.X {
			arcs = arcs[1:]
		}
		proposed := arcs[0].disk
		if s.disks[proposed].depth(p.X) < p.Y {
			continue
		}
		if holds(i, proposed) {
			found(i, proposed)
			continue
		}
		for j := range s.disks {
			if s.disks[j].depth(p.X) >= p.Y && holds(i, j) {
				found(i, j)
				break
			}
		}
	}
}

// envelope returns the envelope of the grown disks between two values of X.
func (s *Sweep) envelope(disks []Disk, from, to float64) []arc {
	s.disks, s.arcs, s.from, s.to = s.disks[:0], s.arcs[:0], from, to
	for _, d := range disks {
		d.Radius += float64(growth * (d.Radius + math.Abs(d.X) - d.Y + math.Abs(from) + math.Abs(to)))
		s.disks = append(s.disks, d)
	}
	s.push(0, len(disks))
	return s.arcs
}

// depth returns how far the disk reaches beyond the line at x. It is at most 0 where
// there is no cap.
func (d *Disk) depth(x float64) float64 {
	x -= d.X
	return d.Y + math.Sqrt(max((d.Radius-x)*(d.Radius+x), 0))
}

// push puts the envelope of the disks [lo, hi) on the stack, by divide and conquer.
func (s *Sweep) push(lo, hi int) {
	if hi-lo == 1 {
		s.arcs = append(s.arcs, arc{s.to, lo})
		return
	}
	left := len(s.arcs)
	s.push(lo, (lo+hi)/2)
	right := len(s.arcs)
	s.push((lo+hi)/2, hi)
	merged := len(s.arcs)
	for i, j, x := left, right, s.from; i < right && j < merged; {
		a, b := s.arcs[i], s.arcs[j]
		end := min(a.end, b.end)
		s.contest(merged, a.disk, b.disk, x, end)
		if x = end; a.end == end {
			i++
		}
		if b.end == end {
			j++
		}
	}
	s.arcs = append(s.arcs[:left], s.arcs[merged:]...)
}

// contest extends the envelope that starts at s.arcs[start] by the deeper of two
// disks from x to end. It cuts that stretch where a cap begins, peaks or ends and
// where the two slopes agree. Between cuts the difference in depth is monotone.
func (s *Sweep) contest(start, i, j int, x, end float64) {
	a, b := &s.disks[i], &s.disks[j]
	parallel := a.X + a.Radius*(a.X-b.X)/(b.Radius-a.Radius) // not finite for equal radii
	cuts := append(make([]float64, 0, 8), end)
	for _, cut := range [...]float64{parallel, a.X - a.Radius, a.X, a.X + a.Radius, b.X - b.Radius, b.X, b.X + b.Radius} {
		if x < cut && cut < end {
			cuts = append(cuts, cut)
		}
	}
	slices.Sort(cuts)
	leader := s.deeper(i, j, x)
	for _, cut := range cuts {
		if next := s.deeper(i, j, cut); next != leader {
			s.extend(start, leader, s.crossing(i, j, x, cut))
			leader = next
		}
		x = cut
	}
	s.extend(start, leader, end)
}

func (s *Sweep) deeper(i, j int, x float64) int {
	if s.disks[i].depth(x) >= s.disks[j].depth(x) {
		return i
	}
	return j
}

// crossing returns where the lead changes between lo and hi. Bisection stays accurate
// for circles that nearly touch or coincide, which the closed form does not.
func (s *Sweep) crossing(i, j int, lo, hi float64) float64 {
	leader := s.deeper(i, j, lo)
	for range bisections {
		if mid := float64((lo + hi) / 2); s.deeper(i, j, mid) == leader {
			lo = mid
		} else {
			hi = mid
		}
	}
	return lo
}

func (s *Sweep) extend(start, disk int, end float64) {
	if last := len(s.arcs) - 1; last >= start && s.arcs[last].disk == disk {
		s.arcs[last].end = end
	} else {
		s.arcs = append(s.arcs, arc{end, disk})
	}
}
