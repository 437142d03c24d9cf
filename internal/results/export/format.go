package export

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// A Format is a way to write tables.
type Format struct {
	Name      string // also its usual extension
	MediaType string
	Binary    bool

	alias string // another extension
	needs Shape
	// allows tells the characters that an id may have. If it is nil, any bytes will do.
	allows func(rune) bool
	// reserved are the names, in lower case, of the columns that the format adds.
	reserved []string
	// A format has rows if it holds every shape, and otherwise write.
	rows  func(w io.Writer, t Table, opts Options) (RowWriter, error)
	write func(ctx context.Context, w io.Writer, t Table, opts Options) error
}

var formats = []Format{
	{Name: "csv", MediaType: "text/csv; charset=utf-8", rows: csvRows},
	{Name: "tsv", MediaType: "text/tab-separated-values; charset=utf-8", rows: tsvRows},
	{Name: "jsonl", MediaType: "application/jsonl", alias: "ndjson", allows: anyRune, rows: jsonRows},
	{Name: "parquet", MediaType: "application/vnd.apache.parquet", Binary: true, alias: "pq", allows: anyRune, rows: parquetRows},
	{Name: "geojson", MediaType: "application/geo+json", needs: Layer, allows: anyRune, write: writeGeoJSON},
	{Name: "gpkg", MediaType: "application/geopackage+sqlite3", Binary: true, alias: "geopackage", needs: Layer, allows: sqlRune, reserved: []string{"fid", "geom"}, write: writeGeoPackage},
	{Name: "graphml", MediaType: "application/graphml+xml", needs: Network, allows: xmlRune, reserved: []string{"x", "y", "z", "lon", "lat", "range"}, write: writeGraphML},
	{Name: "mtx", MediaType: "text/plain; charset=utf-8", needs: Network, allows: anyRune, write: writeMatrixMarket},
}

// otherExtensions promise a file that CSV would not be.
var otherExtensions = strings.Fields(`tab json geojsonl geojsons geoparquet arrow feather
	gml gexf dot xlsx xls ods kml kmz shp sqlite db xml html png svg pdf earshot
	npy npz gz zst bz2 xz zip`)

func (f Format) holds(shape Shape) bool { return shape >= f.needs }

// FormatNames lists the formats that can hold a table of this shape.
func FormatNames(shape Shape) (names []string) {
	for _, f := range formats {
		if f.holds(shape) {
			names = append(names, f.Name)
		}
	}
	return names
}

// ChooseFormat returns the format called name or, without a name, the one that
// the extension of path stands for. A path that stands for none gets CSV. It is
// an error if the format cannot hold a table of this shape.
func ChooseFormat(name, path string, shape Shape) (Format, error) {
	wanted := strings.ToLower(name)
	if name == "" {
		wanted = strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	}
	found := slices.IndexFunc(formats, func(f Format) bool { return wanted != "" && (f.Name == wanted || f.alias == wanted) })
	known := strings.Join(FormatNames(shape), ", ")
	switch {
	case found >= 0:
		return formats[found], formats[found].checkShape(shape)
	case name != "":
		return Format{}, fmt.Errorf("cannot write the format %q; --format takes %s", name, known)
	case slices.Contains(otherExtensions, wanted):
		return Format{}, fmt.Errorf("%s: cannot write .%s files; use another extension, or --format with %s", path, wanted, known)
	}
	return formats[0], nil
}

func (f Format) checkShape(shape Shape) error {
	if f.holds(shape) {
		return nil
	}
	return fmt.Errorf("this result cannot be written as %s; use one of %s", f.Name, strings.Join(FormatNames(shape), ", "))
}

// Write writes a table. If the format cannot hold it, nothing is written.
func (f Format) Write(ctx context.Context, w io.Writer, t Table, opts Options) error {
	if err := f.checkShape(t.shape()); err != nil {
		return err
	}
	if err := f.CheckIDs(t.IDs); err != nil {
		return err
	}
	if t.Copied != nil {
		if err := f.CheckTexts(t.Copied, cmp.Or(t.CopiedIDs, t.IDs)); err != nil {
			return err
		}
		t = t.withCopied(f)
	}
	if f.rows != nil {
		if t.hasPolygons() {
			t = t.withPolygonColumn(f.Binary)
		}
		return f.writeRows(ctx, w, t, opts)
	}
	return f.write(ctx, w, t, opts)
}
