package sitefile

import (
	"context"
	"fmt"
	"io"

	"github.com/earshot-graph/earshot/internal/base/pipeline"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/table"
)

// read works out a schema from the first rows, then parses blocks of rows in
// parallel and collects them in file order.
func (c *collector) read(ctx context.Context, r io.Reader) (*Result, error) {
	t, err := table.Open(r, table.Options{
		Separator: c.opts.Separator, Encoding: c.opts.Encoding, Sheet: c.opts.Sheet,
		Layer: c.opts.Layer, Records: c.opts.Records, Fields: c.opts.columnNames(),
		IsHeader: func(fields []string) bool { return headerScore(fields, c.opts) > 0 },
	})
	if err != nil {
		return nil, err
	}
	defer t.Close()
	c.place = t.Place
	if c.schema, err = newSchema(ctx, t, c.opts); err != nil {
		return nil, err
	}
	declared := t.CRS

	type block struct {
		rows   table.Block
		parsed batch
	}
	err = pipeline.Run(ctx, c.opts.Threads, func(b *block) error {
		return t.Next(&b.rows)
	}, func(b *block) {
		b.parsed.reset(b.rows.Size())
		for b.rows.Scan() {
			b.parsed.addRow(c.schema, b.rows.Fields, b.rows.Line)
		}
	}, func(b *block) error {
		if err := c.add(&b.parsed); err != nil {
			return err
		}
		return b.rows.Err()
	})
	if err != nil {
		return nil, err
	}
	if late := t.CRS; late != declared && c.schema.isPoint && c.opts.CRS == "" {
		if late.Kind != crs.Degrees {
			return nil, refuse(fmt.Sprintf("confirm it with --crs %s", excerpt(late.Name)), "the file declares its coordinate system only after coordinates that look like degrees")
		}
		c.schema.assumed, c.schema.undeclared = false, false
	}
	c.schema.warnings = append(c.schema.warnings, t.Warnings...)
	return c.finish()
}
