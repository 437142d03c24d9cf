package worker

import (
	"errors"
	"fmt"

	"github.com/earshot-graph/earshot"
)

func (c *call) search(sources []int, opts ...earshot.BFSOption) (*earshot.Tree, error) {
	if c.flag("reverse") {
		opts = append(opts, earshot.WithReverse())
	}
	return c.g.BFS(c.ctx, sources, optionsAs(c, opts...)...)
}

func (c *call) bfs() error {
	method, err := c.named("method", []string{earshot.BFSAuto: "auto", earshot.BFSTree: "tree", earshot.BFSSpanner: "spanner"}...)
	if err != nil {
		return err
	}
	opts := []earshot.BFSOption{earshot.WithBFSMethod(earshot.BFSMethod(method))}
	if c.has("max hops") {
		opts = append(opts, earshot.WithMaxHops(c.whole("max hops")))
	}
	tree, err := c.search(c.sites("sources"), opts...)
	if err != nil {
		return err
	}
	n := c.g.Len()
	return errors.Join(c.putSiteEach("hops", n, tree.Hops), c.putSiteEach("parent", n, tree.Parent), c.putSiteEach("origin", n, tree.Origin))
}

func (c *call) distances() error {
	method, err := c.method()
	if err != nil {
		return err
	}
	g, stretch := c.g, c.number("stretch")
	if g.walked == nil || g.walked.Stretch() != stretch || g.walkedMethod != method {
		if g.walked, err = g.Spanner(c.ctx, stretch, optionsAs(c, earshot.WithMethod(method))...); err != nil {
			return err
		}
		g.walkedMethod = method
	}
	d, err := g.walked.Distances(c.ctx, c.whole("source"))
	if err != nil {
		return err
	}
	return errors.Join(putEach(c, "distance", g.Len(), d.To), c.putSiteEach("parent", g.Len(), d.Parent))
}

func (c *call) route() error {
	if _, err := c.named("by", "hops", "distance"); err != nil {
		return err
	}
	find := c.g.RouteByHops
	if c.text("by") == "distance" {
		find = c.g.RouteByDistance
	}
	path, err := find(c.ctx, c.whole("source"), c.whole("target"), c.options()...)
	c.out.putSites("path", path)
	return err
}

func (c *call) components() error {
	components, err := c.g.Components(c.ctx, c.options()...)
	if err != nil {
		return err
	}
	return c.putSiteEach("labels", c.g.Len(), components.Of)
}

func (c *call) reaches() error {
	oracle, err := c.g.Oracle(c.ctx, c.options()...)
	if err != nil {
		return err
	}
	sources, targets := list[int32](c.message, "sources"), list[int32](c.message, "targets")
	answers := make([]bool, len(sources))
	err = c.inParallel(len(sources), func(lo, hi int) {
		pairs := make([][2]int, hi-lo)
		for i := range pairs {
			pairs[i] = [2]int{int(sources[lo+i]), int(targets[lo+i])}
		}
		oracle.AppendReaches(answers[lo:lo:hi], pairs)
	})
	put(c.out, "answers", answers...)
	return err
}

func (c *call) reachesPoints() error {
	points, err := c.points()
	if err != nil {
		return err
	}
	oracle, err := c.g.Oracle(c.ctx, c.options()...)
	if err != nil {
		return err
	}
	sources, rows := list[int32](c.message, "sources"), list[int32](c.message, "targets")
	return putEach(c, "answers", len(sources), func(i int) bool { return oracle.ReachesPoint(int(sources[i]), points[rows[i]]) })
}

func (c *call) linked() error   { return putPairs(c, c.g.Linked) }
func (c *call) distance() error { return putPairs(c, c.g.Distance) }

func putPairs[T element](c *call, answer func(p, q int) T) error {
	sources, targets := list[int32](c.message, "sources"), list[int32](c.message, "targets")
	return putEach(c, "answers", len(sources), func(i int) T { return answer(int(sources[i]), int(targets[i])) })
}

// criticalSites answers for the components if sources is nil.
func (c *call) criticalSites(sources []int) ([]earshot.CriticalSite, error) {
	switch {
	case sources == nil:
		return c.g.Critical(c.ctx, c.options()...)
	case c.flag("reverse"):
		return c.g.CriticalTo(c.ctx, sources, c.options()...)
	}
	return c.g.CriticalFrom(c.ctx, sources, c.options()...)
}

func (c *call) critical() error {
	sites, err := c.criticalSites(c.sites("sources"))
	cutOff := make([]int32, c.g.Len())
	for _, s := range sites {
		cutOff[s.Site] = int32(s.CutOff)
	}
	put(c.out, "cut off", cutOff...)
	return err
}

func (c *call) leastRange() error {
	least, err := c.g.LeastRange(c.ctx, earshot.RangeGoal{
		From: c.sites("sources"), To: c.sites("targets"), Keep: c.sites("keep"),
		Reverse: c.flag("reverse"), Share: c.number("share"), Common: c.flag("common"),
	}, c.options()...)
	if e, ok := errors.AsType[*earshot.NoRangeError](err); ok {
		return fmt.Errorf("no range meets the goal: the site in row %d must reach farther, but its range is 0 or is kept; "+
			"give it one, leave it out with what_if, or use share= or common=True", e.Site)
	}
	put(c.out, "numbers", least.Value, least.Length)
	c.out.putSites("pair", []int{least.Source, least.Target})
	return err
}

// hops returns how far a chosen site counts.
func (c *call) hops() int {
	if !c.has("hops") {
		return earshot.AnyHops
	}
	return c.whole("hops")
}

func (c *call) choose() error {
	demand, err := c.points()
	if err != nil {
		return err
	}
	goal := earshot.ChoiceGoal{
		Demand: demand, Weights: list[float64](c.message, "weights"),
		Hops: c.hops(), Keep: c.sites("keep"), Reverse: c.flag("reverse"), Effort: c.number("effort"),
	}
	if c.has("count") {
		goal.Count = new(c.whole("count"))
	}
	choice, err := c.g.Choose(c.ctx, goal, c.options()...)
	if err != nil {
		return err
	}
	put(c.out, "numbers", choice.Reached, choice.Demand, choice.Unreachable, choice.Bound)
	put(c.out, "optimal", choice.Optimal)
	chosen := choice.Sites
	return errors.Join(
		c.putSiteEach("sites", len(chosen), func(i int) int { return chosen[i].Site }),
		putEach(c, "added", len(chosen), func(i int) float64 { return chosen[i].Added }))
}
