package export

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
)

// An edge is what every format must keep.
type edge struct {
	Source, Target string
	Length         float64
}

// awkwardIDs returns n different ids that every format can hold.
func awkwardIDs(n int) textIDs {
	ids := textIDs{"007", "7", "18446744073709551615", "-3", "1e5", "null", " a ", "a", "=1+1", "'=1+1", "]]>", "&amp;"}
	pieces := []string{"a", ",", `"`, "\n", "\r ", "\t", " ", "=", "'", "<b>", "&", `\`, "%", "東", "😀", "\u2028", "\u0085"}
	rng := rand.New(rand.NewPCG(2, 2))
	for len(ids) < n {
		ids = append(ids, pieces[rng.IntN(len(pieces))]+strconv.Itoa(len(ids))+pieces[rng.IntN(len(pieces))])
	}
	return ids[:n]
}

func idOf(ids IDs, site int) string { return string(ids.Append(nil, site)) }

func spannerOf(t *testing.T, g *earshot.Graph, ids IDs) (table Table, edges []edge) {
	spanner, err := g.Spanner(t.Context(), 1.5)
	must(t, err)
	for e := range spanner.Edges() {
		edges = append(edges, edge{idOf(ids, e.Source), idOf(ids, e.Target), e.Length})
	}
	return SpannerTable(spanner, ids), edges
}

func hopTable(g *earshot.Graph, tree *earshot.Tree, reverse bool, ids IDs) Table {
	reaches := func(site int) bool { return tree.Hops(site) >= 0 }
	return TreeTable(g, ids, Tree{Reaches: reaches, Parent: tree.Parent, Reverse: reverse, Value: CountField("hops", tree.Hops)})
}

func written(t *testing.T, name string, table Table, threads int) []byte {
	t.Helper()
	format, err := ChooseFormat(name, "", table.shape())
	must(t, err)
	var out bytes.Buffer
	must(t, format.Write(t.Context(), &out, table, Options{Threads: threads}))
	return out.Bytes()
}

func sameEdges(t *testing.T, what string, got, want []edge) {
	t.Helper()
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("%s: edge %d is %#v, want %#v", what, i, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		t.Fatalf("%s: %d edges, want %d", what, len(got), len(want))
	}
}

func TestEveryFormatKeepsEveryEdge(t *testing.T) {
	graphs := map[string]*earshot.Graph{
		"empty":  generate(t, "uniform", 0, 1),
		"blocks": generate(t, "stacked", 2*itemsPerBlock+3, 10),
	}
	for i, c := range brute.Cases(30, 1) {
		graphs[fmt.Sprint(i, " ", c.Name)] = graphOf(t, c.Sites, c.Geographic)
	}
	for name, g := range graphs {
		for _, ids := range []IDs{awkwardIDs(g.Len()), rowNumbers(g.Len())} {
			table, want := spannerOf(t, g, ids)
			for _, format := range formats {
				file := written(t, format.Name, table, 0)
				sameEdges(t, name+" as "+format.Name, readEdges(t, format.Name, file), want)
				if !bytes.Equal(file, written(t, format.Name, table, 1)) {
					t.Fatalf("%s as %s depends on the threads", name, format.Name)
				}
			}
		}
	}
}

func TestTreesKeepTheirLinks(t *testing.T) {
	g := generate(t, "uniform", itemsPerBlock+100, 12)
	ids := awkwardIDs(g.Len())
	for _, reverse := range []bool{false, true} {
		opts := []earshot.BFSOption{earshot.WithMaxHops(9)}
		if reverse {
			opts = append(opts, earshot.WithReverse())
		}
		tree, err := g.BFS(t.Context(), []int{0, 5}, opts...)
		must(t, err)
		var want []edge
		for site := range g.Len() {
			p, q := tree.Parent(site), site
			if reverse {
				p, q = q, p
			}
			if g.Linked(p, q) {
				want = append(want, edge{ids[p], ids[q], g.Distance(p, q)})
			}
		}
		if len(want) != tree.Len()-2 || len(want) < 100 {
			t.Fatalf("%d links join %d sites", len(want), tree.Len())
		}
		for _, name := range []string{"graphml", "mtx"} {
			sameEdges(t, name, readEdges(t, name, written(t, name, hopTable(g, tree, reverse, ids), 0)), want)
		}
	}
}

func TestIDsThatAFormatCannotHold(t *testing.T) {
	g := generate(t, "oneway", 2, 1)
	for id, refusing := range map[string]string{"a\xff": "jsonl parquet geojson gpkg graphml mtx", "a\x00": "gpkg graphml", "\x1b": "graphml", "\uffff": "graphml"} {
		table, want := spannerOf(t, g, textIDs{"first", id})
		for _, format := range formats {
			var out bytes.Buffer
			err := format.Write(t.Context(), &out, table, Options{})
			if !strings.Contains(refusing, format.Name) {
				must(t, err)
				sameEdges(t, format.Name, readEdges(t, format.Name, out.Bytes()), want)
			} else if err == nil || !strings.Contains(err.Error(), strconv.Quote(id)) || out.Len() > 0 {
				t.Errorf("%q as %s: wrote %d bytes, with the error %v", id, format.Name, out.Len(), err)
			}
		}
	}
}

// A fullDisk takes only so many bytes.
type fullDisk int

var errFull = errors.New("full")

func (room *fullDisk) Write(p []byte) (int, error) {
	if *room -= fullDisk(len(p)); *room < 0 {
		return 0, errFull
	}
	return len(p), nil
}

// The command needs the cause, to end quietly on a closed pipe.
func TestWriteErrorsKeepTheirCause(t *testing.T) {
	table, _ := spannerOf(t, generate(t, "uniform", 3000, 10), awkwardIDs(3000))
	for _, format := range formats {
		size := fullDisk(len(written(t, format.Name, table, 0)))
		for _, room := range []fullDisk{0, size / 2, size - 1} {
			if err := format.Write(t.Context(), &room, table, Options{}); !errors.Is(err, errFull) {
				t.Errorf("%s: the error is %v", format.Name, err)
			}
		}
	}
}

// readEdges reads an edge list with none of this package's writing code.
func readEdges(t *testing.T, format string, file []byte) (edges []edge) {
	switch format {
	case "csv":
		return readDelimited(t, file, ',')
	case "tsv":
		return readDelimited(t, file, '\t')
	case "jsonl":
		return readLines[edge](t, file)
	case "parquet":
		return readParquet(t, file)
	case "gpkg":
		return readGeoPackage(t, file)
	case "mtx":
		return readMatrix(t, file)
	case "geojson":
		var doc struct{ Features []struct{ Properties edge } }
		must(t, json.Unmarshal(file, &doc))
		for _, f := range doc.Features {
			edges = append(edges, f.Properties)
		}
	case "graphml":
		var doc struct {
			Edges []struct {
				Source string  `xml:"source,attr"`
				Target string  `xml:"target,attr"`
				Length float64 `xml:"data"`
			} `xml:"graph>edge"`
		}
		must(t, xml.Unmarshal(file, &doc))
		for _, e := range doc.Edges {
			edges = append(edges, edge(e))
		}
	}
	return edges
}

func readLines[Row any](t *testing.T, file []byte) (rows []Row) {
	t.Helper()
	for line := range bytes.Lines(file) {
		var row Row
		must(t, json.Unmarshal(line, &row))
		rows = append(rows, row)
	}
	return rows
}

func readDelimited(t *testing.T, file []byte, separator rune) (edges []edge) {
	reader := csv.NewReader(bytes.NewReader(file))
	reader.Comma = separator
	rows, err := reader.ReadAll()
	must(t, err)
	for _, row := range rows[1:] {
		for i, cell := range row[:2] {
			if id, ok := OriginalID([]byte(cell)); ok {
				row[i] = string(id)
			} else if cell[0] == '=' {
				t.Fatalf("%q would run", cell)
			}
		}
		length, err := strconv.ParseFloat(row[2], 64)
		must(t, err)
		edges = append(edges, edge{row[0], row[1], length})
	}
	return edges
}

func readParquet(t *testing.T, file []byte) (edges []edge) {
	reader, rows := parquet.NewReader(bytes.NewReader(file)), make([]parquet.Row, 256)
	for {
		n, err := reader.ReadRows(rows)
		for _, row := range rows[:n] {
			edges = append(edges, edge{strings.Clone(row[0].String()), strings.Clone(row[1].String()), row[2].Double()})
		}
		if err == io.EOF {
			return edges
		}
		must(t, err)
	}
}

func readMatrix(t *testing.T, file []byte) (edges []edge) {
	var ids []string
	promised := math.MinInt
	for line := range strings.Lines(string(file)) {
		var i, j int
		var value float64
		if quoted, ok := strings.CutPrefix(line, fmt.Sprintf("%% id %d ", len(ids)+1)); ok {
			ids = append(ids, readLines[string](t, []byte(quoted))...)
		} else if line[0] != '%' {
			_, err := fmt.Sscan(line, &i, &j, &value)
			if must(t, err); promised >= 0 {
				edges = append(edges, edge{ids[i-1], ids[j-1], value})
				continue
			}
			for promised = int(value); len(ids) < i; {
				ids = append(ids, strconv.Itoa(len(ids)))
			}
		}
	}
	if promised != len(edges) {
		t.Fatalf("%d entries, but the size line says %d", len(edges), promised)
	}
	return edges
}
