package sqlitefile

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// A Record collects the values of a row. Its zero value is empty. A column that is the
// table's INTEGER PRIMARY KEY takes Null.
type Record struct{ types, values []byte }

func (r *Record) add(serialType int) *Record {
	r.types = appendVarint(r.types, uint64(serialType))
	return r
}

// Null adds no value.
func (r *Record) Null() *Record { return r.add(0) }

// Int adds a whole number.
func (r *Record) Int(v int64) *Record {
	size := bits.Len64(uint64(v^v>>63))/8 + 1
	serialType := size
	if size > 4 {
		size, serialType = 8, 6
	}
	for shift := 8 * (size - 1); shift >= 0; shift -= 8 {
		r.values = append(r.values, byte(v>>shift))
	}
	return r.add(serialType)
}

// Real adds a number.
func (r *Record) Real(v float64) *Record {
	r.values = binary.BigEndian.AppendUint64(r.values, math.Float64bits(v))
	return r.add(7)
}

// Text adds UTF-8 text.
func (r *Record) Text(v []byte) *Record {
	r.values = append(r.values, v...)
	return r.add(13 + 2*len(v))
}

// Blob adds bytes.
func (r *Record) Blob(v []byte) *Record {
	r.values = append(r.values, v...)
	return r.add(12 + 2*len(v))
}

// Flush appends the encoded record to dst, and empties r.
func (r *Record) Flush(dst []byte) []byte {
	size := len(r.types) + 1 // of the header, which starts with that size
	for varintSize(uint64(size)) > size-len(r.types) {
		size++
	}
	dst = append(append(appendVarint(dst, uint64(size)), r.types...), r.values...)
	r.types, r.values = r.types[:0], r.values[:0]
	return dst
}

func varintSize(v uint64) int { return (bits.Len64(v|1) + 6) / 7 }

// appendVarint appends a number seven bits at a time, from the highest. A ninth byte has eight.
func appendVarint(dst []byte, v uint64) []byte {
	if v >= 1<<56 {
		for shift := 57; shift >= 8; shift -= 7 {
			dst = append(dst, byte(v>>shift)|0x80)
		}
		return append(dst, byte(v))
	}
	for shift := 7 * (varintSize(v) - 1); shift > 0; shift -= 7 {
		dst = append(dst, byte(v>>shift)|0x80)
	}
	return append(dst, byte(v)&0x7f)
}
