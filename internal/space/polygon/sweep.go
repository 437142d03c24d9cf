package polygon

import "slices"

// none stands for no edge.
const none = -1

// A border is an edge of the result, which has the inside on its left.
type border struct {
	from, to Point
	edge     int32 // its number in the tree
	floor    int32 // if the inside is below it, an earlier border of the same polygon; or else none
}

// A side describes the place next to an edge.
type side struct {
	winding int32
	floor   int32 // if the place is inside, a border of its polygon
}

// sweepOrder returns the edges by their starts, and from the lowest at each.
// Of edges that coincide, the first takes the weights of all. Those without weight are left out.
func (t *tree) sweepOrder() []int32 {
	type key struct {
		start Point
		edge  int32
	}
	keys := make([]key, len(t.edges))
	for i := range keys {
		keys[i] = key{t.edges[i].a, int32(i)}
	}
	slices.SortFunc(keys, func(k, l key) int {
		switch {
		case k.start != l.start:
			return compare(k.start, l.start)
		case t.edges[k.edge].b == t.edges[l.edge].b:
			return int(k.edge - l.edge)
		case t.edges[k.edge].above(&t.edges[l.edge]):
			return 1
		}
		return -1
	})
	order, first := make([]int32, 0, len(keys)), new(edge)
	for _, k := range keys {
		if e := &t.edges[k.edge]; e.a == first.a && e.b == first.b {
			first.weight += e.weight
			e.weight = 0
		} else {
			order, first = append(order, k.edge), e
		}
	}
	return slices.DeleteFunc(order, func(i int32) bool { return t.edges[i].weight == 0 })
}

// boundary returns the borders, in the order of the sweep. The edges must meet only at their ends.
func (t *tree) boundary(inside func(winding int32) bool) (borders []border) {
	type arrival struct {
		below side // of the lowest edge that ends at a point
		edge  int32
	}
	above, arrivals := make([]side, len(t.edges)), map[Point]arrival{}
	previous := int32(none)
	for _, i := range t.sweepOrder() {
		e, below := &t.edges[i], side{floor: none}
		if previous != none && t.edges[previous].a == e.a {
			below = above[previous]
		} else if arrived, ok := arrivals[e.a]; ok {
			below = arrived.below
			delete(arrivals, e.a)
		} else if under := t.under(e.a, root, none); under != none {
			below = above[under]
		}
		if other, ok := arrivals[e.b]; !ok || t.edges[other.edge].above(e) {
			arrivals[e.b] = arrival{below, i}
		}

		above[i], previous = side{below.winding + e.weight, below.floor}, i
		switch over, beneath := inside(above[i].winding), inside(below.winding); {
		case over && !beneath:
			above[i].floor = int32(len(borders))
			borders = append(borders, border{e.a, e.b, i, none})
		case beneath && !over:
			borders = append(borders, border{e.b, e.a, i, below.floor})
		}
	}
	return borders
}
