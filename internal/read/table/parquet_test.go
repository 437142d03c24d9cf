package table

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

func parquetOf[Row any](t *testing.T, rows []Row, options ...parquet.WriterOption) []byte {
	var data bytes.Buffer
	if err := parquet.Write(&data, rows, options...); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

// withFooter returns a file with another footer.
func withFooter(t *testing.T, data []byte, change func(*format.FileMetaData), patch func([]byte) []byte) []byte {
	start := len(data) - 8 - int(binary.LittleEndian.Uint32(data[len(data)-8:]))
	var metadata format.FileMetaData
	if err := decodeThrift(data[start:], &metadata); err != nil {
		t.Fatal(err)
	}
	change(&metadata)
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), &metadata)
	if err != nil {
		t.Fatal(err)
	}
	footer = patch(footer)
	return append(binary.LittleEndian.AppendUint32(append(bytes.Clone(data[:start]), footer...), uint32(len(footer))), "PAR1"...)
}

func TestParquetListsAndDates(t *testing.T) {
	type row struct {
		Words []string         `parquet:"words,list"`
		Grid  [][]int32        `parquet:"grid,list"`
		Tags  map[string]int32 `parquet:"tags"`
		Day   int32            `parquet:"day,date"`
		At    int64            `parquet:"at,timestamp(microsecond)"`
		Old   deprecated.Int96 `parquet:"old"`
	}
	data := parquetOf(t, []row{
		{[]string{"1", `"`}, [][]int32{{1, 2}, {}, {3}}, map[string]int32{"k": 5}, 19844, -1, deprecated.Int96{5e8, 0, 2440589}},
		{Old: deprecated.Int96{0, 0, 2440588}},
	}, parquet.MaxRowsPerRowGroup(1))
	expect(t, "copied", shown(data, Options{Verbatim: true}), `words|grid|tags.key|tags.value|day|at|old
["1","\""]|[[1,2],[],[3]]|["k"]|[5]|2024-05-01|1969-12-31T23:59:59.999999Z|1970-01-02T00:00:00.5
[]|[]|[]|[]|1970-01-01|1970-01-01T00:00:00Z|1970-01-01T00:00:00`)
	expect(t, "numbered", shown(data, Options{}), "~day|at|old|words|")
}

func TestParquetFaultsMatterInKeptColumns(t *testing.T) {
	type row struct {
		A int32 `parquet:"a"`
		B int32 `parquet:"b"`
	}
	data := parquetOf(t, []row{{1, 2}})
	for want, changed := range map[string][]byte{
		"~the codec LZO": withFooter(t, data, func(m *format.FileMetaData) { m.RowGroups[0].Columns[1].MetaData.Codec = format.LZO }, bytes.Clone),
		"~logical type that is not known": withFooter(t, data, func(m *format.FileMetaData) {
			m.Schema[2].ConvertedType.Valid, m.Schema[2].LogicalType.Value = false, new(format.BsonType)
		}, func(footer []byte) []byte { // field 13 of the union becomes field 63
			return bytes.Replace(footer, []byte("\x01b\x6c\xdc"), []byte("\x01b\x6c\x0c\x7e"), 1)
		}),
	} {
		expect(t, want, shown(changed, Options{}, "a"), "1")
		expect(t, want, shown(changed, Options{}, "b"), want)
	}
}

func TestPagesThatClaimTooMuch(t *testing.T) {
	type row struct{ A string }
	data := parquetOf(t, []row{{strings.Repeat("x", 100_000)}})
	expect(t, "a long header", shown(data, Options{}), "~xxx")
	var header format.PageHeader
	if err := decodeThrift(data[4:], &header); err != nil {
		t.Fatal(err)
	}
	header.UncompressedPageSize = 80 << 20 // under 1,000 times its size
	encoded, _ := thrift.Marshal(new(thrift.CompactProtocol), &header)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	w.Write(slices.Concat(data[:4], encoded, data[4+len(encoded):]))
	w.Close()
	expect(t, "under gzip", shown(packed.Bytes(), Options{}), "~a Parquet page expands")

	header.UncompressedPageSize = math.MaxInt32
	encoded, _ = thrift.Marshal(new(thrift.CompactProtocol), &header)
	copy(data[4:], encoded)
	expect(t, "2 GiB", shown(data, Options{}), "~a Parquet page expands")
}

func TestSkippingSampledRows(t *testing.T) {
	type row struct{ A string }
	r, err := Open(bytes.NewReader(parquetOf(t, []row{{"m"}, {strings.Repeat("x", 2*sampleCell)}})), Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	r.Skip(1)
	var b Block
	if err := r.Next(&b); err != nil || !b.Scan() || b.Line != 2 || len(b.Fields[0]) != 2*sampleCell {
		t.Errorf("got row %d, %v", b.Line, err)
	}
}

// TestHalves checks that each text is nearer to its float than to both neighbours.
func TestHalves(t *testing.T) {
	exact := func(bits int) float64 {
		if bits < 1024 {
			return float64(bits) / (1 << 24)
		}
		return (1 + float64(bits%1024)/1024) * math.Pow(2, float64(bits/1024-15))
	}
	text := func(bits int) string {
		return string(appendHalf(nil, parquet.FixedLenByteArrayValue([]byte{byte(bits), byte(bits >> 8)})))
	}
	for bits := 1; bits < 0x7c00; bits++ {
		if f, _ := strconv.ParseFloat(text(bits), 64); 2*f <= exact(bits-1)+exact(bits) || 2*f >= exact(bits)+exact(bits+1) {
			t.Fatalf("%#x gives %v", bits, f)
		}
	}
	for bits, want := range map[int]string{0: "0", 0x3831: "0.524", 0xe5dc: "-1500", 0x7c00: "Inf", 0xfe00: "NaN"} {
		expect(t, fmt.Sprint(bits), text(bits), want)
	}
}
