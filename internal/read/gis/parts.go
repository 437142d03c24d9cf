package gis

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/atomicfile"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

// shapefileParts are the extensions of a Shapefile's files: the three that can be given
// as the input, then the others that we or a GIS read.
var shapefileParts = []string{".shp", ".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qix", ".sbn", ".sbx", ".dbt", ".fpt", ".shp.xml"}

// CheckApart fails if writing to the path output would replace or add one of the files that
// belong with the one at the path input. It follows links, and ignores case as the readers do.
func CheckApart(output, input string) error {
	target, err := filepath.EvalSymlinks(input)
	if err != nil {
		return nil // it is a pipe, or is gone
	}
	written, _ := atomicfile.Resolve(output) // what cannot be resolved cannot be written
	format := stream.FormatOf(target)
	for _, file := range []string{input, target} {
		folder, own := filepath.Split(file)
		names := partNames(own, format)
		isPart := func(name string) bool {
			return slices.ContainsFunc(names, func(part string) bool { return strings.EqualFold(part, name) })
		}
		if len(names) == 0 {
			continue
		}
		clashes := isPart(filepath.Base(written)) && sameFile(filepath.Dir(written), folder+".")
		entries, _ := os.ReadDir(folder + ".") // a folder that cannot be listed has no other spelling to offer
		for _, entry := range entries {
			clashes = clashes || isPart(entry.Name()) && sameFile(folder+entry.Name(), output)
		}
		if clashes {
			return fmt.Errorf("%s is a part of the input %s; write to another file", output, filepath.Base(target))
		}
	}
	return nil
}

// partNames returns the names of the files that belong with one, whether or not they exist.
func partNames(name string, format stream.Format) (names []string) {
	kind := extension(strings.TrimSuffix(strings.TrimSuffix(name, ".gz"), ".zst"))
	if format == stream.Shapefile || format == stream.DBase || slices.Contains(shapefileParts[:3], kind) {
		for _, part := range shapefileParts {
			names = append(names, stem(name)+part)
		}
	}
	if format == stream.GeoPackage || kind == ".gpkg" {
		for _, suffix := range atomicfile.DatabaseSuffixes {
			names = append(names, name+suffix)
		}
	}
	return names
}

func sameFile(a, b string) bool {
	first, _ := os.Stat(a)
	second, _ := os.Stat(b)
	return os.SameFile(first, second)
}
