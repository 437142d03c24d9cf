package sitefile

import (
	"context"
	"io"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/pipeline"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/heading"
	"github.com/earshot-graph/earshot/internal/read/message"
	"github.com/earshot-graph/earshot/internal/read/table"
)

// read takes every format through the same three steps. It works out a schema
// from the first rows, parses all rows by it, and judges the result as a whole.
func (c *collector) read(ctx context.Context, r io.Reader) (*Result, error) {
	t, err := table.Open(r, table.Options{
		Context: ctx, Separator: c.opts.Separator, Encoding: c.opts.Encoding, Sheet: c.opts.Sheet,
		Layer: c.opts.Layer, Records: c.opts.Records, Fields: c.opts.columnNames(),
		Shapes: c.opts.Centres, ShapesAlone: c.third == heading.Weight,
		AllFields: slices.Contains(c.opts.Columns, AllColumns),
		IsHeader:  func(fields []string) bool { return headerScore(fields, c.opts) > 0 },
	})
	if err != nil {
		return nil, err
	}
	defer t.Close()
	c.place, c.fileSize = t.Place, t.Size
	if c.schema, err = newSchema(ctx, t, c.opts, c.third, c.added); err == nil && c.noRange != nil && !c.added && c.ranges.given == nil {
		err = c.withOtherNeeds(c.noRange)
	}
	if e, ok := err.(*fault); ok {
		for _, warning := range t.Warnings { // they may name the cause, such as a missing .dbf
			err = e.and(&fault{problem: warning}, c.place)
		}
	}
	if err != nil {
		return nil, err
	}
	if err := c.parseRows(ctx, t); err != nil {
		return nil, explained(t, err)
	}
	c.Warnings = append(c.Warnings, t.Warnings...)
	result, err := c.finish()
	return result, explained(t, err)
}

// parseRows parses blocks of rows in parallel, and collects them in file order.
func (c *collector) parseRows(ctx context.Context, t *table.Reader) error {
	type block struct {
		rows   table.Block
		parsed batch
	}
	s, declared := c.schema, t.CRS
	err := pipeline.Run(ctx, c.opts.Threads, func(b *block) error {
		return t.Next(&b.rows)
	}, func(b *block) {
		b.parsed.reset(b.rows.Size())
		for b.rows.Scan() {
			b.parsed.addRow(s, b.rows.Fields, b.rows.Line)
		}
	}, func(b *block) error {
		if err := c.add(&b.parsed); err != nil {
			return err
		}
		return b.rows.Err()
	})
	if err != nil {
		return err
	}
	if late := t.CRS; late != declared && s.isPoint && !s.forced {
		if late.Kind != crs.Degrees || late.IsConverted() || s.z.column == s.x.column && late.Height != "" && late.Height != "m" {
			return refuse(message.Sprintf("confirm it with {crs=%s}", excerpt(late.Name)), "the file declares its coordinate system only after coordinates that look like degrees")
		}
		s.assumed, s.undeclared = false, false
	}
	return nil
}

// withOtherNeeds adds to an error whatever the first rows would be refused for
// next, so that one message has all the flags that the file needs.
func (c *collector) withOtherNeeds(first *fault) error {
	var b batch
	for _, row := range c.rows {
		cells := make([][]byte, len(row.Fields))
		for i, text := range row.Fields {
			cells[i] = []byte(text)
		}
		b.addRow(c.schema, cells, row.Line)
	}
	c.opts.Progress = nil
	err := c.add(&b)
	if err == nil {
		err = c.checkIDs()
	}
	if err != nil {
		return first.and(err, c.place)
	}
	return first
}

// explained says why the cell that stops the run is empty, where a spreadsheet shows it filled.
func explained(t *table.Reader, err error) error {
	if e, ok := err.(*fault); ok && t.WhyEmpty != nil && e.problem == message.Plain(decimal.ErrEmpty.Error()) {
		if problem, hint := t.WhyEmpty(e.line, e.column); problem != "" {
			e.problem, e.hint = problem, hint
		}
	}
	return err
}
