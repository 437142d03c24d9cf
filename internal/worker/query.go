package worker

import (
	"errors"
	"fmt"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
)

func (c *call) bfs() error {
	method, err := c.named("method", ask.BFSMethods...)
	if err != nil {
		return err
	}
	q := ask.BFS{From: c.sites("sources"), Reverse: c.flag("reverse"), MaxHops: c.optional("max hops"), Method: earshot.BFSMethod(method)}
	found, err := q.Ask(c.ctx, c.g)
	if err != nil {
		return err
	}
	n, tree := c.g.Len(), found.Tree
	return errors.Join(c.putSiteEach("hops", n, tree.Hops), c.putSiteEach("parent", n, tree.Parent), c.putSiteEach("origin", n, tree.Origin))
}

func (c *call) distances() error {
	through, err := c.spannerKind()
	if err != nil {
		return err
	}
	d, err := ask.Distances{From: ask.Site(c.whole("source")), Through: through}.Ask(c.ctx, c.g)
	if err != nil {
		return err
	}
	return errors.Join(putEach(c, "distance", c.g.Len(), d.To), c.putSiteEach("parent", c.g.Len(), d.Parent))
}

func (c *call) route() error {
	if _, err := c.named("by", "hops", "distance"); err != nil {
		return err
	}
	points, err := c.points()
	if err != nil {
		return err
	}
	q := ask.Route{From: ask.Site(c.whole("source")), To: ask.Site(c.whole("target")), ByDistance: c.text("by") == "distance"}
	if len(points) > 0 {
		q.Point = &points[0]
	}
	found, err := q.Ask(c.ctx, c.g)
	c.out.putSites("path", found.Sites)
	return err
}

func (c *call) components() error {
	components, err := ask.Components{}.Ask(c.ctx, c.g)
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
	// Broadcasting can make far more questions than there are points, so they go in batches.
	const batch = 1 << 20
	sources, rows := list[int32](c.message, "sources"), list[int32](c.message, "targets")
	answers, asked := make([]bool, len(rows)), make([]earshot.Point, min(len(rows), batch))
	for lo := 0; lo < len(rows); lo += batch {
		hi := min(lo+batch, len(rows))
		for i, row := range rows[lo:hi] {
			asked[i] = points[row]
		}
		found, err := oracle.ReachesPoints(c.ctx, converted[int](sources[lo:hi]), asked[:hi-lo], c.options()...)
		if err != nil {
			return err
		}
		copy(answers[lo:], found)
	}
	put(c.out, "answers", answers...)
	return nil
}

func (c *call) linked() error   { return putPairs(c, c.g.Linked) }
func (c *call) distance() error { return putPairs(c, c.g.Distance) }

func putPairs[T element](c *call, answer func(p, q int) T) error {
	sources, targets := list[int32](c.message, "sources"), list[int32](c.message, "targets")
	return putEach(c, "answers", len(sources), func(i int) T { return answer(int(sources[i]), int(targets[i])) })
}

func (c *call) coverage() error {
	if _, err := c.useDemand(); err != nil {
		return err
	}
	found, err := ask.Coverage{Senders: c.senders(), AtLeast: c.whole("at least")}.Ask(c.ctx, c.g)
	if err != nil {
		return err
	}
	m := found.Len()
	return errors.Join(c.putSummary(found.Summary), putEach(c, "covered", m, found.Covers),
		c.putSiteEach("sites", m, found.Sites), c.putSiteEach("nearest", m, found.Nearest), putEach(c, "distance", m, found.Distance))
}

func (c *call) critical() error {
	forDemand, err := c.useDemand()
	if err != nil {
		return err
	}
	q := ask.Critical{From: c.sites("sources"), Reverse: c.flag("reverse"), MaxHops: c.optional("max hops"), ForDemand: forDemand}
	found, err := q.Ask(c.ctx, c.g)
	cutOff := make([]float64, c.g.Len())
	for _, s := range found.Sites {
		cutOff[s.Site] = s.CutOff
	}
	put(c.out, "cut off", cutOff...)
	return err
}

func (c *call) leastRange() error {
	least, err := ask.LeastRange{
		From: c.sites("sources"), To: c.sites("targets"), Keep: c.sites("keep"),
		Reverse: c.flag("reverse"), Share: c.number("share"), Common: c.flag("common"),
	}.Ask(c.ctx, c.g)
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
	forDemand, err := c.useDemand()
	if err != nil {
		return err
	}
	goal := earshot.ChoiceGoal{Count: c.optional("count"), Hops: c.hops(), Reverse: c.flag("reverse"), Effort: c.number("effort")}
	choice, err := ask.Choose{Goal: goal, Keep: c.sites("keep"), ForDemand: forDemand}.Ask(c.ctx, c.g)
	if err != nil {
		return err
	}
	chosen := choice.Sites
	return errors.Join(c.putSummary(choice.Summary),
		c.putSiteEach("sites", len(chosen), func(i int) int { return chosen[i].Site }),
		putEach(c, "added", len(chosen), func(i int) float64 { return chosen[i].Added }))
}

func (c *call) place() error {
	forDemand, err := c.useDemand()
	if err != nil {
		return err
	}
	q := ask.Place{Senders: c.senders(), ForDemand: forDemand, Range: c.number("range"), Count: c.optional("count"), Effort: c.number("effort")}
	if c.has("candidates") {
		q.Candidates = append([]earshot.Site{}, list[earshot.Site](c.message, "candidates")...)
	}
	found, err := q.Ask(c.ctx, c.g)
	if err != nil {
		return err
	}
	placed := found.Sites
	return errors.Join(c.putSummary(found.Summary),
		putEach(c, "sites", len(placed), func(i int) earshot.Site { return placed[i].Site }),
		c.putSiteEach("candidates", len(placed), func(i int) int { return placed[i].Candidate }),
		putEach(c, "added", len(placed), func(i int) float64 { return placed[i].Added }))
}
