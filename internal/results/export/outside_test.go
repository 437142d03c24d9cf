package export

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/space/geom"
)

// These tests read our files with other people's programs.

const installDump = "go install -C tools/parquetdump ."

func missing(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("EARSHOT_REQUIRE_TOOLS") != "" {
		t.Fatal("needs " + what)
	}
	t.Skip("needs " + what)
}

func need(t *testing.T, program, from string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		missing(t, program+": "+from)
	}
}

func pythonWith(t *testing.T, module string) string {
	t.Helper()
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(python, "-c", "import "+module).Run() == nil {
			return python
		}
	}
	missing(t, "Python with "+module)
	return ""
}

// runOn writes the table in a format, and runs a program with that file as its last argument.
func runOn(t *testing.T, table Table, format, program string, args ...string) []byte {
	t.Helper()
	return runOnFile(t, written(t, format, table, 0), format, program, args...)
}

func runOnFile(t *testing.T, file []byte, format, program string, args ...string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), "result."+format)
	must(t, os.WriteFile(path, file, 0o666))
	var complaints bytes.Buffer
	cmd := exec.Command(program, append(args, path)...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v\n%s", program, err, &complaints)
	}
	return out
}

// dateLine returns a spanner with awkward ids, zero lengths and edges across the antimeridian.
func dateLine(t *testing.T) (Table, []edge) {
	var sites []geom.Site
	for i := range 150 {
		sites = append(sites, geom.Site{X: 179.65 + float64(i%8)/10, Y: float64(i%15) / 10, Range: 30_000})
	}
	table, edges := spannerOf(t, graphOf(t, sites, true), awkwardIDs(len(sites)))
	if !slices.ContainsFunc(edges, func(e edge) bool { return e.Length == 0 }) {
		t.Fatal("no edge has length 0")
	}
	return table, edges
}

func TestPythonReadsGraphs(t *testing.T) {
	for format, module := range map[string]string{"graphml": "networkx", "mtx": "scipy"} {
		t.Run(module, func(t *testing.T) {
			t.Parallel()
			table, want := dateLine(t)
			out := runOn(t, table, format, pythonWith(t, module), "testdata/read_edges.py")
			sameEdges(t, format, readLines[edge](t, out), want)
		})
	}
}

func TestGDALReadsGeoJSON(t *testing.T) {
	t.Parallel()
	need(t, "ogrinfo", "install GDAL")
	wantAll := func(out []byte, parts ...string) {
		t.Helper()
		for _, part := range parts {
			if !bytes.Contains(out, []byte(part)) {
				t.Errorf("no %q in\n%.2000s", part, out)
			}
		}
	}
	table, want := dateLine(t)
	wantAll(runOn(t, table, "geojson", "ogrinfo", "-al"),
		fmt.Sprintf("Feature Count: %d\n", len(want)), "WGS 84", "Extent: (-180.000000, 0.000000) - (180.000000, 1.400000)",
		"source: String", "length: Real", "MULTILINESTRING", "source (String) = 007\n", "source (String) = 18446744073709551615\n")

	table, want = spannerOf(t, generate(t, "grid", 100, 4), rowNumbers(100))
	wantAll(runOn(t, table, "geojson", "ogrinfo", "-al", "-so"),
		fmt.Sprintf("Feature Count: %d\n", len(want)), "Geometry: Line String", `ENGCRS["Plane"`)
}

func TestArrowReadsParquet(t *testing.T) {
	t.Parallel()
	need(t, "parquetdump", installDump)
	type head struct {
		Columns      []string
		Rows, Groups int
	}
	// check compares each row with what cells returns for it, and returns the number of row groups.
	check := func(table Table, columns string, rows int, cells func(row int) []any) int {
		t.Helper()
		first, rest, _ := bytes.Cut(runOn(t, table, "parquet", "parquetdump"), []byte("\n"))
		h, row := readLines[head](t, first)[0], 0
		for line := range bytes.Lines(rest) {
			if want, _ := json.Marshal(cells(row)); string(line) != string(want)+"\n" {
				t.Fatalf("row %d is %s, want %s", row, line, want)
			}
			row++
		}
		if strings.Join(h.Columns, ", ") != columns || h.Rows != rows || row != rows {
			t.Fatalf("got %+v and %d rows, want %s and %d rows", h, row, columns, rows)
		}
		return h.Groups
	}

	table, edges := dateLine(t)
	check(table, "source BYTE_ARRAY String, target BYTE_ARRAY String, length DOUBLE None", len(edges), func(i int) []any {
		return []any{edges[i].Source, edges[i].Target, edges[i].Length}
	})
	const number = "INT64 Int(bitWidth=64, isSigned=true)"
	table, _ = spannerOf(t, generate(t, "uniform", 0, 1), rowNumbers(0))
	check(table, "source "+number+", target "+number+", length DOUBLE None", 0, nil)

	rows := rowsPerGroup + 3*itemsPerBlock
	if testing.Short() {
		rows = 100_000
	}
	table = Table{Columns: []Column{{"parent", Site}}, IDs: rowNumbers(1000), Items: rows, Fill: func(c []Values, first, end int) {
		for i := first; i < end; i++ {
			c[0].Ints = append(c[0].Ints, i%1000-1)
		}
	}}
	groups := check(table, "parent "+number, rows, func(i int) []any {
		if i%1000 == 0 {
			return []any{nil}
		}
		return []any{i%1000 - 1}
	})
	if groups != 1+rows/rowsPerGroup {
		t.Errorf("%d rows are in %d groups", rows, groups)
	}
}

// The specification's layout: magic, column chunks, metadata, its length, magic.
func TestParquetLayout(t *testing.T) {
	table, _ := dateLine(t)
	file := written(t, "parquet", table, 0)
	end := len(file) - 8
	if string(file[:4]) != "PAR1" || string(file[end+4:]) != "PAR1" {
		t.Fatal("no magic number")
	}
	// In Thrift's compact protocol, the metadata opens with field 1, an i32, and closes with a stop.
	metadata := file[end-int(binary.LittleEndian.Uint32(file[end:])) : end]
	if metadata[0] != 0x15 || metadata[len(metadata)-1] != 0 {
		t.Fatalf("the metadata is %q", metadata)
	}
}
