package worker

import (
	"bytes"
	"errors"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/read/field"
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
	q.New, q.Title, q.Names = c.sites("new").Numbers, c.text("title"), c.flag("names")
	if c.has("labels") {
		q.Labels = &ask.Labels{Of: c.sites("labels").Numbers}
		for names, i := c.texts("label names"), 0; i < names.Len(); i++ {
			q.Labels.Names = append(q.Labels.Names, string(names.at(i)))
		}
	}
	if _, err := c.useDemand(); err != nil {
		return err
	}
	metres := field.Metres(c.text("unit"))
	if metres == 0 && !c.g.Geographic() && c.text("units") != "" {
		return errors.New("units needs to know the unit of x and y; read sites that name their coordinate system, or leave out units")
	}
	c.g.IDs = c.ids()
	plot, err := q.Ask(c.ctx, c.g)
	if err != nil {
		return err
	}
	plot.Width, plot.Height = c.whole("width"), c.whole("height")
	plot.Metres, plot.Miles = metres, c.text("units") == "mi"
	var picture bytes.Buffer
	err = render.Formats[c.text("format")](plot, c.ctx, &picture)
	put(c.out, "picture", picture.Bytes()...)
	return err
}
