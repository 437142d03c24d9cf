package web

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/render"
	"github.com/earshot-graph/earshot/sitefile"
)

const (
	mostChanges  = 1000 // sites left out and added, in one scenario
	bytesPerSite = 200  // about what a world takes, apart from the text of its ids
)

// A world is the sites as a scenario leaves them, ready for questions.
type world struct {
	*Server
	Graph *earshot.Graph // these two hide those of the server's Config
	IDs   *sitefile.IDs
	net   *ask.Network

	key      digest
	scenario scenario
	variant  *earshot.Variant // nil if only the rules may differ from the server's

	scene  *render.Scene
	frame  func() render.Box
	oracle *earshot.Oracle
}

// A scenario is how a request changes the served graph.
type scenario struct {
	earshot.Scenario
	link     earshot.LinkRule
	allRelay bool // the clients relay too; never set if there are none
}

func (c scenario) changesSites() bool { return len(c.Without)+len(c.With) > 0 || c.RangeScale != 1 }

// rulesOnly returns the scenario without its changes to the sites.
func (c scenario) rulesOnly() scenario {
	c.Scenario = earshot.Scenario{RangeScale: 1}
	return c
}

func (s *Server) digestOf(c scenario) digest {
	if !c.changesSites() && c.link == s.Graph.LinkRule() && !c.allRelay {
		return digest{}
	}
	return sha256.Sum256(fmt.Append(nil, c.Without, c.With, c.RangeScale, int(c.link), c.allRelay))
}

// A digest stands for a scenario. That of the one which changes nothing is zero.
type digest [sha256.Size]byte

// An in is the key of a cache for something in one world.
type in[K comparable] struct {
	world digest
	key   K
}

// cached asks a question, unless a cache has the answer under some key.
func cached[K comparable, A any](ctx context.Context, s *world, c *cache[in[K], A], key K, q ask.Question[A]) (A, error) {
	return c.get(ctx, in[K]{s.key, key}, func(ctx context.Context) (A, error) { return q.Ask(ctx, s.net) })
}

// admitted asks a question once there is room for heavy work.
func admitted[A any](ctx context.Context, s *world, q ask.Question[A]) (A, error) {
	return through(ctx, s.heavy, func(ctx context.Context) (A, error) { return q.Ask(ctx, s.net) })
}

func (s *world) prepare(ctx context.Context) (err error) {
	s.frame = memory.OnceValue(s.scene.Frame)
	s.net = &ask.Network{Graph: s.Graph, IDs: s.IDs, Demand: s.Demand, Find: s.find, Threads: s.Threads}
	s.oracle, _, err = ask.Reach{}.Prepare(ctx, s.net)
	return err
}

// bytes estimates the memory that the world takes.
func (s *world) bytes() int {
	total := bytesPerSite * s.Graph.Len()
	if !s.IDs.Numbered() {
		var id []byte
		for site := range s.IDs.Len() {
			id = s.IDs.Append(id[:0], site)
			total += len(id)
		}
	}
	return total
}

// A question is a handler that answers for any world.
type question func(*world, http.ResponseWriter, *request) error

// inScenario puts a question to the world that the request describes.
func (s *Server) inScenario(answer question) handler {
	return func(w http.ResponseWriter, r *request) error {
		scenario := s.readScenario(r)
		if r.err != nil {
			return r.err
		}
		key := s.digestOf(scenario)
		if key == (digest{}) {
			return answer(s.base, w, r)
		}
		// A request keeps its world alive after the cache has dropped it, so those are limited too.
		if err := s.inUse.enter(r.Context(), key); err != nil {
			return err
		}
		defer s.inUse.leave(key)
		changed, err := s.worldOf(r.Context(), scenario)
		if err != nil {
			return err
		}
		return answer(changed, w, r)
	}
}

func (s *Server) worldOf(ctx context.Context, c scenario) (*world, error) {
	key := s.digestOf(c)
	if key == (digest{}) {
		return s.base, nil
	}
	return s.worlds.get(ctx, key, func(ctx context.Context) (*world, error) { return s.newWorld(ctx, key, c) })
}

func (s *Server) readScenario(r *request) (scenario scenario) {
	without, with, scale := r.all("without"), r.all("with"), r.text("range_scale", "1")
	if scenario.link = s.Graph.LinkRule(); r.has("link_rule") {
		scenario.link = earshot.LinkRule(slices.Index(ask.LinkRules, r.choice("link_rule", ask.LinkRules...)))
	}
	scenario.allRelay = r.flag("all_relay") && s.Graph.HasClients()
	if len(without)+len(with) > mostChanges {
		r.fail(badRequest("a scenario leaves out and adds at most %d sites; download its sites, and serve that file", mostChanges))
		return scenario
	}
	for _, id := range without {
		site, err := s.base.find(id)
		if err != nil {
			r.fail(fmt.Errorf("without: %w", err))
			return scenario
		}
		scenario.Without = append(scenario.Without, site)
	}
	scenario.Without = slices.Compact(slices.Sorted(slices.Values(scenario.Without)))
	for _, text := range with {
		n := r.numbers("with", text, 3, 4, "x,y,range or lon,lat,range, with any height before the range")
		site := earshot.Site{X: n[0], Y: n[1], Range: n[len(n)-1]}
		if len(n) == 4 {
			site.Z = n[2]
		}
		scenario.With = append(scenario.With, site)
	}
	const form = "a number above 0, such as 0.8"
	if scenario.RangeScale = r.numbers("range_scale", scale, 1, 1, form)[0]; !(scenario.RangeScale > 0) {
		r.fail(badRequest("range_scale is %q; write it as %s", scale, form))
	}
	return scenario
}

func (s *Server) newWorld(ctx context.Context, key digest, c scenario) (_ *world, err error) {
	rules := s.Graph.Rules()
	if rules.Link = c.link; c.allRelay {
		rules.Relays = nil
	}
	w := &world{Server: s, IDs: s.IDs, key: key, scenario: c}
	if w.Graph, err = s.Graph.WithRules(rules); err != nil {
		return nil, err
	}
	if c.changesSites() {
		if err := cmp.Or(w.changeSites(), ctx.Err()); err != nil {
			return nil, err
		}
	}
	w.scene = s.base.scene.Variant(w.Graph)
	return w, w.prepare(ctx)
}

// changeSites gives a new world the sites of its scenario.
func (s *world) changeSites() error {
	variant, err := s.Graph.WhatIf(s.scenario.Scenario, earshot.WithThreads(s.Threads))
	if e, ok := errors.AsType[*earshot.SiteError](err); ok {
		if e.Site < s.Graph.Len() {
			return badRequest("the %s of %q %s; change range_scale", e.Field, s.IDs.At(e.Site), e.Problem)
		}
		return badRequest("with, number %d: the %s %g %s", e.Site-s.Graph.Len()+1, e.Field, e.Value, e.Problem)
	} else if err != nil {
		return badRequest("%v", err)
	}
	s.variant, s.Graph = variant, variant.Graph()
	s.IDs, err = s.IDs.WhatIf(variant)
	return err
}
