package main

import (
	"archive/zip"
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"

	"github.com/earshot-graph/earshot/internal/read/gis/gistest"
)

// A savedSite has seven decimals, as coordinates in real files often do.
type savedSite struct {
	ID    int64   `parquet:"id"`
	Lon   float64 `parquet:"lon"`
	Lat   float64 `parquet:"lat"`
	Range float64 `parquet:"range"`
}

type saver func(w io.Writer, sites []savedSite) error

type siteFormat struct {
	name, extension string
	rows            int
	save            saver
}

const featureRow = `{"type":"Feature","id":%d,"geometry":{"type":"Point","coordinates":[%v,%v]},"properties":{"range":%v}}`

// polygonRow has the site for one corner, north-east of the others.
const polygonRow = `{"type":"Feature","id":%[1]d,"geometry":{"type":"Polygon","coordinates":[[[%[2]v,%[3]v],[0.1234567,%[3]v],` +
	`[0.1234567,39.7654321],[0.5,39.1234567],[%[2]v,39.1234567],[%[2]v,%[3]v]]]},"properties":{"range":%[4]v}}`

var (
	saveCSV = saveText("id,lon,lat,range\n", "%d,%v,%v,%v", "\n", "\n")

	siteFormats = []siteFormat{
		{"CSV", "csv", million, saveCSV},
		{"CSV, gzip", "csv.gz", million, func(w io.Writer, sites []savedSite) error {
			packed := gzip.NewWriter(w)
			return errors.Join(saveCSV(packed, sites), packed.Close())
		}},
		{"CSV, zstd", "csv.zst", million, func(w io.Writer, sites []savedSite) error {
			packed, _ := zstd.NewWriter(w, zstd.WithEncoderConcurrency(1)) // only a bad option fails
			return errors.Join(saveCSV(packed, sites), packed.Close())
		}},
		{"Semicolons, decimal commas", "txt", million, func(w io.Writer, sites []savedSite) error {
			return saveCSV(replacing{w, strings.NewReplacer(",", ";", ".", ",")}, sites)
		}},
		{"GeoJSON", "geojson", million / 2, saveText(`{"type":"FeatureCollection","features":[`, featureRow, ",\n", "]}")},
		{"GeoJSON lines", "geojsonl", million / 2, saveText("", featureRow, "\n", "\n")},
		{"GeoJSON, polygons of five corners", "geojson", million / 5, saveText(`{"type":"FeatureCollection","features":[`, polygonRow, ",\n", "]}")},
		{"JSON under a member, nested", "json", million / 2, saveText(`{"count":0,"results":[`, `{"id":%d,"location":{"lon":%v,"lat":%v},"range":%v}`, ",\n", "]}")},
		{"JSON keyed by id", "json", million / 2, saveText("{", `"!%x":{"lon":%v,"lat":%v,"range":%v}`, ",\n", "}")},
		{"Esri JSON", "json", million / 2, saveText(`{"spatialReference":{"wkid":4326},"features":[`,
			`{"attributes":{"id":%[1]d,"range":%[4]v},"geometry":{"x":%[2]v,"y":%[3]v}}`, ",\n", "]}")},
		{"Parquet", "parquet", million, saveParquet},
		{"TSPLIB", "tsp", million, saveText("NAME: bench\nNODE_COORD_SECTION\n", "%[1]d %[2]v %[3]v", "\n", "\nEOF\n")},
		{"xlsx", "xlsx", million / 5, saveWorkbook},
		{"GeoPackage", "gpkg", million / 5, saveLayer(gistest.Table.GeoPackage)},
		{"Shapefile, zipped", "zip", million / 5, saveLayer(gistest.Table.Shapefile)},
		{"KML", "kml", million / 10, saveLayer(gistest.Table.KML)},
		{"GPX", "gpx", million / 10, saveLayer(gistest.Table.GPX)},
		{"OSM XML", "osm", million / 10, saveLayer(gistest.Table.OSM)},
	}
)

func (l *lab) saveSites(f siteFormat, n int) string {
	rng, sites := rand.New(rand.NewPCG(1, 1)), make([]savedSite, n)
	for i := range sites {
		sites[i] = savedSite{int64(i + 1), float64(rng.IntN(1e8)+1e7) / 1e7, float64(rng.IntN(1e8)+4e8) / 1e7, float64(rng.IntN(5000))}
	}
	return l.writeFile("read."+f.extension, func(w io.Writer) { l.check(f.save(w, sites)) })
}

func saveText(start, row, between, end string) saver {
	return func(w io.Writer, sites []savedSite) error {
		out, before := bufio.NewWriter(w), ""
		out.WriteString(start)
		for _, s := range sites {
			out.WriteString(before)
			fmt.Fprintf(out, row, s.ID, s.Lon, s.Lat, s.Range)
			before = between
		}
		out.WriteString(end)
		return out.Flush()
	}
}

func saveLayer(format func(gistest.Table) []byte) saver {
	return func(w io.Writer, sites []savedSite) error {
		layer := gistest.Table{Names: []string{"id", "range"}}
		for _, s := range sites {
			layer.Rows = append(layer.Rows, []string{fmt.Sprint(s.ID), fmt.Sprint(s.Range)})
			layer.Points = append(layer.Points, [2]float64{s.Lon, s.Lat})
		}
		_, err := w.Write(format(layer))
		return err
	}
}

type replacing struct {
	w io.Writer
	*strings.Replacer
}

func (r replacing) Write(p []byte) (int, error) { return r.WriteString(r.w, string(p)) }

func saveParquet(w io.Writer, sites []savedSite) error {
	out := parquet.NewGenericWriter[savedSite](w, parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(1<<16))
	_, err := out.Write(sites)
	return errors.Join(err, out.Close())
}

func saveWorkbook(w io.Writer, sites []savedSite) error {
	names := ""
	for _, name := range []string{"id", "lon", "lat", "range"} {
		names += `<c t="inlineStr"><is><t>` + name + "</t></is></c>"
	}
	fixed := func(text string) saver {
		return func(w io.Writer, _ []savedSite) error { _, err := io.WriteString(w, text); return err }
	}
	archive := zip.NewWriter(w)
	for name, save := range map[string]saver{
		"xl/workbook.xml":            fixed(`<workbook><sheets><sheet name="a" r:id="a"/></sheets></workbook>`),
		"xl/_rels/workbook.xml.rels": fixed(`<Relationships><Relationship Id="a" Type="/worksheet" Target="a.xml"/></Relationships>`),
		"xl/a.xml": saveText("<worksheet><sheetData><row>"+names+"</row>",
			`<row><c t="n"><v>%d</v></c><c t="n"><v>%v</v></c><c t="n"><v>%v</v></c><c t="n"><v>%v</v></c></row>`, "", "</sheetData></worksheet>"),
	} {
		part, err := archive.Create(name)
		if err != nil {
			return err
		}
		if err := save(part, sites); err != nil {
			return err
		}
	}
	return archive.Close()
}
