package table

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/earshot-graph/earshot/internal/read/field"
)

// A valueFormat appends a Parquet value, which is not null, as a cell.
type valueFormat func(dst []byte, v parquet.Value) []byte

func logicalType(t parquet.Type) format.LogicalTypeValue {
	if logical := t.LogicalType(); logical != nil {
		return logical.Value
	}
	return nil
}

func formatOf(t parquet.Type, isGeometry bool) valueFormat {
	switch kind := logicalType(t).(type) {
	case *format.DecimalType:
		return func(dst []byte, v parquet.Value) []byte { return appendScaled(dst, v, int(kind.Scale)) }
	case *format.IntType:
		if !kind.IsSigned {
			return appendUnsigned
		}
	case *format.UUIDType:
		return func(dst []byte, v parquet.Value) []byte {
			b := v.ByteArray()
			return fmt.Appendf(dst, "%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
		}
	case *format.DateType, *format.TimeType, *format.TimestampType:
		return func(dst []byte, v parquet.Value) []byte { return appendPlain(append(dst, "date or time "...), v) }
	case *format.Float16Type:
		return func(dst []byte, v parquet.Value) []byte { return fmt.Appendf(dst, "float16 %x", v.ByteArray()) }
	case *format.GeometryType, *format.GeographyType:
		return appendGeometry
	case nil:
		if t.Kind() == parquet.ByteArray && !isGeometry {
			return appendBinary
		}
	}
	if isGeometry && t.Kind() == parquet.ByteArray {
		return appendGeometry
	}
	return appendPlain
}

// appendPlain gives a 32-bit float its shortest decimal, which is the number as
// it was written: 0.1, not 0.10000000149.
func appendPlain(dst []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Double:
		return field.AppendFloat(dst, v.Double())
	case parquet.Float:
		return strconv.AppendFloat(dst, float64(v.Float()), 'f', -1, 32)
	case parquet.Int32:
		return strconv.AppendInt(dst, int64(v.Int32()), 10)
	case parquet.Int64:
		return strconv.AppendInt(dst, v.Int64(), 10)
	case parquet.Boolean:
		return strconv.AppendBool(dst, v.Boolean())
	}
	return append(dst, v.ByteArray()...)
}

func appendUnsigned(dst []byte, v parquet.Value) []byte {
	if v.Kind() == parquet.Int32 {
		return strconv.AppendUint(dst, uint64(v.Uint32()), 10)
	}
	return strconv.AppendUint(dst, v.Uint64(), 10)
}

// appendBinary takes untyped bytes for a point if they are one, and otherwise for text.
func appendBinary(dst []byte, v parquet.Value) []byte {
	if p, err := field.WKB(v.ByteArray()); err == nil {
		return p.AppendWKT(dst)
	}
	return append(dst, v.ByteArray()...)
}

func appendGeometry(dst []byte, v parquet.Value) []byte {
	data := v.ByteArray()
	if _, err := field.WKB(data); err != nil && len(data) > 0 && data[0] <= 1 {
		return append(dst, "an empty point or another shape"...)
	}
	return appendBinary(dst, v)
}

// appendScaled appends a DECIMAL: an integer times 10^-scale.
func appendScaled(dst []byte, v parquet.Value, scale int) []byte {
	const longest = 100 // bytes or places; the widest decimal in use has 32 and 76
	n := new(big.Int)
	switch v.Kind() {
	case parquet.Int32:
		n.SetInt64(int64(v.Int32()))
	case parquet.Int64:
		n.SetInt64(v.Int64())
	default: // big-endian two's complement
		data := v.ByteArray()
		if len(data) > longest {
			return append(dst, "a decimal that is too long"...)
		}
		if n.SetBytes(data); len(data) > 0 && data[0] >= 0x80 {
			n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(data))))
		}
	}
	if scale < 0 || scale > longest {
		return fmt.Appendf(dst, "%ve%d", n, -scale)
	}
	if n.Sign() < 0 {
		dst = append(dst, '-')
	}
	digits := n.Abs(n).String()
	if scale == 0 {
		return append(dst, digits...)
	}
	digits = strings.Repeat("0", max(scale+1-len(digits), 0)) + digits
	return fmt.Appendf(dst, "%s.%s", digits[:len(digits)-scale], digits[len(digits)-scale:])
}
