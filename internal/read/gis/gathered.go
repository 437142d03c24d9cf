package gis

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

const (
	maxColumns = 16384 // as in a spreadsheet
	maxGrowth  = 4     // of the rows over the XML, beyond the size of one row
)

// A key names a column. The format's own fields and the user's data may share a name.
type key struct {
	name string
	own  bool
}

// gathered holds the rows of an XML file, in which any record may bring a new column.
// They wait in a spool until all columns are known: each as its size, its number, and
// then its cells, as a column, a length and text.
type gathered struct {
	layer   *Layer
	columns map[key]int
	keys    []key
	dropped bool // there are more columns than maxColumns
	spool   stream.Spool
	rows    int
	input   int64 // bytes of XML so far

	skipped   []int                   // the numbers, in rising order, of rows that turn out not to be wanted
	lateShape func(number int) []byte // if set, it has the geometries that were not known in time

	cells   [][]byte // of the row that is being read, by column
	filled  []int    // its columns that are not empty
	encoded []byte
}

func (l *Layer) gather(place string) *gathered {
	g := &gathered{layer: l, columns: map[key]int{}}
	l.Place, l.Geometry, l.CRS = place, geometry, crs.WGS84
	l.input.OnClose(g.spool.Close)
	g.setOwn(geometry, nil)
	return g
}

// reader returns a reader of some XML from which the rows come.
func (g *gathered) reader(text io.Reader, opts Options) *xmlReader {
	return newXMLReader(countingReader{text, &g.input}, opts)
}

type countingReader struct {
	io.Reader
	count *int64
}

func (r countingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	*r.count += int64(n)
	return n, err
}

func (g *gathered) setOwn(name string, text []byte)  { g.set(key{name, true}, text) }
func (g *gathered) setData(name string, text []byte) { g.set(key{name, false}, text) }

// set stores a cell. Two different values under one name make it unreadable as a number.
func (g *gathered) set(k key, text []byte) {
	column, ok := g.columns[k]
	if !ok {
		if len(g.keys) >= maxColumns && !k.own {
			g.dropped = true
			return
		}
		column = len(g.keys)
		g.columns[k], g.keys, g.cells = column, append(g.keys, k), append(g.cells, nil)
	}
	switch cell := &g.cells[column]; {
	case len(text) == 0:
	case len(*cell) == 0:
		*cell, g.filled = append(*cell, text...), append(g.filled, column)
	case !bytes.Equal(*cell, text):
		*cell = append(append(*cell, " and also "...), text...)
	}
}

// endRow keeps the cells that were set as the row with this number.
func (g *gathered) endRow(number int) error {
	row := binary.AppendUvarint(append(g.encoded[:0], 0, 0, 0, 0), uint64(number))
	for _, column := range g.filled {
		cell := g.cells[column]
		row = append(binary.AppendUvarint(binary.AppendUvarint(row, uint64(column)), uint64(len(cell))), cell...)
		if g.cells[column] = cell[:0]; cap(cell) > 4096 {
			g.cells[column] = nil
		}
	}
	binary.LittleEndian.PutUint32(row, uint32(len(row)-4))
	g.encoded, g.filled = row, g.filled[:0]
	g.rows++
	if g.spool.Size() > stream.MaxRow+maxGrowth*g.input {
		return stream.Refuse("shorten the names of its folders", "the rows repeat text until they are over %d times as large as the file", maxGrowth)
	}
	_, err := g.spool.Write(row)
	return err
}

// publish makes the layer give the rows. Where two columns share a name, rename gives each its final one.
func (g *gathered) publish(rename func(key) string) {
	l, uses := g.layer, map[key]bool{}
	for _, k := range g.keys {
		uses[key{strings.ToLower(k.name), k.own}] = true
	}
	for _, k := range g.keys {
		switch lower := strings.ToLower(k.name); {
		case lower == geometry && !k.own:
			k.name = "properties." + k.name
		case lower != geometry && uses[key{lower, !k.own}]:
			k.name = rename(k)
		}
		l.Names = append(l.Names, k.name)
	}
	if g.dropped {
		l.Warn("the file has over %d different fields, and only the first are read", maxColumns)
	}
	r := bufio.NewReaderSize(io.NewSectionReader(&g.spool, 0, g.spool.Size()), 64<<10)
	l.Next = func(row Row) (int, error) {
		for {
			if _, err := io.ReadFull(r, g.resize(4)); err != nil {
				return 0, err
			}
			data := g.resize(int(binary.LittleEndian.Uint32(g.encoded)))
			if _, err := io.ReadFull(r, data); err != nil {
				return 0, stream.Damaged("temporary", err)
			}
			take := func() int {
				value, size := binary.Uvarint(data)
				data = data[size:]
				return int(value)
			}
			number := take()
			if len(g.skipped) > 0 && g.skipped[0] == number {
				g.skipped = g.skipped[1:]
				continue
			}
			for len(data) > 0 {
				column, size := take(), take()
				if row.Wants(column) {
					row.Set(column, data[:size])
				}
				data = data[size:]
			}
			if column := g.columns[key{geometry, true}]; g.lateShape != nil && row.Wants(column) {
				if cell := g.lateShape(number); cell != nil {
					row.Set(column, cell)
				}
			}
			return number, nil
		}
	}
}

func (g *gathered) resize(size int) []byte {
	g.encoded = slices.Grow(g.encoded[:0], size)[:size]
	return g.encoded
}

// dataFirst is the rule for publish by which the user's data keep their names.
func dataFirst(prefix string) func(key) string {
	return func(k key) string {
		if k.own {
			return prefix + k.name
		}
		return k.name
	}
}

// ownFirst is the rule by which the format's own fields do.
func ownFirst(prefix string) func(key) string {
	return func(k key) string {
		if k.own {
			return k.name
		}
		return prefix + k.name
	}
}
