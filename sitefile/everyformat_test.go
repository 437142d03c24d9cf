package sitefile

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/earshot-graph/earshot/internal/read/gis/gistest"
)

// A grid is a table to write. It has either points or columns of coordinates.
type grid struct {
	gistest.Table
	opts Options
}

var plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d*[1-9])?$`)

// jsonRecords writes numbers as numbers and leaves out nothing.
func (g grid) jsonRecords(without int) (records []string) {
	for _, row := range g.Rows {
		var members []string
		for i, cell := range row {
			value, _ := json.Marshal(cell)
			if cell == "" {
				value = []byte("null")
			} else if plainNumber.MatchString(cell) {
				value = []byte(cell)
			}
			if i != without {
				members = append(members, fmt.Sprintf("%q:%s", g.Names[i], value))
			}
		}
		records = append(records, "{"+strings.Join(members, ",")+"}")
	}
	return records
}

func (g grid) delimited(separator rune) []byte {
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	w.Comma = separator
	w.WriteAll(append([][]string{g.Names}, g.Rows...))
	return text.Bytes()
}

func (g grid) keyedJSON() []byte {
	if g.Names[0] != "id" || len(g.Rows) < 2 {
		return nil
	}
	records := g.jsonRecords(0)
	for i, row := range g.Rows {
		key, _ := json.Marshal(row[0])
		records[i] = string(key) + ":" + records[i]
	}
	return []byte(`{"version":1,"nodes":{` + strings.Join(records, ",") + "}}")
}

func (g grid) features(layout string) string {
	records := g.jsonRecords(-1)
	for i, p := range g.Points {
		records[i] = fmt.Sprintf(layout, records[i], p[0], p[1])
	}
	return strings.Join(records, ",")
}

func (g grid) workbook() []byte {
	var rows strings.Builder
	for _, row := range append([][]string{g.Names}, g.Rows...) {
		rows.WriteString("<row>")
		for _, cell := range row {
			if f, _ := strconv.ParseFloat(cell, 64); plainNumber.MatchString(cell) {
				fmt.Fprintf(&rows, "<c><v>%.17g</v></c>", f)
				continue
			}
			rows.WriteString(`<c t="inlineStr"><is><t>`)
			xml.EscapeText(&rows, []byte(cell))
			rows.WriteString("</t></is></c>")
		}
		rows.WriteString("</row>")
	}
	return workbook("", "", rows.String())
}

// inOrder is a group of columns that are not sorted by name.
type inOrder struct {
	parquet.Group
	names []string
}

func (g inOrder) Fields() []parquet.Field {
	return slices.SortedFunc(slices.Values(g.Group.Fields()), func(a, b parquet.Field) int {
		return slices.Index(g.names, a.Name()) - slices.Index(g.names, b.Name())
	})
}

// parquet stores a column as doubles if it has only numbers.
func (g grid) parquet() []byte {
	schema, rows := inOrder{parquet.Group{}, g.Names}, make([]parquet.Row, len(g.Rows))
	for i, name := range g.Names {
		isText := slices.ContainsFunc(g.Rows, func(row []string) bool { return row[i] != "" && !plainNumber.MatchString(row[i]) })
		schema.Group[name] = parquet.Optional(map[bool]parquet.Node{true: parquet.String(), false: parquet.Leaf(parquet.DoubleType)}[isText])
		for r, row := range g.Rows {
			f, _ := strconv.ParseFloat(row[i], 64)
			value := parquet.DoubleValue(f).Level(0, 1, i)
			if row[i] == "" {
				value = parquet.NullValue().Level(0, 0, i)
			} else if isText {
				value = parquet.ByteArrayValue([]byte(row[i])).Level(0, 1, i)
			}
			rows[r] = append(rows[r], value)
		}
	}
	options := []parquet.WriterOption{parquet.MaxRowsPerRowGroup(7)}
	if g.Points != nil {
		schema.Group["geometry"], schema.names = parquet.Leaf(parquet.ByteArrayType), append(slices.Clone(g.Names), "geometry")
		for r, p := range g.Points {
			rows[r] = append(rows[r], parquet.ByteArrayValue(wkbPoint(p[0], p[1])).Level(0, 0, len(g.Names)))
		}
		options = append(options, parquet.KeyValueMetadata("geo", `{"primary_column":"geometry","columns":{"geometry":{"encoding":"WKB"}}}`))
	}
	var data bytes.Buffer
	w := parquet.NewWriter(&data, append(options, parquet.NewSchema("sites", schema))...)
	_, err := w.WriteRows(rows)
	if err = errors.Join(err, w.Close()); err != nil {
		panic(err)
	}
	return data.Bytes()
}

// files returns the table in each format that can hold it, and the format to compare with.
func (g grid) files() (_ map[string][]byte, reference string) {
	if g.Points != nil {
		const feature = `{"type":"Feature","properties":%s,"geometry":{"type":"Point","coordinates":[%v,%v]}}`
		return map[string][]byte{
			"GeoJSON":    []byte(collection(crsMember("EPSG:4326"), g.features(feature))),
			"Esri JSON":  []byte(`{"spatialReference":{"wkid":4326},"features":[` + g.features(`{"attributes":%s,"geometry":{"x":%v,"y":%v}}`) + "]}"),
			"GeoParquet": g.parquet(), "GeoPackage": g.GeoPackage(), "Shapefile": g.Shapefile(),
			"KML": g.KML(), "KMZ": gistest.Zip("doc.kml", string(g.KML())), "GPX": g.GPX(), "OSM": g.OSM(),
		}, "GeoJSON"
	}
	records := g.jsonRecords(-1)
	return map[string][]byte{
		"CSV": g.delimited(','), "TSV": g.delimited('\t'), "gzip": compress(g.delimited(';')), "xlsx": g.workbook(), "Parquet": g.parquet(),
		"JSON":         []byte("[" + strings.Join(records, ",") + "]"),
		"JSON Lines":   []byte(strings.Join(records, "\n")),
		"wrapped JSON": []byte(`{"count":0,"data":{"results":[` + strings.Join(records, ",") + "]}}"),
		"keyed JSON":   g.keyedJSON(), "GeoPackage": g.GeoPackage(), "Shapefile": g.Shapefile(),
	}, "CSV"
}

func (g *grid) add(name string, cell func(row int) string) {
	g.Names = append(g.Names, name)
	for i := range g.Rows {
		g.Rows[i] = append(g.Rows[i], cell(i))
	}
}

// randomGrid has the slips that users' tables have, a few at a time.
func randomGrid(rng *rand.Rand) (g grid) {
	g.Rows = make([][]string, pick(rng, 2, 3, 12, 40))
	sometimes := func() bool { return rng.IntN(6) == 0 }
	number := func(from, span int, divisor float64) func(int) string {
		return func(int) string { return strconv.FormatFloat(float64(from+rng.IntN(span))/divisor, 'f', -1, 64) }
	}
	written := func(cell func(int) string, suffixes ...string) func(int) string {
		comma, suffix, spoilt, bad := sometimes(), pick(rng, append(suffixes, "", "", "")...), -1, pick(rng, "", "n/a", "-1", "1,234", "999")
		if sometimes() {
			spoilt = 1 + rng.IntN(len(g.Rows)-1)
		}
		return func(row int) string {
			if row == spoilt {
				return bad
			} else if comma {
				return strings.Replace(cell(row), ".", ",", 1) + suffix
			}
			return cell(row) + suffix
		}
	}
	kind := rng.IntN(6)
	if prefix, period := pick(rng, "", "00", "é", "a<&'\""), pick(rng, 99, 99, 99, 2); kind < 2 || !sometimes() {
		g.add("id", func(row int) string { return prefix + strconv.Itoa(row%period+1) })
	}
	lon, lat := number(pick(rng, 80_000, 1_510_000), 200, 1e4), number(470_000, 200, 1e4)
	if sometimes() {
		lon, lat = lat, lon
	}
	switch kind {
	case 0, 1:
		for range g.Rows {
			g.Points = append(g.Points, [2]float64{8 + rng.Float64()/50, 47 + rng.Float64()/50})
		}
	case 2, 3:
		g.add(pick(rng, "lon", "Longitude"), written(lon))
		if g.add("lat", written(lat, " S")); sometimes() {
			g.add("ns", func(row int) string { return "NS"[row%2:][:1] })
		}
	case 4:
		g.add("x", written(pick(rng, lon, number(0, 9000, 1))))
		g.add("y", written(lat))
	case 5:
		srid := pick(rng, "", "SRID=4326;", "SRID=3857;")
		g.add(pick(rng, "wkt", "location"), func(row int) string { return srid + "POINT (" + lon(row) + " " + lat(row) + ")" })
	}
	g.add(pick(rng, "range", "range", "radius", "range_km", "reach"), written(number(1, 9000, pick(rng, 1.0, 1, 100)), " km"))
	if sometimes() {
		extra := pick(rng, []string{"unit", "km"}, []string{"range_kind", "far", "near"}, []string{"max_range", "5"}, []string{"note", "", "a, b"})
		g.add(extra[0], func(row int) string { return extra[1+row%(len(extra)-1)] })
	}
	if g.opts.SkipBad = sometimes(); sometimes() {
		g.opts.FixedRange = "1km"
	}
	return g
}

// ownWords matches what may differ between formats: how a row is counted, and a column's number.
var ownWords = regexp.MustCompile(`(line|row|record|feature|placemark|waypoint|node)s? \d+((, | and | to )\d+)*|(--\w+) \d+|\(the columns are [^)]*\)`)

func verdict(data []byte, opts Options) (_ string, err error) {
	r, err := Read(context.Background(), bytes.NewReader(data), "f", opts)
	if err != nil {
		return "refused: " + ownWords.ReplaceAllString(err.Error(), "_"), err
	}
	text := fmt.Sprint(r.Layout.Geographic, r.Skipped)
	for i, s := range r.Sites {
		text += fmt.Sprintf(" %s%v", r.IDs.At(i), s)
	}
	return ownWords.ReplaceAllString(strings.Join(r.Warnings, "\n"), "_") + "\n" + text, nil
}

func TestEveryFormatAgrees(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	var clean, warned, refused int
	for range 200 {
		g := randomGrid(rng)
		files, reference := g.files()
		want, err := verdict(files[reference], g.opts)
		switch {
		case err != nil:
			refused++
		case want[0] != '\n':
			warned++
		default:
			clean++
		}
		for format, data := range files {
			if data == nil {
				continue
			}
			if got, _ := verdict(data, g.opts); got != want {
				t.Errorf("%.200q, %+v\n%s: %.300s\n%s: %.300s", g.delimited(','), g.opts.SkipBad, format, got, reference, want)
			}
		}
	}
	if min(clean, warned, refused) < 10 {
		t.Errorf("the tables are too alike: %d clean, %d with warnings, %d refused", clean, warned, refused)
	}
}
