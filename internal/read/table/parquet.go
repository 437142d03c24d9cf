package table

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// sampleCell is where a cell in the head is cut off. No number or point is that long.
const sampleCell = 1000

// A parquetFile decodes the wanted columns of a Parquet file, page by page.
type parquetFile struct {
	table    *Reader
	footer   *parquetFooter
	verbatim bool
	columns  []*parquetColumn
	row      int
	rows     int64
}

func (t *Reader) openParquet(opts Options) (err error) {
	defer recoverDamage(&err)
	footer, err := openFooter(t.file.Data)
	if err != nil {
		return err
	}
	if err := footer.declareGeometries(t); err != nil {
		return err
	}
	d := &parquetFile{table: t, footer: footer, verbatim: opts.Verbatim}
	t.Place, t.Names = "row", []string{}
	for _, group := range footer.RowGroups() {
		d.rows += max(group.NumRows(), 0)
	}
	for _, column := range footer.Root().Columns() {
		d.addColumns(column, nesting{})
	}
	if !opts.Verbatim { // lists do not change the numbers of the other columns
		isList := func(c *parquetColumn) bool { return c.isList }
		lists := slices.DeleteFunc(slices.Clone(d.columns), func(c *parquetColumn) bool { return !c.isList })
		d.columns = append(slices.DeleteFunc(d.columns, isList), lists...)
	}
	for _, c := range d.columns {
		t.file.OnClose(c.rewind)
		t.Names, t.Nested = append(t.Names, c.name), append(t.Nested, c.isList)
	}
	t.Head, t.stored = d.sample(), &storedRows{decode: d.next, width: len(d.columns)}
	return nil
}

// recoverDamage turns the library's panics on bad input into errors.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = stream.Damaged("Parquet", fmt.Errorf("%v", cause))
	}
}

// A nesting is the way from the top of the schema to a node.
type nesting struct {
	names   []string
	defined int   // the definition level of a value that is there
	lists   []int // that of an item, for each list on the way
	unnamed int   // so many next nodes only wrap a list's items
}

func (n nesting) enter(c *parquet.Column) nesting {
	if n.unnamed > 0 {
		n.unnamed--
	} else {
		n.names = append(slices.Clip(n.names), c.Name())
	}
	if !c.Required() {
		n.defined++
	}
	if c.Repeated() {
		n.lists = append(slices.Clip(n.lists), n.defined)
	}
	if inner := c.Columns(); len(inner) == 1 && (inner[0].Repeated() && !c.Repeated() || c.Repeated() && slices.Contains([]string{"list", "bag"}, c.Name())) {
		n.unnamed = 1
	}
	return n
}

// addColumns adds a column for each leaf under c, or one for a geometry.
func (d *parquetFile) addColumns(c *parquet.Column, outer nesting) {
	n := outer.enter(c)
	column := &parquetColumn{name: strings.Join(n.names, ".")}
	_, isGeometry := d.table.Systems[column.name]
	switch {
	case c.Leaf():
		element := d.footer.leaves[c.Index()]
		if system, ok := d.footer.geometrySystem(element); ok && !isGeometry && n.lists == nil {
			d.table.addGeometry(column.name, system)
		}
		column.isList = n.lists != nil
		column.add(d, c, n, isGeometry)
	case isGeometry && c.Column("x") != nil && c.Column("y") != nil:
		column.encoding = d.footer.encodings[column.name]
		for _, axis := range []string{"x", "y", "z"} {
			if leaf := c.Column(axis); leaf != nil && leaf.Leaf() {
				column.add(d, leaf, n.enter(leaf), false)
			}
		}
	default:
		for _, child := range c.Columns() {
			d.addColumns(child, n)
		}
		return
	}
	d.columns = append(d.columns, column)
}

// sample returns the first rows. It reads one column after another, so that a
// wide file takes no more memory. A column's faults matter only if it is kept.
func (d *parquetFile) sample() []Row {
	rows := make([]Row, min(d.rows, headRows, int64(max(headCells/max(len(d.columns), 1), 1))))
	for i := range rows {
		rows[i] = Row{Fields: make([]string, len(d.columns)), Line: i + 1}
	}
	var cell []byte
	for i, column := range d.columns {
		for _, row := range rows {
			if cell = cell[:0]; column.read(&cell) != nil {
				break
			}
			text, _ := stream.UTF8(cell)
			row.Fields[i] = strings.ToValidUTF8(string(text[:min(len(text), sampleCell)]), "")
		}
		column.rewind()
	}
	return rows
}

func (d *parquetFile) next(row *record) error {
	if int64(d.row) >= d.rows {
		return io.EOF
	}
	d.row++
	row.reset(d.row)
	for i, column := range d.columns {
		if row.Wants(i) {
			if err := column.read(row.at(i)); err != nil {
				return err
			}
		}
	}
	return nil
}
