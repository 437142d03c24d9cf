package sitefile

import (
	"context"
	"io"
	"strings"

	"github.com/earshot-graph/earshot/internal/delimited"
	"github.com/earshot-graph/earshot/internal/pipeline"
)

// readText reads delimited text. Like any format, it gives the collector a
// schema, and then batches in file order.
func readText(ctx context.Context, r io.Reader, sites *collector) error {
	text, err := delimited.NewReader(r)
	if err != nil {
		return err
	}
	first, _, err := text.Peek()
	if err == io.EOF {
		return refuse("it needs at least a header, such as x,y,range", "the file is empty")
	}
	if err != nil {
		return err
	}
	if len(first) == 1 && strings.ContainsAny(strings.TrimSpace(first[0]), ";\t| ") {
		return refuse("save it as comma-separated text with the header on the first line",
			"the first row, %q, has no commas", excerpt(first[0]))
	}
	head := headerOf(first, sites.opts)
	if head.inFile {
		text.Skip()
	}
	if sites.schema, err = newSchema(head, sites.opts); err != nil {
		return err
	}

	type block struct {
		rows   delimited.Block
		parsed batch
	}
	return pipeline.Run(ctx, sites.opts.Threads, func(b *block) error {
		return text.Next(&b.rows)
	}, func(b *block) {
		b.parsed.reset(b.rows.Size())
		for b.rows.Scan() {
			b.parsed.addRow(sites.schema, b.rows.Fields, b.rows.Line)
		}
	}, func(b *block) error {
		if err := sites.add(&b.parsed); err != nil {
			return err
		}
		return b.rows.Err()
	})
}
