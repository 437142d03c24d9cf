package table

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// A parquetFile decodes the wanted columns of a Parquet file, page by page.
type parquetFile struct {
	columns []*parquetColumn
	groups  []parquet.RowGroup // those not begun
	left    int64              // rows in the current group
	row     int
}

// A parquetColumn is one cell of each row. It has one leaf, or those of x, y
// and perhaps z if it is a point stored as a structure.
type parquetColumn struct {
	leaves []*leafReader
	format valueFormat
}

func (t *Reader) openParquet() (err error) {
	defer recoverDamage(&err)
	if err := checkFooter(t.file.Data); err != nil {
		return err
	}
	file, err := parquet.OpenFile(t.file.Data, t.file.Data.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return stream.Damaged("Parquet", err)
	}
	if text, ok := file.Lookup("geo"); ok {
		if err := t.readGeoMetadata(text); err != nil {
			return err
		}
	}
	d := &parquetFile{groups: file.RowGroups()}
	t.Place, t.Names, t.closer = "row", []string{}, d.close
	for _, column := range file.Root().Columns() {
		d.addColumn(t, column)
	}
	// The cells have types, so no rows are needed to understand them.
	return t.store(d.next, 0)
}

// recoverDamage turns the library's panics on bad input into errors.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = stream.Damaged("Parquet", fmt.Errorf("%v", cause))
	}
}

// checkFooter keeps the library from allocating whatever length the file claims.
func checkFooter(data *io.SectionReader) error {
	var tail [8]byte
	if _, err := data.ReadAt(tail[:], data.Size()-8); err != nil || string(tail[4:]) != "PAR1" ||
		int64(binary.LittleEndian.Uint32(tail[:])) > data.Size()-12 {
		return stream.Damaged("Parquet", io.ErrUnexpectedEOF)
	}
	return nil
}

func (t *Reader) readGeoMetadata(text string) error {
	var geo struct {
		Primary string `json:"primary_column"`
		Columns map[string]struct{ CRS json.RawMessage }
	}
	if err := json.Unmarshal([]byte(text), &geo); err != nil {
		return stream.Damaged("GeoParquet", err)
	}
	t.Geometry = geo.Primary
	switch declared := string(geo.Columns[geo.Primary].CRS); declared {
	case "":
		t.CRS = crs.WGS84
	case "null":
	default:
		t.CRS = crs.Parse(strings.Trim(declared, `"`))
	}
	return nil
}

// addColumn adds the leaves under c that have one value in each row.
func (d *parquetFile) addColumn(t *Reader, c *parquet.Column) {
	name := strings.Join(c.Path(), ".")
	column := new(parquetColumn)
	switch {
	case c.Repeated():
		return
	case c.Leaf():
		if system, ok := geometrySystem(c); ok && t.Geometry == "" {
			t.Geometry, t.CRS = name, system
		}
		column.leaves, column.format = []*leafReader{{index: c.Index()}}, formatOf(c.Type(), name == t.Geometry)
	case name == t.Geometry && c.Column("x") != nil && c.Column("y") != nil:
		for _, axis := range []string{"x", "y", "z"} {
			if leaf := c.Column(axis); leaf != nil {
				column.leaves = append(column.leaves, &leafReader{index: leaf.Index()})
			}
		}
		column.format = appendPlain
	default:
		for _, child := range c.Columns() {
			d.addColumn(t, child)
		}
		return
	}
	t.Names, d.columns = append(t.Names, name), append(d.columns, column)
}

// geometrySystem reports whether c has one of Parquet's own geometry types.
func geometrySystem(c *parquet.Column) (_ crs.System, ok bool) {
	var name string
	switch kind := logicalType(c.Type()).(type) {
	case *format.GeometryType:
		name = kind.CRS
	case *format.GeographyType:
		name = kind.CRS
	default:
		return crs.System{}, false
	}
	if name == "" {
		return crs.WGS84, true
	}
	return crs.Parse(name), true
}

func (d *parquetFile) next(row *record, wanted selection) (err error) {
	defer recoverDamage(&err)
	for d.left <= 0 {
		if len(d.groups) == 0 {
			return io.EOF
		}
		d.startGroup(wanted)
	}
	d.left--
	d.row++
	row.reset(d.row)
	for i, column := range d.columns {
		if wanted.has(i) {
			if err := column.read(row.at(i)); err != nil {
				return stream.Damaged("Parquet", err)
			}
		}
	}
	return nil
}

func (d *parquetFile) startGroup(wanted selection) {
	d.close()
	chunks := d.groups[0].ColumnChunks()
	d.left, d.groups = d.groups[0].NumRows(), d.groups[1:]
	for i, column := range d.columns {
		for _, leaf := range column.leaves {
			if wanted.has(i) {
				leaf.values = parquet.NewColumnChunkValueReader(chunks[leaf.index])
			}
		}
	}
}

func (d *parquetFile) close() {
	for _, column := range d.columns {
		for _, leaf := range column.leaves {
			if leaf.values != nil {
				leaf.values.Close()
				leaf.values, leaf.unread = nil, nil
			}
		}
	}
}

func (c *parquetColumn) read(field *[]byte) error {
	isPoint := len(c.leaves) > 1
	if isPoint {
		*field = append(*field, "POINT ("...)
	}
	for _, leaf := range c.leaves {
		value, err := leaf.next()
		if err != nil {
			return err
		}
		if !value.IsNull() {
			*field = c.format(*field, value)
		}
		if isPoint {
			*field = append(*field, ' ')
		}
	}
	if isPoint {
		(*field)[len(*field)-1] = ')'
	}
	if len(*field) > stream.MaxRow {
		return stream.Refuse("choose another column", "a cell is longer than %d MiB", stream.MaxRow>>20)
	}
	return nil
}

type leafReader struct {
	index          int
	values         parquet.ColumnChunkValueReader
	buffer, unread []parquet.Value
}

func (l *leafReader) next() (parquet.Value, error) {
	if len(l.unread) == 0 {
		if l.buffer == nil {
			l.buffer = make([]parquet.Value, 256)
		}
		n, err := l.values.ReadValues(l.buffer)
		if n == 0 {
			return parquet.Value{}, err
		}
		l.unread = l.buffer[:n]
	}
	value := l.unread[0]
	l.unread = l.unread[1:]
	return value, nil
}
