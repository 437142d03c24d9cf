package worker

import (
	"bytes"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/render"
)

func (c *call) plot() error {
	if _, err := c.named("format", "png", "svg"); err != nil {
		return err
	}
	q := ask.Plot{Stretch: c.number("stretch"), From: c.sites("sources"), Reverse: c.flag("reverse"), MaxHops: c.optional("max hops"), Critical: c.flag("critical")}
	if c.flag("choose") {
		q.Choose = &earshot.ChoiceGoal{Count: c.optional("count"), Hops: c.hops()}
	}
	c.g.IDs = c.ids()
	plot, err := q.Ask(c.ctx, c.g)
	if err != nil {
		return err
	}
	plot.Width, plot.Height = c.whole("width"), c.whole("height")
	var picture bytes.Buffer
	err = render.Formats[c.text("format")](plot, c.ctx, &picture)
	put(c.out, "picture", picture.Bytes()...)
	return err
}
