package export

import (
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"
)

const (
	rowsPerGroup   = 1 << 20 // a group is held in memory until it has this many
	valuesPerWrite = 4096    // a page can end only between writes
)

type parquetWriter struct {
	Table
	out  *parquet.GenericWriter[any] // no row type: values go straight to the columns
	held int                         // rows in the open group
}

// parquetRows keeps to what every reader knows: plain encoding, Snappy and
// version 1 pages.
func parquetRows(w io.Writer, t Table, opts Options) (RowWriter, error) {
	p := &parquetWriter{Table: t, out: parquet.NewGenericWriter[any](w, parquetSchema(t), parquet.Compression(&parquet.Snappy),
		parquet.DefaultEncoding(&parquet.Plain), parquet.DataPageVersion(1), parquet.DataPageStatistics(false))}
	if t.hasPolygons() {
		p.out.SetKeyValueMetadata("geo", geoParquetMetadata(t.Geometry, opts.CRS))
	}
	return p, nil
}

func (p *parquetWriter) Write(b *Batch) error {
	for i, column := range p.out.ColumnWriters() {
		for values := range slices.Chunk(b.values[i], valuesPerWrite) {
			if _, err := column.WriteRowValues(values); err != nil {
				return err
			}
		}
	}
	if p.held += len(b.values[0]); p.held < rowsPerGroup {
		return nil
	}
	p.held = 0
	return p.out.Flush()
}

func (p *parquetWriter) Close() error { return p.out.Close() }

func (t Table) nullable(c Column) bool { return c.Kind == Site && !t.full }

func parquetSchema(t Table) *parquet.Schema {
	root := orderedGroup{Group: parquet.Group{}}
	for _, c := range t.Columns {
		node := parquet.Leaf(parquet.Int64Type)
		switch {
		case c.Kind == Real:
			node = parquet.Leaf(parquet.DoubleType)
		case c.Kind == Flag:
			node = parquet.Leaf(parquet.BooleanType)
		case c.Kind == wkb:
			node = parquet.Leaf(parquet.ByteArrayType)
		case c.Kind == Text || c.Kind == Site && !t.IDs.Numbered():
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

func (p *parquetWriter) Encode(b *Batch, columns []Values) {
	if b.text = b.text[:0]; b.values == nil {
		b.values = make([][]parquet.Value, len(columns))
	}
	for i, c := range p.Columns {
		values, defined := b.values[i][:0], 0
		if p.nullable(c) {
			defined = 1
		}
		for _, f := range columns[i].Reals {
			values = append(values, parquet.DoubleValue(f).Level(0, defined, i))
		}
		for row, n := range columns[i].Ints {
			value, level := parquet.NullValue(), defined
			switch {
			case c.Kind == Count:
				value = parquet.Int64Value(int64(n))
			case c.Kind == Flag:
				value = parquet.BooleanValue(n != 0)
			case c.Kind == Text || c.Kind == wkb:
				start := len(b.text)
				b.text = append(b.text, columns[i].textAt(row)...)
				value = parquet.ByteArrayValue(b.text[start:])
			case n >= 0:
				value = b.id(p.IDs, n)
			default:
				level = 0
			}
			values = append(values, value.Level(0, level, i))
		}
		b.values[i] = values
	}
}

func (b *Batch) id(ids IDs, site int) parquet.Value {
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
