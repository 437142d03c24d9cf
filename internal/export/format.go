package export

import (
	"context"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// A Format writes a table.
type Format func(ctx context.Context, w io.Writer, t Table, opts Options) error

var formats = map[string]Format{"csv": writeCSV}

// otherExtensions promise a file that CSV would not be.
var otherExtensions = strings.Fields(`tsv tab json jsonl ndjson geojson geojsonl parquet arrow feather
	graphml gml gexf dot mtx xlsx xls ods kml kmz shp gpkg sqlite db xml html png svg pdf earshot
	npy npz gz zst bz2 xz zip`)

// FormatNames lists the formats that can be written.
func FormatNames() []string { return slices.Sorted(maps.Keys(formats)) }

// ChooseFormat returns the format called name or, without a name, the one that
// the extension of path stands for. A path that stands for none gets CSV.
func ChooseFormat(name, path string) (Format, error) {
	known := strings.Join(FormatNames(), ", ")
	if name != "" {
		if format, ok := formats[strings.ToLower(name)]; ok {
			return format, nil
		}
		return nil, fmt.Errorf("cannot write the format %q; --format takes %s", name, known)
	}
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if format, ok := formats[extension]; ok {
		return format, nil
	}
	if slices.Contains(otherExtensions, extension) {
		return nil, fmt.Errorf("%s: cannot write .%s files; use another extension, or --format with %s", path, extension, known)
	}
	return writeCSV, nil
}
