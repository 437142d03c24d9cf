package export

import (
	"context"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"
)

const (
	rowsPerGroup   = 1 << 20 // a group is held in memory until it has this many
	valuesPerWrite = 4096    // a page can end only between writes
)

// writeParquet keeps to what every reader knows: plain encoding, Snappy and
// version 1 pages.
func writeParquet(ctx context.Context, w io.Writer, t Table, opts Options) error {
	out := parquet.NewWriter(w, parquetSchema(t), parquet.Compression(&parquet.Snappy),
		parquet.DefaultEncoding(&parquet.Plain), parquet.DataPageVersion(1), parquet.DataPageStatistics(false))
	held := 0
	err := eachBlock(ctx, t, opts, func(b *parquetBlock, columns []Values) { b.fill(t, columns) }, func(b *parquetBlock) error {
		for i, column := range out.ColumnWriters() {
			for values := range slices.Chunk(b.columns[i], valuesPerWrite) {
				if _, err := column.WriteRowValues(values); err != nil {
					return err
				}
			}
		}
		if held += len(b.columns[0]); held < rowsPerGroup {
			return nil
		}
		held = 0
		return out.Flush()
	})
	if err != nil {
		return err
	}
	return out.Close()
}

func (t Table) nullable(c Column) bool { return c.Kind == Site && t.shape != Edges }

func parquetSchema(t Table) *parquet.Schema {
	root := orderedGroup{Group: parquet.Group{}}
	for _, c := range t.Columns {
		node := parquet.Leaf(parquet.Int64Type)
		switch {
		case c.Kind == Real:
			node = parquet.Leaf(parquet.DoubleType)
		case c.Kind == Site && !t.IDs.Numbered():
			node = parquet.String()
		}
		if t.nullable(c) {
			node = parquet.Optional(node)
		}
		root.Group[c.Name] = node
		root.fields = append(root.fields, parquet.Group{c.Name: node}.Fields()...)
	}
	return parquet.NewSchema("schema", root)
}

// An orderedGroup keeps its columns in order, where a Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

type parquetBlock struct {
	columns [][]parquet.Value
	text    []byte // what the string values point into
}

func (b *parquetBlock) fill(t Table, columns []Values) {
	if b.text = b.text[:0]; b.columns == nil {
		b.columns = make([][]parquet.Value, len(columns))
	}
	for i, c := range t.Columns {
		values, defined := b.columns[i][:0], 0
		if t.nullable(c) {
			defined = 1
		}
		for _, f := range columns[i].Reals {
			values = append(values, parquet.DoubleValue(f).Level(0, defined, i))
		}
		for _, n := range columns[i].Ints {
			switch {
			case c.Kind == Count:
				values = append(values, parquet.Int64Value(int64(n)).Level(0, defined, i))
			case n < 0:
				values = append(values, parquet.NullValue().Level(0, 0, i))
			default:
				values = append(values, b.id(t.IDs, n).Level(0, defined, i))
			}
		}
		b.columns[i] = values
	}
}

func (b *parquetBlock) id(ids IDs, site int) parquet.Value {
	start := len(b.text)
	if b.text = ids.Append(b.text, site); !ids.Numbered() {
		return parquet.ByteArrayValue(b.text[start:])
	}
	var number int64
	for _, digit := range b.text[start:] {
		number = number*10 + int64(digit-'0')
	}
	b.text = b.text[:start]
	return parquet.Int64Value(number)
}
