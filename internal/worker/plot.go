package worker

import (
	"bytes"

	"github.com/earshot-graph/earshot/internal/render"
)

func (c *call) plot() error {
	if _, err := c.named("format", "png", "svg"); err != nil {
		return err
	}
	p := &render.Plot{
		Graph: c.g.Graph, Stretch: c.number("stretch"), Threads: c.threads,
		Width: c.whole("width"), Height: c.whole("height"),
	}
	if err := c.markPlot(p); err != nil {
		return err
	}
	write := p.WritePNG
	if c.text("format") == "svg" {
		write = p.WriteSVG
	}
	var picture bytes.Buffer
	err := write(c.ctx, &picture)
	put(c.out, "picture", picture.Bytes()...)
	return err
}

// markPlot finds what colours and marks the sites.
func (c *call) markPlot(p *render.Plot) (err error) {
	ids, sources := c.ids(), c.sites("sources")
	id := func(site int) string { return string(ids.Append(nil, site)) }
	switch {
	case sources != nil:
		p.Search = &render.Search{Source: sources[0], ID: id(sources[0]), Reverse: c.flag("reverse")}
		p.Search.Tree, err = c.search(sources)
	case c.has("count"):
		p.Choice, err = render.Choose(c.ctx, p.Graph, c.whole("count"), c.hops(), c.options()...)
	default:
		p.Components, err = c.g.Components(c.ctx, c.options()...)
	}
	if err == nil && c.flag("critical") {
		p.Critical = &render.Critical{ID: id}
		p.Critical.Sites, err = c.criticalSites(sources)
	}
	return err
}
