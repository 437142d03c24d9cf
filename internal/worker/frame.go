package worker

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"strconv"
)

// A frame is the columns of a pandas DataFrame. It goes to the reader as JSON, so that it
// means what the same table does in a file.
type frame struct {
	rows    int
	columns []column
}

// A column may stop short of the frame's last row.
type column struct {
	name       string
	rows       int
	appendCell func(dst []byte, row int) []byte
}

func (c *call) frame() frame {
	f, names := frame{rows: c.whole("rows")}, c.texts("columns")
	for i := range names.Len() {
		col, key := column{name: string(names.at(i))}, strconv.Itoa(i)
		switch {
		case c.has(key + " int64"):
			values := list[int64](c.message, key+" int64")
			col.rows, col.appendCell = len(values), func(dst []byte, row int) []byte { return strconv.AppendInt(dst, values[row], 10) }
		case c.has(key + " float32"):
			values := list[float32](c.message, key+" float32")
			col.rows, col.appendCell = len(values), func(dst []byte, row int) []byte { return appendFloat(dst, float64(values[row]), 32) }
		case c.has(key + " float64"):
			values := list[float64](c.message, key+" float64")
			col.rows, col.appendCell = len(values), func(dst []byte, row int) []byte { return appendFloat(dst, values[row], 64) }
		default:
			values := c.texts(key)
			col.rows, col.appendCell = values.Len(), func(dst []byte, row int) []byte { return appendString(dst, string(values.at(row))) }
		}
		f.columns = append(f.columns, col)
	}
	return f
}

// appendFloat takes NaN for a missing value, as pandas does.
func appendFloat(dst []byte, v float64, bits int) []byte {
	switch {
	case math.IsNaN(v):
		return append(dst, "null"...)
	case math.IsInf(v, 0):
		return appendString(dst, strconv.FormatFloat(v, 'f', -1, bits))
	}
	return strconv.AppendFloat(dst, v, 'f', -1, bits)
}

func appendString(dst []byte, text string) []byte {
	quoted, _ := json.Marshal(text) // a string always has a form
	return append(dst, quoted...)
}

// reader returns the frame's text, which is written as it is read. The caller closes it.
func (f frame) reader() io.ReadCloser {
	r, w := io.Pipe()
	write := f.writeRecords
	if f.rows == 0 {
		write = f.writeHeader
	}
	go func() { w.CloseWithError(write(w)) }()
	return r
}

// writeHeader writes a frame without rows as CSV, since JSON would lose its columns.
func (f frame) writeHeader(w io.Writer) error {
	var names []string
	for _, col := range f.columns {
		names = append(names, col.name)
	}
	return csv.NewWriter(w).WriteAll([][]string{names})
}

// writeRecords puts each row under "properties", where no name has a meaning of its own.
func (f frame) writeRecords(w io.Writer) error {
	var keys [][]byte
	for _, col := range f.columns {
		keys = append(keys, append(appendString(nil, col.name), ':'))
	}
	out := bufio.NewWriterSize(w, 1<<16)
	var record []byte
	for row := range f.rows {
		record = append(record[:0], `{"properties":{`...)
		empty := len(record)
		for i, col := range f.columns {
			if row < col.rows {
				if len(record) > empty {
					record = append(record, ',')
				}
				record = col.appendCell(append(record, keys[i]...), row)
			}
		}
		if _, err := out.Write(append(record, "}}\n"...)); err != nil {
			return err
		}
	}
	return out.Flush()
}
