// Package queryfile answers a file of questions about reachability. It streams the
// rows, works on every core, and writes them back in order with their answers.
package queryfile

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/pipeline"
	"github.com/earshot-graph/earshot/internal/read/delimited"
	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/stream"
	"github.com/earshot-graph/earshot/internal/read/table"
	"github.com/earshot-graph/earshot/internal/results/export"
	"github.com/earshot-graph/earshot/sitefile"
)

// Options says what the questions are about and how to write the answers.
type Options struct {
	Graph    *earshot.Graph
	IDs      *sitefile.IDs
	LeftOut  map[string]bool // ids that --without has removed
	Oracle   *earshot.Oracle
	Cover    *earshot.Cover // if set, finds the cover set of each point, in place of the oracle's own way
	Format   export.Format  // of the output
	RawIDs   bool           // no text is neutralised, in the questions or in the answers
	Threads  int
	Progress func(questions int)   // optional
	Warn     func(sentence string) // optional

	exactIDs bool // the questions are in a format that never neutralises
}

// Counts says how many questions there were, and how many of the answers are true.
type Counts struct{ Questions, Reachable int }

// A block is a run of rows on its way through. Blocks are reused.
type block struct {
	rows    table.Block
	columns []export.Values
	pairs   [][2]int
	sources []int // of the points
	points  []earshot.Point
	answers []bool
	output  export.Batch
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
	t, err := table.Open(r, table.Options{Context: ctx, Verbatim: true, IsHeader: func(row []string) bool { return opts.isHeader(row) || opts.isQuestion(row) }})
	if err != nil {
		return counts, located(err)
	}
	defer t.Close()
	opts.exactIDs = t.Names != nil
	l, err := opts.readHeader(t)
	if err != nil {
		return counts, located(err)
	}
	out, err := opts.Format.Rows(w, l.columns, opts.IDs, export.Options{RawIDs: opts.RawIDs})
	if err != nil {
		return counts, err
	}
	err = pipeline.Run(ctx, opts.Threads, func(b *block) error {
		return located(t.Next(&b.rows))
	}, func(b *block) {
		b.err = opts.read(b, l)
		b.err = cmp.Or(opts.answer(ctx, b), b.err)
		b.addAnswers()
		out.Encode(&b.output, b.columns)
	}, func(b *block) error {
		if counts.add(b.answers); opts.Progress != nil {
			opts.Progress(counts.Questions)
		}
		if err := out.Write(&b.output); err != nil {
			return err
		}
		return located(b.err)
	})
	if err != nil {
		return counts, err
	}
	for _, warning := range t.Warnings {
		if opts.Warn != nil {
			opts.Warn(name + ": " + warning.String())
		}
	}
	return counts, out.Close()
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

// read takes the block's rows up to the first bad one.
func (o Options) read(b *block, l layout) error {
	b.pairs, b.sources, b.points = b.pairs[:0], b.sources[:0], b.points[:0]
	if b.columns == nil {
		b.columns = make([]export.Values, len(l.columns))
	}
	for i := range b.columns {
		b.columns[i].Reset()
	}
	for b.rows.Scan() {
		q, err := o.readRow(b.rows.Fields, &l)
		if err != nil && o.isComment(b.rows.Fields, &l) {
			continue
		} else if err != nil {
			return fmt.Errorf("%s %d: %w", l.place, b.rows.Line, err)
		}
		if o.echo(b, &l, q); l.to != none {
			b.pairs = append(b.pairs, [2]int{q.from, q.to})
		} else {
			b.sources, b.points = append(b.sources, q.from), append(b.points, pointAt(q.point))
		}
	}
	return b.rows.Err()
}

func (o *Options) answer(ctx context.Context, b *block) (err error) {
	b.answers = o.Oracle.AppendReaches(b.answers[:0], b.pairs)
	if o.Cover == nil && len(b.points) > 0 {
		b.answers, err = o.Oracle.ReachesPoints(ctx, b.sources, b.points, earshot.WithThreads(1))
		return err
	}
	for i, point := range b.points {
		b.answers = append(b.answers, o.Cover.ReachesPoint(o.Oracle, b.sources[i], point))
	}
	return nil
}

func (o *Options) readRow(cells [][]byte, l *layout) (q question, err error) {
	if len(cells) != len(l.names) && (len(cells) < len(l.names) || !delimited.Blank(cells[len(l.names):])) {
		return q, fmt.Errorf("expected %d fields and found %d; correct the row or remove it", len(l.names), len(cells))
	}
	if q.from, err = o.siteIn(cells, l.from, l); err != nil {
		return q, err
	}
	if l.to != none {
		q.to, err = o.siteIn(cells, l.to, l)
	} else {
		q.point, err = o.pointIn(cells, l)
	}
	return q, err
}

// isComment tells a comment from a faulty question, since ids may start with # too.
func (o *Options) isComment(cells [][]byte, l *layout) bool {
	return table.IsComment(string(cells[0])) && (len(cells) < len(l.names) || string(cells[0]) == "#" || bytes.HasPrefix(cells[0], []byte("# ")))
}

func (o *Options) site(id []byte) (int, bool) {
	return export.SiteIn(id, o.IDs.Find, o.RawIDs || o.exactIDs)
}

// siteIn finds the site in a column. It undoes a neutralised id in its cell, which
// would otherwise be neutralised twice.
func (o *Options) siteIn(cells [][]byte, column int, l *layout) (int, error) {
	site, ok := o.site(cells[column])
	if !ok && o.LeftOut[string(cells[column])] {
		return 0, fmt.Errorf("%s %.60q is left out by --without; remove the rows that name it, or drop that flag", l.names[column], cells[column])
	} else if !ok {
		return 0, fmt.Errorf("%s %.60q is not the id of a site; correct the row or remove it", l.names[column], cells[column])
	}
	if id, neutralised := export.OriginalID(cells[column]); neutralised && o.IDs.At(site) == string(id) {
		cells[column] = id
	}
	return site, nil
}

func (o *Options) pointIn(cells [][]byte, l *layout) (at [3]float64, err error) {
	for axis, column := range l.point {
		if column == none {
			continue
		}
		if at[axis], err = o.coordinate(cells[column], axis, l.style); err == field.ErrAmbiguous {
			return at, fmt.Errorf("%s %.60q %w; write every number with a decimal point, and without separators", l.names[column], cells[column], err)
		} else if err != nil {
			return at, fmt.Errorf("%s %.60q %w; correct the row or remove it", l.names[column], cells[column], err)
		}
	}
	if err := o.Graph.CheckPoint(pointAt(at)); err != nil {
		return at, fmt.Errorf("%w; correct the row or remove it", err)
	}
	return at, nil
}

func (o *Options) coordinate(text []byte, axis int, style field.Style) (float64, error) {
	if f, err := decimal.Parse(text); err == nil && style == field.AssumePoint {
		return f, nil
	}
	if text, _ = stream.UTF8(text); o.Graph.Geographic() && axis < 2 {
		return field.Degrees(string(text), []string{"EW", "NS"}[axis], style)
	}
	return field.Number(string(text), style)
}

func pointAt(at [3]float64) earshot.Point { return earshot.Point{X: at[0], Y: at[1], Z: at[2]} }

// addAnswers fills the last column.
func (b *block) addAnswers() {
	column := &b.columns[len(b.columns)-1]
	for _, answer := range b.answers {
		column.AddFlag(answer)
	}
}
