package earshot

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/space/geom"
)

// A Scenario is a change to a graph's sites. The zero value changes nothing.
type Scenario struct {
	// Without lists the sites to leave out, in any order. A site may be repeated.
	Without []int
	// FixedRange, unless nil, replaces the range of each site that stays.
	FixedRange *float64
	// With lists the sites to add. They are numbered after those that stay, and relay.
	With []Site
	// RangeScale then multiplies every range, those of added sites too. The product is
	// that of the numbers as written, so 1.1 times 1000 is 1100. Zero means 1.
	RangeScale float64
}

// A Variant is the graph of a scenario, and how its sites match the original's.
type Variant struct {
	graph   *Graph
	without []int // rising
	kept    int
}

// WhatIf applies a scenario to a copy of g. It keeps the [Rules], and the sites that stay keep
// their order. It takes about as long as [New], and the result keeps no reference to g or to the
// scenario. The error for a bad site is a [*SiteError], in which added sites are numbered from g.Len().
func (g *Graph) WhatIf(s Scenario, opts ...Option) (*Variant, error) {
	if err := g.checkScenario(s); err != nil {
		return nil, err
	}
	v := &Variant{without: slices.Compact(slices.Sorted(slices.Values(s.Without)))}
	v.kept = g.Len() - len(v.without)
	job, sites := settingsOf(opts).job, make([]geom.Site, v.kept+len(s.With))
	parallel.Sweep(job.Threads, len(sites), func(lo, hi int) {
		for p := lo; p < hi; p++ {
			if p >= v.kept {
				sites[p] = geom.Site(s.With[p-v.kept])
			} else if sites[p] = g.net.Site(int32(v.Old(p))); s.FixedRange != nil {
				sites[p].Range = *s.FixedRange
			}
			sites[p].Range = geom.Product(sites[p].Range, cmp.Or(s.RangeScale, 1))
		}
	})
	for p := range sites {
		if err := geom.CheckRange(sites[p].Range); err != nil {
			site := v.Old(p)
			if site < 0 {
				site = g.Len() + p - v.kept
			}
			return nil, &SiteError{site, "range", sites[p].Range, err.Error() + " once it is scaled"}
		}
	}
	var relay []bool
	for p := 0; g.HasClients() && p < len(sites); p++ {
		relay = append(relay, p >= v.kept || g.Relays(v.Old(p)))
	}
	net := g.net.Derive(len(sites), func(p int) geom.Site { return sites[p] }, job)
	v.graph = graphOfNetwork(net.Under(net.Rule, relay))
	return v, nil
}

func (g *Graph) checkScenario(s Scenario) error {
	if len(s.With) > math.MaxInt32-g.Len() {
		return fmt.Errorf("%d more sites would pass the limit of %d", len(s.With), math.MaxInt32)
	}
	if err := geom.CheckRange(s.RangeScale); err != nil {
		return fmt.Errorf("the range scale %g %w: choose a positive number, such as 0.8", s.RangeScale, err)
	}
	if s.FixedRange != nil {
		if err := geom.CheckRange(*s.FixedRange); err != nil {
			return fmt.Errorf("the fixed range %g %w: choose 0 or a positive number", *s.FixedRange, err)
		}
	}
	for i, site := range s.With {
		if err := checkSite(site, g.Geographic()); err != nil {
			err.Site = g.Len() + i
			return err
		}
	}
	return g.checkNumbers(s.Without...)
}

// Graph returns the changed graph.
func (v *Variant) Graph() *Graph { return v.graph }

// Kept returns the number of sites that stayed. Site Kept()+i is the scenario's With[i].
func (v *Variant) Kept() int { return v.kept }

// Old returns the original number of the changed graph's site p, or −1 if p was added or
// does not exist.
func (v *Variant) Old(p int) int {
	if p < 0 || p >= v.kept {
		return -1
	}
	return p + sort.Search(len(v.without), func(i int) bool { return v.without[i]-i > p })
}

// New returns the number in the changed graph of the original's site p, or −1 if p was
// left out or does not exist.
func (v *Variant) New(p int) int {
	before, gone := slices.BinarySearch(v.without, p)
	if gone || p < 0 || p-before >= v.kept {
		return -1
	}
	return p - before
}
