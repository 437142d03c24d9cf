package export

import (
	"io"
	"math"
	"strconv"

	"github.com/earshot-graph/earshot/internal/base/decimal"
)

func jsonRows(w io.Writer, t Table, _ Options) (RowWriter, error) {
	objects := newObjects(t)
	return newTextRows(w, "", func(dst []byte, columns []Values) []byte {
		for row := range rowsIn(columns) {
			dst = append(objects.append(dst, columns, row), '\n')
		}
		return dst
	})
}

// objects writes a table's rows as JSON objects.
type objects struct {
	Table
	keys []string // each with the punctuation around it
}

func newObjects(t Table) *objects {
	o, opening := &objects{Table: t}, "{"
	for _, c := range t.Columns {
		o.keys = append(o.keys, opening+string(closeJSONString([]byte(`"`+c.Name), 0))+":")
		opening = ","
	}
	return o
}

func (o *objects) append(dst []byte, columns []Values, row int) []byte {
	for i, key := range o.keys {
		dst = append(dst, key...)
		switch values := &columns[i]; o.Columns[i].Kind {
		case Real:
			dst = appendJSONReal(dst, values.Reals[row])
		case Count:
			dst = decimal.AppendUint(dst, uint64(values.Ints[row]))
		case Text:
			dst = closeJSONString(append(append(dst, '"'), values.textAt(row)...), len(dst))
		case jsonText:
			dst = append(dst, values.textAt(row)...)
		case Flag:
			dst = strconv.AppendBool(dst, values.Ints[row] != 0)
		case Site:
			dst = appendJSONID(dst, o.IDs, values.Ints[row])
		}
	}
	return append(dst, '}')
}

// appendJSONReal gives a whole number a decimal point. Readers would otherwise
// take it for an integer, and GDAL would clamp a large one to 64 bits.
func appendJSONReal(dst []byte, f float64) []byte {
	if f > math.MaxFloat64 {
		return append(dst, "null"...)
	}
	if dst = decimal.Append(dst, f); f == math.Trunc(f) && math.Abs(f) < 1e21 {
		dst = append(dst, ".0"...)
	}
	return dst
}
