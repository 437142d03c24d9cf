package export

import (
	"context"
	"io"

	"github.com/earshot-graph/earshot/internal/base/pipeline"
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
		for i := range b.columns {
			b.columns[i].Reset()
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
	rows, err := newTextRows(w, head, encode)
	if err != nil {
		return err
	}
	return eachBlock(ctx, t, opts, rows.Encode, rows.Write)
}

// rowsIn returns the number of rows in a block.
func rowsIn(columns []Values) int { return len(columns[0].Ints) + len(columns[0].Reals) }

func (t Table) countRows(ctx context.Context, threads int) (count int64, err error) {
	if t.count > 0 {
		return t.count, nil
	}
	err = eachBlock(ctx, t, Options{Threads: threads},
		func(rows *int, columns []Values) { *rows = rowsIn(columns) },
		func(rows *int) error { count += int64(*rows); return nil })
	return count, err
}
