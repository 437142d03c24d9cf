package export

import (
	"context"
	"io"

	"github.com/earshot-graph/earshot/internal/pipeline"
)

const itemsPerBlock = 2048

// eachBlock hands the table's blocks to emit in order, while prepare works on
// later ones. Each State starts as a zero value and is reused.
func eachBlock[State any](ctx context.Context, t Table, opts Options, prepare func(*State, []Values), emit func(*State) error) error {
	type block struct {
		first, end int
		columns    []Values
		state      State
	}
	taken := 0
	return pipeline.Run(ctx, opts.Threads, func(b *block) error {
		if taken == t.Items {
			return io.EOF
		}
		b.first, b.end = taken, min(taken+itemsPerBlock, t.Items)
		taken = b.end
		return nil
	}, func(b *block) {
		if b.columns == nil {
			b.columns = make([]Values, len(t.Columns))
		}
		for i, c := range b.columns {
			b.columns[i] = Values{c.Ints[:0], c.Reals[:0]}
		}
		t.Fill(b.columns, b.first, b.end)
		prepare(&b.state, b.columns)
	}, func(b *block) error {
		if opts.Progress != nil {
			opts.Progress(b.end, t.Items)
		}
		return emit(&b.state)
	})
}

// stream writes head, then the text that encode makes of each block.
func (t Table) stream(ctx context.Context, w io.Writer, opts Options, head string, encode func(dst []byte, columns []Values) []byte) error {
	if _, err := io.WriteString(w, head); err != nil {
		return err
	}
	return eachBlock(ctx, t, opts, func(text *[]byte, columns []Values) {
		*text = encode((*text)[:0], columns)
	}, func(text *[]byte) error {
		_, err := w.Write(*text)
		return err
	})
}

// rowsIn returns the number of rows in a block.
func rowsIn(columns []Values) int { return len(columns[0].Ints) + len(columns[0].Reals) }
