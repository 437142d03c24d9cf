package gis

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/read/gis/gistest"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type textRow []string

func (textRow) Wants(int) bool                { return true }
func (r textRow) Set(column int, text []byte) { r[column] = string(text) }

// read returns a file's layer, and a line for its names, each row, each note and each warning.
func read(r io.Reader, opts Options) (l *Layer, lines []string, err error) {
	opts.Context = cmp.Or(opts.Context, context.Background())
	file, err := stream.Open(r, opts.Encoding)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	if file.Format != stream.Zip {
		l, err = Open(file, opts)
	} else if z, zipErr := zip.NewReader(file.Data, file.Data.Size()); zipErr != nil {
		err = stream.Damaged("zip", zipErr)
	} else {
		l, err = OpenArchive(file, z, opts)
	}
	if err != nil {
		return nil, nil, err
	}
	lines = []string{strings.Join(l.Names, "|")}
	for {
		row := make(textRow, len(l.Names))
		number, err := l.Next(row)
		if err == io.EOF {
			for _, text := range slices.Concat(l.Notes, l.Warnings) {
				lines = append(lines, text.String())
			}
			return l, lines, nil
		} else if err != nil {
			return nil, nil, err
		}
		lines = append(lines, fmt.Sprint(number, " ", strings.Join(row, "|")))
	}
}

// check compares what is read with the wanted lines. A line that ends in … is a prefix.
// An error is one line, after "refused: ".
func check(t *testing.T, r io.Reader, opts Options, want ...string) *Layer {
	t.Helper()
	l, got, err := read(r, opts)
	if err != nil {
		got = []string{"refused: " + err.Error()}
	}
	if !slices.EqualFunc(got, want, func(got, want string) bool {
		prefix, open := strings.CutSuffix(want, "…")
		return got == want || open && strings.HasPrefix(got, prefix)
	}) {
		t.Errorf("got\n\t%.3000s\nwant\n\t%s", strings.Join(got, "\n\t"), strings.Join(want, "\n\t"))
	}
	return l
}

func piped[Data string | []byte](data Data) io.Reader { return strings.NewReader(string(data)) }

func zipped(members ...string) io.Reader { return piped(gistest.Zip(members...)) }

func gzipped[Data string | []byte](data Data) io.Reader {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	w.Write([]byte(data))
	w.Close()
	return &out
}

// loose writes names and contents, given by turns, to a folder, and opens the first.
func loose(t *testing.T, files ...string) *os.File {
	folder := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		must(t, os.WriteFile(filepath.Join(folder, file[0]), []byte(file[1]), 0o666))
	}
	return opened(t, filepath.Join(folder, files[0]))
}

func opened(t *testing.T, path string) *os.File {
	file, err := os.Open(path)
	must(t, err)
	t.Cleanup(func() { file.Close() })
	return file
}

var pair = gistest.Table{Names: []string{"id", "range"}, Rows: [][]string{{"a", "5"}, {"b", "7"}}, Points: [][2]float64{{1, 2}, {3, 4}}}

// Whatever is cut off a file, it is refused or gives all that the whole does.
func TestCutFilesAreRefused(t *testing.T) {
	for _, file := range [][]byte{pair.KML(), pair.GPX(), pair.OSM(), pair.Shapefile(), pair.GeoPackage()} {
		_, want, err := read(piped(file), Options{})
		must(t, err)
		for size := 1; size < len(file); size += 1 + len(file)/150 {
			if _, got, err := read(piped(file[:size]), Options{}); err == nil && !slices.Equal(got, want) {
				t.Fatalf("%d bytes of %.60q give %q", size, file, got)
			}
		}
	}
}

func TestBombsAreRefused(t *testing.T) {
	bomb := "<kml>" + strings.Repeat(strings.Repeat(" ", 1<<20)+"<a/>", 40) + "</kml>"
	check(t, zipped("doc.kml", bomb), Options{}, "refused: doc.kml unpacks to over 500 times its size…")

	var out bytes.Buffer
	z := zip.NewWriter(&out)
	_, err := z.CreateRaw(&zip.FileHeader{Name: "a.shp", CompressedSize64: 1 << 30, UncompressedSize64: 9 << 30})
	must(t, err)
	must(t, z.Close())
	check(t, &out, Options{}, "refused: the layer unpacks to over 8 GiB…")
}
