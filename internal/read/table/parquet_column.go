package table

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/earshot-graph/earshot/internal/read/shape"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A parquetColumn is one cell of each row. It has one leaf, or those of x, y
// and perhaps z if it is a geometry stored as a structure.
type parquetColumn struct {
	name     string
	leaves   []*leafReader
	isList   bool
	encoding string    // the type of such a geometry
	axes     [3][]byte // the cells of its leaves
	arrays   []byte    // and those as GeoJSON's coordinates
	fault    error     // why it cannot be read at all
}

var knownCodecs = []format.CompressionCodec{format.Uncompressed, format.Snappy, format.Gzip, format.Brotli, format.Zstd, format.Lz4Raw}

func (c *parquetColumn) add(d *parquetFile, leaf *parquet.Column, n nesting, isGeometry bool) {
	element := d.footer.leaves[leaf.Index()]
	l := &leafReader{file: d, index: leaf.Index(), lists: n.lists, format: formatOf(leaf.Type(), element, isGeometry, d.verbatim)}
	if c.leaves = append(c.leaves, l); l.format == nil {
		c.fault = stream.Refuse("save it as numbers or text", "the column %.60q has a Parquet logical type that is not known", c.name)
	}
	for _, group := range d.footer.Metadata().RowGroups {
		if chunk := &group.Columns[l.index]; !slices.Contains(knownCodecs, chunk.MetaData.Codec) {
			c.fault = stream.Refuse("save the file with snappy, zstd or gzip", "the column %.60q is compressed with the codec %v, which is not read", c.name, chunk.MetaData.Codec)
		} else if chunk.FilePath != "" {
			c.fault = stream.Refuse("read that file", "the column %.60q is stored in another file, %.60q", c.name, chunk.FilePath)
		}
	}
}

func (c *parquetColumn) read(field *[]byte) (err error) {
	if c.fault != nil {
		return c.fault
	}
	defer recoverDamage(&err)
	if len(c.leaves) == 1 {
		*field, err = c.leaves[0].appendCell(*field)
	} else {
		*field, err = c.appendGeometry(*field)
	}
	if err != nil {
		return stream.Damaged("Parquet", err)
	} else if len(*field) > stream.MaxRow {
		return errLongCell
	}
	return nil
}

var errLongCell = stream.Refuse("choose another column", "a cell is longer than %d MiB", stream.MaxRow>>20)

// appendGeometry joins the leaves, which hold numbers in lists of the same form.
func (c *parquetColumn) appendGeometry(dst []byte) (_ []byte, err error) {
	var rest [3][]byte
	for i, leaf := range c.leaves {
		if c.axes[i], err = leaf.appendCell(c.axes[i][:0]); err != nil {
			return nil, err
		}
		rest[i] = c.axes[i]
	}
	if len(bytes.Trim(rest[0], "[]Na")) == 0 && len(bytes.Trim(rest[1], "[]Na")) == 0 { // null, or NaN for an empty point
		return dst, nil
	}
	const marks = "[],"
	c.arrays = c.arrays[:0]
	for len(rest[0]) > 0 {
		if strings.IndexByte(marks, rest[0][0]) >= 0 {
			c.arrays, rest[0] = append(c.arrays, rest[0][0]), rest[0][1:]
			continue
		}
		c.arrays = append(c.arrays, '[')
		for i := range c.leaves {
			number := bytes.TrimLeft(rest[i], marks)
			if rest[i] = nil; bytes.ContainsAny(number, marks) {
				end := bytes.IndexAny(number, marks)
				number, rest[i] = number[:end], number[end:]
			}
			c.arrays = append(append(c.arrays, number...), ',')
		}
		c.arrays[len(c.arrays)-1] = ']'
	}
	if len(c.arrays) == 0 {
		return append(dst, shape.Damaged...), nil
	}
	if c.leaves[0].lists == nil {
		return shape.AppendJSON(dst, "Point", c.arrays), nil
	}
	return shape.AppendJSON(dst, c.listType(), c.arrays), nil
}

// listType returns the type of a geometry whose leaves are lists.
func (c *parquetColumn) listType() string {
	if slices.Contains([]string{"linestring", "polygon", "multilinestring", "multipolygon"}, c.encoding) {
		return c.encoding
	}
	return "MultiPoint"
}

func (c *parquetColumn) rewind() {
	for _, leaf := range c.leaves {
		leaf.closeChunk()
		leaf.group, leaf.left, leaf.buffer = 0, 0, nil
	}
}

// A leafReader reads the values of one leaf of the schema, through all row groups.
type leafReader struct {
	file   *parquetFile
	index  int
	lists  []int // as in nesting
	format valueFormat

	group          int   // the next to begin
	left           int64 // rows in the current one
	values         parquet.ColumnChunkValueReader
	buffer, unread []parquet.Value
}

func (l *leafReader) closeChunk() {
	if l.values != nil {
		l.values.Close()
		l.values, l.unread = nil, nil
	}
}

// peek makes unread hold a value, or returns io.EOF at the end of the row group.
func (l *leafReader) peek() error {
	if len(l.unread) > 0 {
		return nil
	}
	if l.buffer == nil {
		l.buffer = make([]parquet.Value, 256)
	}
	n, err := l.values.ReadValues(l.buffer)
	if l.unread = l.buffer[:n]; n > 0 {
		return nil
	} else if err == nil {
		return io.ErrNoProgress
	}
	return err
}

func (l *leafReader) take() parquet.Value {
	value := l.unread[0]
	l.unread = l.unread[1:]
	return value
}

// appendCell appends what the next row holds.
func (l *leafReader) appendCell(dst []byte) ([]byte, error) {
	for ; l.left <= 0; l.group++ {
		l.closeChunk()
		group := l.file.footer.RowGroups()[l.group]
		if group.NumRows() <= 0 {
			continue
		}
		if err := checkPages(l.file.table.file, &l.file.footer.Metadata().RowGroups[l.group].Columns[l.index].MetaData); err != nil {
			return dst, err
		}
		l.left, l.values = group.NumRows(), parquet.NewColumnChunkValueReader(group.ColumnChunks()[l.index])
	}
	l.left--
	if err := l.peek(); err != nil {
		return dst, err
	}
	if l.lists != nil {
		return l.appendList(dst)
	}
	if value := l.take(); !value.IsNull() {
		dst = l.format(dst, value)
	}
	return dst, nil
}

// appendList appends a list as JSON. A value's repetition level says in which
// list it follows the one before, and its definition level how deep it lies.
func (l *leafReader) appendList(dst []byte) ([]byte, error) {
	depth := 0
	for {
		value := l.take()
		for ; depth < len(l.lists) && value.DefinitionLevel() >= l.lists[depth]-1 && (depth == 0 || value.DefinitionLevel() >= l.lists[depth-1]); depth++ {
			dst = append(dst, '[')
		}
		if !value.IsNull() {
			dst = l.appendItem(dst, value)
		} else if depth > 0 && value.DefinitionLevel() >= l.lists[depth-1] {
			dst = append(dst, "null"...)
		}
		next := 0
		if err := l.peek(); err == nil {
			next = l.unread[0].RepetitionLevel()
		} else if err != io.EOF {
			return dst, err
		}
		for ; depth > next; depth-- {
			dst = append(dst, ']')
		}
		if next == 0 {
			return dst, nil
		} else if dst = append(dst, ','); len(dst) > stream.MaxRow {
			return dst, errLongCell
		}
	}
}

func (l *leafReader) appendItem(dst []byte, value parquet.Value) []byte {
	start := len(dst)
	dst = l.format(dst, value)
	isBytes := value.Kind() == parquet.ByteArray
	if item := jsontext.Value(dst[start:]); isBytes || !item.IsValid() {
		text, _ := stream.UTF8(bytes.Clone(item))
		dst, _ = jsontext.AppendQuote(dst[:start], text) // valid UTF-8 cannot fail
	}
	return dst
}
