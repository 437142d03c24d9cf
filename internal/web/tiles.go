package web

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/render"
)

// A tileKey is all that decides a tile's pixels.
type tileKey struct {
	render.Tile
	sites, ranges, spanner, components, critical, demand bool
	kind                                                 ask.Spanner
	search                                               search // may be noSearch
	goal                                                 goal   // the zero value for no choice
}

func (s *world) getTile(w http.ResponseWriter, r *request) error {
	key := tileKey{Tile: r.tile(), kind: r.spannerKind(), search: s.optionalSearch(r)}
	layers := map[string]*bool{"sites": &key.sites, "ranges": &key.ranges, "spanner": &key.spanner, "components": &key.components, "critical": &key.critical, "demand": &key.demand}
	for name := range strings.SplitSeq(r.text("layers", "sites,ranges,spanner,components"), ",") {
		if on := layers[name]; on != nil {
			*on = true
		} else if name != "" {
			r.fail(badRequest("there is no layer %q; use sites, ranges, spanner, components, critical or demand", name))
		}
	}
	if r.has("choose") {
		key.goal = r.goal("choose")
		key.goal.forDemand = key.demand
	}
	if key.demand && s.Demand == nil {
		r.fail(errNoDemand)
	}
	if key.demand && key.search.reverse {
		r.fail(errDemandInReverse)
	}
	if err := r.check(); err != nil {
		return err
	}
	style, err := s.style(r.Context(), key)
	if err != nil {
		return err
	}
	picture, err := s.tiles.get(r.Context(), in[tileKey]{s.key, key}, func(ctx context.Context) ([]byte, error) {
		var b bytes.Buffer
		err := s.scene.WriteTile(ctx, &b, key.Tile, style)
		return b.Bytes(), err
	})
	if err != nil {
		return err
	}
	return send(w, "image/png", picture)
}

func (r *request) tile() render.Tile {
	row, isPNG := strings.CutSuffix(r.PathValue("y"), ".png")
	row, dense := strings.CutSuffix(row, "@2x")
	number := func(text string, end int64) int64 {
		n, err := strconv.ParseInt(text, 10, 64)
		if err != nil || n < 0 || n >= end || !isPNG {
			r.fail(problem{http.StatusNotFound, fmt.Sprintf(
				"there is no such tile; use /tiles/{z}/{x}/{y}.png with z from 0 to %d, and x and y below 2^z", render.MaxZoom)})
			return 0
		}
		return n
	}
	zoom := number(r.PathValue("z"), render.MaxZoom+1)
	t := render.Tile{Zoom: zoom, X: number(r.PathValue("x"), 1<<zoom), Y: number(row, 1<<zoom), Density: 1}
	if dense {
		t.Density = 2
	}
	return t
}

func (s *world) style(ctx context.Context, key tileKey) (style render.Style, err error) {
	style = render.Style{Overlay: render.Overlay{Colouring: render.Plain()}, Sites: key.sites, Ranges: key.ranges}
	if key.components {
		style.Overlay = ask.ComponentsAnswer{Components: s.oracle.Components()}.Overlay(s.net)
	}
	if key.goal != (goal{}) {
		choice, err := s.choice(ctx, key.goal)
		if err != nil {
			return style, err
		}
		style.Overlay = choice.Overlay(s.net)
	}
	if key.demand && (key.search != noSearch || key.goal == goal{}) {
		covered, err := s.coverage(ctx, ask.Coverage{Senders: key.search.senders(), AtLeast: 1})
		if err != nil {
			return style, err
		}
		style.Overlay = covered.Overlay(s.net).With(style.Overlay)
	} else if key.search != noSearch {
		found, err := s.sharedSearch(ctx, key.search)
		if err != nil {
			return style, err
		}
		style.Colouring = found.Overlay(s.net).Colouring
	}
	if key.critical {
		critical, err := s.critical(ctx, key.search, key.demand)
		if err != nil {
			return style, err
		}
		style.Overlay = style.With(critical.Overlay(s.net))
	}
	if key.spanner {
		style.Edges, err = s.edges(ctx, key.kind)
	}
	return style, err
}
