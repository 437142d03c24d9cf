package indexfile

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot/internal/base/parallel"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func goodIndex(t *testing.T) []byte {
	data, err := os.ReadFile("../../testdata/version1-earth.earshot")
	must(t, err)
	return data
}

func onDisk(t *testing.T, data []byte) *os.File {
	path := filepath.Join(t.TempDir(), "sites.earshot")
	must(t, os.WriteFile(path, data, 0o666))
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	must(t, err)
	t.Cleanup(func() { file.Close() })
	return file
}

func TestDamagedIndexIsRefused(t *testing.T) {
	refused := func(file []byte, want string) {
		t.Helper()
		if _, err := Open(bytes.NewReader(file), 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Fatalf("%d bytes: the error is %v, want %q", len(file), err, want)
		}
	}
	file := goodIndex(t)
	for i := range file {
		changed := slices.Clone(file)
		changed[i] ^= 1 << (i % 8)
		refused(changed, "rebuild it")
		refused(file[:max(i, 1)], "cut short")
	}
	refused(append(slices.Clone(file), 0), "more bytes")
	refused([]byte("x,y,range\n1,2,3\n"), "not an index")
	h, err := decodeHeader(file)
	must(t, err)
	h.Version = version + 1
	copy(file, h.encode())
	refused(file, "version 4, which is newer")
}

func TestLongStreamIsReadWholeOrRefused(t *testing.T) {
	h := newHeader()
	h.Lengths[0] = 9 << 20
	want := bytes.Repeat([]byte{7}, int(h.fileSize()))
	copy(want, h.encode())
	if got, err := readStream(bytes.NewReader(want)); err != nil || !bytes.Equal(got, want) {
		t.Errorf("read %d of %d bytes: %v", len(got), len(want), err)
	}
	h.Lengths[0] = 5e15
	copy(want, h.encode())
	if _, err := readStream(bytes.NewReader(want)); err == nil || !strings.Contains(err.Error(), "needs at least 5000.0 TB") {
		t.Errorf("the error is %v", err)
	}
}

func TestTemporaryCopyOutlivesItsFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("an open file keeps its name")
	}
	want := goodIndex(t)
	file := onDisk(t, want)
	copied, ok := mapCopy(file, int64(len(want)))
	must(t, file.Truncate(0))
	if !ok || !bytes.Equal(copied.data, want) {
		t.Fatal("the copy differs")
	}
	must(t, copied.unmap())
}

func TestBorrowNoticesChanges(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a mapped file cannot be truncated")
	}
	good := goodIndex(t)
	for name, change := range map[string]func(*os.File){
		"none":     func(*os.File) {},
		"truncate": func(file *os.File) { must(t, file.Truncate(0)) },
		"copy with the same size and time": func(file *os.File) {
			info, _ := file.Stat()
			must(t, os.WriteFile(file.Name(), make([]byte, len(good)), 0o666))
			must(t, os.Chtimes(file.Name(), info.ModTime(), info.ModTime()))
		},
	} {
		file := onDisk(t, good)
		err := Borrow(file, "the file", func(r io.Reader) error {
			f, err := Open(r, 1)
			must(t, err)
			defer f.Close()
			change(file)
			return parallel.For(t.Context(), 4, 4, 1, func(_, lo, _ int) { f.Oracle.Reaches(lo, lo+1) })
		})
		if name == "none" && err != nil || name != "none" && !errors.Is(err, errChanged) {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}
