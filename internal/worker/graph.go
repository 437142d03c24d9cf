package worker

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/spacing"
	"github.com/earshot-graph/earshot/sitefile"
)

func (c *call) build(sites []earshot.Site, geographic bool) (*earshot.Graph, error) {
	if geographic {
		return earshot.NewGeographic(sites, c.options()...)
	}
	return earshot.New(sites, c.options()...)
}

func (c *call) newGraph() error {
	sites := list[earshot.Site](c.message, "sites")
	g, err := c.build(sites, c.flag("geographic"))
	if e, ok := errors.AsType[*earshot.SiteError](err); ok {
		return rowError("row", e.Site, e)
	} else if err != nil {
		return err
	}
	if c.flag("check") {
		if found, _ := spacing.LookLikeDegrees(sites); found {
			c.out.putText("warning", spacing.DegreesOnPlane)
		}
	}
	g, err = c.underRules(g, c.sites("relays").Numbers)
	if err == nil {
		c.keep("graph", g)
	}
	return err
}

// underRules returns g with the call's link rule, if it has one, and these relays, unless they are nil.
func (c *call) underRules(g *earshot.Graph, relays []int) (*earshot.Graph, error) {
	if !c.has("link_rule") {
		return ask.UnderRules(g, nil, relays)
	}
	rule, err := c.named("link_rule", ask.LinkRules...)
	if err != nil {
		return nil, err
	}
	return ask.UnderRules(g, new(earshot.LinkRule(rule)), relays)
}

func rowError(kind string, row int, e *earshot.SiteError) error {
	return fmt.Errorf("%s %d: the %s %g %s; correct it or leave the row out", kind, row, e.Field, e.Value, e.Problem)
}

// hold keeps a graph that was made here under the handle "into", and sends its sites and rules.
func (c *call) hold(g *earshot.Graph) error {
	c.keep("into", g)
	put(c.out, "geographic", g.Geographic())
	c.out.putText("link_rule", g.LinkRule().String())
	put(c.out, "relays", g.Rules().Relays...)
	return putEach(c, "sites", g.Len(), g.Site)
}

func (c *call) whatIf() error {
	s := earshot.Scenario{Without: c.sites("without").Numbers, With: list[earshot.Site](c.message, "with"), RangeScale: c.number("range scale")}
	if c.has("fixed range") {
		s.FixedRange = new(c.number("fixed range"))
	}
	g, err := c.underRules(c.g.Graph, c.sites("relays").Numbers)
	if err != nil {
		return err
	}
	variant, err := g.WhatIf(s, c.options()...)
	if e, ok := errors.AsType[*earshot.SiteError](err); ok && e.Site >= c.g.Len() {
		return rowError("added row", e.Site-c.g.Len(), e)
	} else if ok {
		return rowError("row", e.Site, e)
	} else if err != nil {
		return err
	}
	var added []earshot.Point
	for _, site := range s.With {
		added = append(added, earshot.Point{X: site.X, Y: site.Y, Z: site.Z})
	}
	c.warnOfOrder(added)
	return errors.Join(c.hold(variant.Graph()), c.putSiteEach("kept", variant.Kept(), variant.Old))
}

// putSiteEach is putEach for site numbers and counts of sites.
func (c *call) putSiteEach(name string, n int, value func(i int) int) error {
	return putEach(c, name, n, func(i int) int32 { return int32(value(i)) })
}

// widen takes each float32 for its shortest decimal, as the reader does with Parquet's.
func (c *call) widen() error {
	values := list[float32](c.message, "values")
	return putEach(c, "values", len(values), func(i int) float64 {
		var digits [24]byte
		wide, _ := strconv.ParseFloat(string(strconv.AppendFloat(digits[:0], float64(values[i]), 'e', -1, 32)), 64)
		return wide
	})
}

func (c *call) stats() error {
	stats, err := ask.Stats{Heights: true, NoComponents: true}.Ask(c.ctx, c.g)
	return errors.Join(err, c.putSummary(stats))
}

// points returns the field "points", once the graph has accepted each.
func (c *call) points() ([]earshot.Point, error) {
	points := list[earshot.Point](c.message, "points")
	for row, point := range points {
		if err := c.g.CheckPoint(point); err != nil {
			return nil, fmt.Errorf("row %d: %w; correct it or leave the row out", row, err)
		}
	}
	c.warnOfOrder(points)
	return points, nil
}

// warnOfOrder has Python warn if the points seem to have their latitude first.
func (c *call) warnOfOrder(points []earshot.Point) {
	if ask.LatitudeFirst(c.g.Graph, points...) {
		c.out.putText("warning", "far more of the points are in a site's range with their coordinates exchanged; give the longitude first")
	}
}

// useDemand gives the graph the call's points and weights as its demand, and reports whether there are any.
func (c *call) useDemand() (bool, error) {
	points, err := c.points()
	if err == nil && c.has("points") {
		c.g.Demand, err = ask.NewDemand(&sitefile.Points{Points: points, Weights: list[float64](c.message, "weights")}, 0)
	}
	// One point alone may well be far. Python itself warns of points with the latitude first.
	distance, far := ask.FarFromSites(c.ctx, c.g.Graph, points)
	if far && len(points) > 1 && !ask.LatitudeFirst(c.g.Graph, points...) {
		c.out.putText("warning", "the points lie about "+words.Amount(distance)+" from the nearest site; check their coordinate system and unit")
	}
	return c.has("points"), err
}

func (c *call) senders() ask.Senders {
	return ask.Senders{From: c.sites("sources"), MaxHops: c.optional("max hops")}
}
