package table

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/earshot-graph/earshot/internal/read/field"
	"github.com/earshot-graph/earshot/internal/read/shape"
)

// A valueFormat appends a Parquet value, which is not null, as a cell.
type valueFormat func(dst []byte, v parquet.Value) []byte

// formatOf returns nil for a logical type that is not known. The library's type
// covers the older annotations too.
func formatOf(t parquet.Type, element schemaElement, isGeometry, verbatim bool) valueFormat {
	logical := element.LogicalType.Value
	if logical == nil && element.hasLogicalType && !element.ConvertedType.Valid {
		return nil
	} else if known := t.LogicalType(); logical == nil && known != nil {
		logical = known.Value
	}
	switch kind := logical.(type) {
	case *format.DecimalType:
		return func(dst []byte, v parquet.Value) []byte { return appendScaled(dst, v, int(kind.Scale)) }
	case *format.IntType:
		if !kind.IsSigned {
			return appendUnsigned
		}
	case *format.Float16Type:
		return appendHalf
	case *format.UUIDType:
		return func(dst []byte, v parquet.Value) []byte {
			b := v.ByteArray()
			return fmt.Appendf(dst, "%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
		}
	case *format.DateType:
		return func(dst []byte, v parquet.Value) []byte {
			return appendDate(dst, time.Unix(86400*int64(v.Int32()), 0).UTC())
		}
	case *format.TimeType:
		return func(dst []byte, v parquet.Value) []byte { return appendTime(dst, instant(v, kind.Unit), verbatim) }
	case *format.TimestampType:
		return func(dst []byte, v parquet.Value) []byte {
			if dst = appendDateTime(dst, instant(v, kind.Unit)); kind.IsAdjustedToUTC {
				dst = append(dst, 'Z')
			}
			return dst
		}
	case *format.GeometryType, *format.GeographyType:
		return appendGeometry
	case *format.StringType, *format.EnumType, *format.JsonType, *format.NullType:
	case *format.BsonType:
		return appendOpaque
	case nil:
		return untypedFormat(t.Kind(), element, isGeometry)
	default:
		return nil
	}
	if isGeometry && t.Kind() == parquet.ByteArray {
		return appendGeometry
	}
	return appendPlain
}

func untypedFormat(kind parquet.Kind, element schemaElement, isGeometry bool) valueFormat {
	switch {
	case element.ConvertedType.Valid && element.ConvertedType.V == deprecated.Interval:
		return appendInterval
	case element.ConvertedType.Valid:
		return nil
	case kind == parquet.Int96:
		return appendJulian
	case kind == parquet.ByteArray && isGeometry:
		return appendGeometry
	case kind == parquet.ByteArray:
		return appendBinary
	}
	return appendPlain
}

func instant(v parquet.Value, unit format.TimeUnit) time.Time {
	count, tick := v.Int64(), unit.Value.Duration()
	perSecond := int64(time.Second / tick)
	return time.Unix(count/perSecond, count%perSecond*int64(tick)).UTC()
}

// appendJulian appends an INT96: nanoseconds, then the Julian day.
func appendJulian(dst []byte, v parquet.Value) []byte {
	const epoch = 2440588
	words := v.Int96()
	return appendDateTime(dst, time.Unix(86400*(int64(words[2])-epoch), int64(words[1])<<32|int64(words[0])).UTC())
}

func appendInterval(dst []byte, v parquet.Value) []byte {
	part := func(i int) uint32 { return binary.LittleEndian.Uint32(v.ByteArray()[4*i:]) }
	return fmt.Appendf(dst, "P%dM%dDT%d.%03dS", part(0), part(1), part(2)/1000, part(2)%1000)
}

func appendOpaque(dst []byte, v parquet.Value) []byte { return fmt.Appendf(dst, `\x%x`, v.ByteArray()) }

// appendHalf gives a 16-bit float the shortest decimal that rounds to it. A whole number stays as it is.
func appendHalf(dst []byte, v parquet.Value) []byte {
	bits := binary.LittleEndian.Uint16(v.ByteArray())
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	if exponent == 31 && fraction != 0 {
		return append(dst, "NaN"...)
	} else if bits>>15 == 1 {
		dst = append(dst, '-')
	}
	if exponent == 31 {
		return append(dst, "Inf"...)
	} else if exponent > 0 {
		fraction += 1024
	}
	value, above := math.Ldexp(fraction, max(exponent, 1)-25), math.Ldexp(1, max(exponent, 1)-26)
	below := above
	if fraction == 1024 && exponent > 1 { // the floats below a power of two lie closer
		below = math.Ldexp(above, -1)
	}
	for places := 0; ; places++ {
		text := strconv.FormatFloat(value, 'f', places, 64)
		if f, _ := strconv.ParseFloat(text, 64); f > value-below && f < value+above {
			return append(dst, text...)
		}
	}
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

// appendBinary takes untyped bytes for a geometry if they are one, and otherwise for text.
func appendBinary(dst []byte, v parquet.Value) []byte {
	if data := v.ByteArray(); len(data) > 0 && data[0] <= 1 {
		if text, ok := shape.AppendWKB(dst, data); ok {
			return text
		}
	}
	return append(dst, v.ByteArray()...)
}

// appendGeometry takes bytes for well-known binary, unless they start like text.
func appendGeometry(dst []byte, v parquet.Value) []byte {
	data := v.ByteArray()
	if len(data) == 0 || data[0] > 1 {
		return append(dst, data...)
	}
	dst, _ = shape.AppendWKB(dst, data)
	return dst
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
