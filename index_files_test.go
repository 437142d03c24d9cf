package earshot_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
)

func TestOpenIndexOutlivesChangesToItsFile(t *testing.T) {
	path, file := filepath.Join(t.TempDir(), "sites.earshot"), version1Files(t)[0]
	write := func(data []byte) {
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write(file)
	index, err := earshot.OpenIndex(path)
	if err != nil {
		t.Fatal(err)
	}
	defer index.Close()
	answers := func() (all string) {
		for s := range index.IDs().Len() {
			all += fmt.Sprint(index.Reaches(0, s), index.IDs().Append(nil, s))
		}
		return all
	}
	want := answers()
	for _, other := range [][]byte{make([]byte, len(file)), nil} {
		if write(other); answers() != want {
			t.Fatal("the answers changed with the file")
		}
	}
}

func TestSaveIndexAddsToAnOpenDescriptor(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs /dev/fd")
	}
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	g, _ := earshot.New(nil)
	log.WriteString("before")
	err = oracleOf(t, g).SaveIndex(t.Context(), fmt.Sprint("/dev/fd/", log.Fd()), nil)
	log.WriteString("after")
	if text, _ := os.ReadFile(log.Name()); err != nil || !strings.HasPrefix(string(text), "before\x89EARSHOT") || !strings.HasSuffix(string(text), "after") {
		t.Errorf("the log holds %.20q: %v", text, err)
	}
}
