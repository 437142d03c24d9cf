package web

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot/internal/render"
)

// A tileKey is all that decides a tile's pixels.
type tileKey struct {
	render.Tile
	sites, ranges, spanner, components bool
	stretch                            float64
	search                             search // from is −1 for none
	maxHops                            int
}

func (s *Server) getTile(w http.ResponseWriter, r *request) error {
	key := tileKey{Tile: r.tile(), search: search{from: -1}}
	layers := map[string]*bool{"sites": &key.sites, "ranges": &key.ranges, "spanner": &key.spanner, "components": &key.components}
	for name := range strings.SplitSeq(r.text("layers", "sites,ranges,spanner,components"), ",") {
		if on := layers[name]; on != nil {
			*on = true
		} else if name != "" {
			r.fail(badRequest("there is no layer %q; use sites, ranges, spanner or components", name))
		}
	}
	if key.stretch = r.stretch(); r.has("from") {
		key.search, key.maxHops = search{s.site(r, "from"), r.flag("reverse")}, r.maxHops()
	}
	if err := r.check(); err != nil {
		return err
	}
	style, err := s.style(r.Context(), key)
	if err != nil {
		return err
	}
	picture, err := s.tiles.get(r.Context(), key, func(ctx context.Context) ([]byte, error) {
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

func (s *Server) style(ctx context.Context, key tileKey) (style render.Style, err error) {
	style = render.Style{Colouring: render.Plain(), Sites: key.sites, Ranges: key.ranges}
	if key.search.from >= 0 {
		tree, err := s.search(ctx, key.search)
		if err != nil {
			return style, err
		}
		style.Colouring = render.ByHops(tree, key.search.from, key.maxHops)
	} else if key.components {
		style.Colouring = render.ByComponent(s.oracle.Components())
	}
	if key.spanner {
		style.Edges, err = s.edges(ctx, key.stretch)
	}
	return style, err
}
