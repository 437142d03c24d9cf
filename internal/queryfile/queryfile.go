// Package queryfile answers a file of questions about reachability. It streams the
// rows, works on every core, and writes them back in order with their answers.
package queryfile

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/decimal"
	"github.com/earshot-graph/earshot/internal/export"
	"github.com/earshot-graph/earshot/internal/pipeline"
	"github.com/earshot-graph/earshot/internal/table"
	"github.com/earshot-graph/earshot/sitefile"
)

// Options says what the questions are about and how to write the answers.
type Options struct {
	Graph     *earshot.Graph
	IDs       *sitefile.IDs
	Oracle    *earshot.Oracle
	Cover     *earshot.Cover
	Separator byte // of the output
	RawIDs    bool // no text is neutralised, in the questions or in the answers
	Threads   int
	Progress  func(questions int) // optional
}

// Counts says how many questions there were, and how many of the answers are true.
type Counts struct{ Questions, Reachable int }

// A block is a run of rows on its way through. Blocks are reused.
type block struct {
	rows    table.Block
	echo    []byte // the rows as they will be written, without their answers
	ends    []int  // where each stops in echo
	pairs   [][2]int
	answers []bool
	output  []byte
	err     error
}

// Answer copies the rows of r, which messages call name, to w and adds the column
// reachable. The rows before a bad one are written.
func Answer(ctx context.Context, w io.Writer, r io.Reader, name string, opts Options) (counts Counts, err error) {
	located := func(err error) error {
		if err == nil || err == io.EOF {
			return err
		}
		return fmt.Errorf("%s: %w", name, err)
	}
	t, err := table.Open(r, table.Options{IsHeader: func(row []string) bool { return opts.isHeader(row) || opts.isQuestion(row) }})
	if err != nil {
		return counts, located(err)
	}
	defer t.Close()
	l, err := opts.readHeader(t)
	if err != nil {
		return counts, located(err)
	}
	var header []byte
	for _, name := range l.names {
		header = append(export.AppendCell(header, []byte(name), opts.RawIDs), opts.Separator)
	}
	if _, err := w.Write(append(header, "reachable\n"...)); err != nil {
		return counts, err
	}
	err = pipeline.Run(ctx, opts.Threads, func(b *block) error {
		return located(t.Next(&b.rows))
	}, func(b *block) {
		b.err = opts.read(b, l)
		b.answers = opts.Oracle.AppendReaches(b.answers, b.pairs)
		b.compose()
	}, func(b *block) error {
		if counts.add(b.answers); opts.Progress != nil {
			opts.Progress(counts.Questions)
		}
		if _, err := w.Write(b.output); err != nil {
			return err
		}
		return located(b.err)
	})
	return counts, err
}

func (c *Counts) add(answers []bool) {
	reachable := 0
	for _, answer := range answers {
		if answer {
			reachable++
		}
	}
	c.Questions, c.Reachable = c.Questions+len(answers), c.Reachable+reachable
}

// read takes the block's rows up to the first bad one. It answers those about
// points, and leaves the others as pairs.
func (o Options) read(b *block, l layout) error {
	b.echo, b.ends, b.pairs, b.answers = b.echo[:0], b.ends[:0], b.pairs[:0], b.answers[:0]
	for b.rows.Scan() {
		if err := o.readRow(b, &l); err != nil {
			return fmt.Errorf("%s %d: %w", l.place, b.rows.Line, err)
		}
		for _, cell := range b.rows.Fields {
			b.echo = append(export.AppendCell(b.echo, cell, o.RawIDs), o.Separator)
		}
		b.ends = append(b.ends, len(b.echo))
	}
	return b.rows.Err()
}

func (o *Options) readRow(b *block, l *layout) error {
	cells := b.rows.Fields
	if len(cells) != len(l.names) {
		return fmt.Errorf("expected %d fields and found %d; correct the row or remove it", len(l.names), len(cells))
	}
	from, err := o.siteIn(cells, l.from, l)
	if err != nil {
		return err
	}
	if l.to != none {
		to, err := o.siteIn(cells, l.to, l)
		if err == nil {
			b.pairs = append(b.pairs, [2]int{from, to})
		}
		return err
	}
	point, err := o.pointIn(cells, l)
	if err == nil {
		b.answers = append(b.answers, o.Cover.ReachesPoint(o.Oracle, from, point))
	}
	return err
}

func (o *Options) site(cell []byte) (int, bool) { return export.SiteIn(cell, o.IDs.Find, o.RawIDs) }

// siteIn finds the site in a column. It undoes a neutralised id in its cell, which
// would otherwise be neutralised twice.
func (o *Options) siteIn(cells [][]byte, column int, l *layout) (int, error) {
	site, ok := o.site(cells[column])
	if !ok {
		return 0, fmt.Errorf("%s %.60q is not the id of a site; correct the row or remove it", l.names[column], cells[column])
	}
	if id, neutralised := export.OriginalID(cells[column]); neutralised && o.IDs.At(site) == string(id) {
		cells[column] = id
	}
	return site, nil
}

func (o *Options) pointIn(cells [][]byte, l *layout) (point earshot.Point, err error) {
	var at [3]float64
	for axis, column := range l.point {
		if column == none {
			continue
		}
		if at[axis], err = decimal.Parse(cells[column]); err != nil {
			return point, fmt.Errorf("%s %.60q %w; correct the row or remove it", l.names[column], cells[column], err)
		}
	}
	point = earshot.Point{X: at[0], Y: at[1], Z: at[2]}
	if err := o.Graph.CheckPoint(point); err != nil {
		return point, fmt.Errorf("%w; correct the row or remove it", err)
	}
	return point, nil
}

// compose joins the rows with their answers.
func (b *block) compose() {
	b.output = b.output[:0]
	start := 0
	for i, end := range b.ends {
		b.output = append(strconv.AppendBool(append(b.output, b.echo[start:end]...), b.answers[i]), '\n')
		start = end
	}
}
