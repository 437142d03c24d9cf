package sitefile

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func parquetOf[Row any](t testing.TB, rows []Row, options ...parquet.WriterOption) []byte {
	var data bytes.Buffer
	if err := parquet.Write(&data, rows, options...); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func wkbPoint(x, y float64) []byte {
	return binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64([]byte{1, 1, 0, 0, 0}, math.Float64bits(x)), math.Float64bits(y))
}

func geoMetadata(crs string) parquet.WriterOption {
	return parquet.KeyValueMetadata("geo", `{"primary_column":"shape","columns":{"shape":{"encoding":"WKB"`+crs+`}}}`)
}

type shapeRow struct {
	Shape []byte `parquet:"shape"`
	Range int32  `parquet:"range"`
}

func TestParquetTypes(t *testing.T) {
	type typed struct {
		ID    uint64   `parquet:"id"`
		Tags  []string `parquet:"tags,list"`
		X     float32  `parquet:"x"`
		Y     int64    `parquet:"y,decimal(3:12)"`
		Range *float64 `parquet:"range,optional"`
	}
	rows := []typed{{math.MaxUint64, []string{"a", "b"}, 0.1, -25, new(3.0)}, {1, nil, 0, 0, nil}, {2, nil, 0, 0, new(math.NaN())}}
	expect(t, "types", outcomeOf(parquetOf(t, rows), Options{SkipBad: true}), "plane 18446744073709551615{0.1 -0.025 0 3} ")
	expect(t, "a null", outcomeOf(parquetOf(t, rows), Options{}), `row 2: range "" is empty`)
	expect(t, "no rows", outcomeOf(parquetOf(t, rows[:0]), Options{}), "plane ")
}

func TestGeoParquet(t *testing.T) {
	rows := []shapeRow{{wkbPoint(90, 0), 3}, {wkbPoint(0, 1), 3}}
	const feet = `,"crs":{"type":"BoundCRS","source_crs":{"type":"ProjectedCRS","coordinate_system":{"axis":[{"unit":{"name":"foot"}}]}}}`
	for crs, want := range map[string]string{
		"": "earth 0{90 0 0 3} 1{0 1 0 3} ",
		`,"crs":{"type":"GeographicCRS","id":{"authority":"OGC","code":"CRS84"}}`: "earth 0{90 0 0 3} 1{0 1 0 3} ",
		`,"crs":{"type":"ProjectedCRS","id":{"authority":"EPSG","code":3857}}`:    "earth 0{0.000808483",
		feet:          "plane 0{90 0 0 3} 1{0 1 0 3} ",
		`,"crs":null`: "--crs lonlat or --crs plane",
	} {
		expect(t, crs, outcomeOf(parquetOf(t, rows, geoMetadata(crs)), Options{}), want)
	}
	expect(t, "feet", outcomeOf(parquetOf(t, rows[:1], geoMetadata(feet)), Options{RangeUnit: "yd"}), "plane 0{90 0 0 9} ")
	type native struct {
		Shape struct {
			X float64 `parquet:"x"`
			Y float64 `parquet:"y"`
		} `parquet:"shape"`
	}
	var row native
	row.Shape.X, row.Shape.Y = 1, 2
	expect(t, "a structure", outcomeOf(parquetOf(t, []native{row}, geoMetadata("")), Options{FixedRange: "3"}), "earth 0{1 2 0 3} ")
}

func TestParquetRoundTrip(t *testing.T) {
	type row struct {
		Unused string  `parquet:"unused"`
		Shape  []byte  `parquet:"shape,zstd"`
		ID     string  `parquet:"id,dict,snappy"`
		Range  float64 `parquet:"radius,gzip"`
	}
	rng := rand.New(rand.NewPCG(6, 6))
	for _, n := range []int{1, 300, 12_000} {
		sites, ids := randomSites(rng, n, "", "00", "é", `"`, "\n", "#")
		var rows []row
		for i, s := range sites {
			rows = append(rows, row{strings.Repeat("x", rng.IntN(50)), wkbPoint(s.X, s.Y), ids[i], s.Range})
		}
		expectSites(t, parquetOf(t, rows, geoMetadata(""), parquet.MaxRowsPerRowGroup(5000), parquet.PageBufferSize(4096)), Options{}, sites, ids)
	}
}
