// Parquetdump prints a Parquet file as Apache Arrow's reader sees it. Tests use it
// to check the files that Earshot writes with another library. It is a module of
// its own, so that Earshot does not depend on Arrow.
//
// The first line of JSON describes the columns. Each further line is a row.
package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"log"
	"os"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: parquetdump FILE")
	}
	in, err := file.OpenParquetFile(os.Args[1], false)
	check(err)
	out := bufio.NewWriter(os.Stdout)
	lines := json.NewEncoder(out)

	var columns []string
	for _, c := range in.MetaData().Schema.Columns() {
		columns = append(columns, fmt.Sprint(c.Name(), " ", c.PhysicalType(), " ", c.LogicalType()))
	}
	check(lines.Encode(map[string]any{"columns": columns, "rows": in.NumRows(), "groups": in.NumRowGroups()}))
	for g := range in.NumRowGroups() {
		for _, row := range readGroup(in.RowGroup(g)) {
			check(lines.Encode(row))
		}
	}
	check(out.Flush())
}

// readGroup returns rows whose cells are int64, float64, bool, string or nil.
func readGroup(group *file.RowGroupReader) [][]any {
	rows := make([][]any, group.NumRows())
	for i := range group.NumColumns() {
		column, err := group.Column(i)
		check(err)
		switch c := column.(type) {
		case *file.Int64ColumnChunkReader:
			readColumn(rows, c, c.ReadBatch)
		case *file.Float64ColumnChunkReader:
			readColumn(rows, c, c.ReadBatch)
		case *file.BooleanColumnChunkReader:
			readColumn(rows, c, c.ReadBatch)
		case *file.ByteArrayColumnChunkReader:
			readColumn(rows, c, c.ReadBatch)
		default:
			log.Fatalf("column %d has the type %v", i, column.Type())
		}
	}
	return rows
}

// readColumn adds a cell to each row.
func readColumn[T any](rows [][]any, column file.ColumnChunkReader, read func(int64, []T, []int16, []int16) (int64, int, error)) {
	value, level := make([]T, 1), make([]int16, 1)
	for i := range rows {
		cells, values, err := read(1, value, level, nil)
		if check(err); cells != 1 {
			log.Fatalf("%s ends at row %d of %d", column.Descriptor().Name(), i, len(rows))
		}
		var cell any
		if values == 1 {
			cell = value[0]
		}
		if text, ok := cell.(parquet.ByteArray); ok {
			cell = string(text)
		}
		rows[i] = append(rows[i], cell)
	}
	if column.HasNext() {
		log.Fatalf("%s has more than %d rows", column.Descriptor().Name(), len(rows))
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
