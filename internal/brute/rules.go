package brute

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/geom"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// Rules lists the link rules.
var Rules = []network.Rule{network.OneWay, network.TwoWay, network.Overlap}

// Under returns the case under a rule, with about a share of its sites as clients.
func (c Case) Under(rule network.Rule, clients float64) Case {
	c.Name += fmt.Sprintf("/rule=%d/clients=%g", rule, clients)
	c.Rule, c.Relay = rule, nil
	rng := rand.New(rand.NewPCG(uint64(len(c.Sites)), uint64(len(c.Name))))
	for i := 0; clients > 0 && i < len(c.Sites); i++ {
		c.Relay = append(c.Relay, rng.Float64() >= clients)
	}
	return c
}

// Relays reports whether a site may be inside a path.
func (c Case) Relays(site int32) bool { return c.Relay == nil || c.Relay[site] }

// Links tests every ordered pair of the case's sites by its rule. It shares no code with network's rules.
func (c Case) Links() Lists {
	sites := c.Euclidean()
	links := Links(sites)
	for p, from := range sites {
		switch c.Rule {
		case network.TwoWay:
			links[p] = slices.DeleteFunc(links[p], func(q int32) bool { return !geom.Linked(from.Point(), sites[q].Point(), sites[q].Range) })
		case network.Overlap:
			links[p] = nil
			for q, to := range sites {
				if p != q && overlap(from, to) {
					links[p] = append(links[p], int32(q))
				}
			}
		}
	}
	return links
}

// overlap turns to whole numbers unless the ranges are far from touching.
func overlap(p, q geom.Site) bool {
	if distance, sum := geom.Distance(p.Point(), q.Point()), p.Range+q.Range; distance < 0.999*sum || distance > 1.001*sum {
		return distance < sum
	}
	v := geom.Integers(p.X, q.X, p.Y, q.Y, p.Z, q.Z, p.Range, -q.Range)
	square := func(i int) *big.Int {
		difference := new(big.Int).Sub(&v[i], &v[i+1])
		return difference.Mul(difference, difference)
	}
	distance2 := square(0)
	return distance2.Add(distance2, square(2)).Add(distance2, square(4)).Cmp(square(6)) <= 0
}

// Passing returns the links that a path from some sources can take: those that leave a relay
// or a source. For paths to the sources, give it the reverse of the links.
func (c Case) Passing(links Lists, sources ...int32) Lists {
	passing := slices.Clone(links)
	for p := range int32(len(links)) {
		if !c.Relays(p) && !slices.Contains(sources, p) {
			passing[p] = nil
		}
	}
	return passing
}

// Components names each site's component by one of its sites. A client joins the one with the
// most relays, and then the first, that it has links to and from.
func (c Case) Components(links Lists) []int32 {
	name, size := StrongComponents(c.Passing(links))
	joined, into := slices.Clone(name), links.Reverse()
	for client := range int32(len(links)) {
		best := int32(-1)
		for _, p := range links[client] {
			linksBack := slices.ContainsFunc(into[client], func(q int32) bool { return name[q] == name[p] })
			if c.Relays(p) && linksBack && (best < 0 || size[name[p]] > size[best] || size[name[p]] == size[best] && name[p] < best) {
				best = name[p]
			}
		}
		if !c.Relays(client) && best >= 0 {
			joined[client] = best
		}
	}
	return joined
}
