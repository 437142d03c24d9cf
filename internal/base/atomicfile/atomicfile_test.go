package atomicfile

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestFileIsReplacedWholeOrNotAtAll(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and file modes")
	}
	dir := t.TempDir()
	target, link := filepath.Join(dir, "real.csv"), filepath.Join(dir, "link.csv")
	must(t, os.Symlink("real.csv", link))
	write := func(text string, commit bool, want string) {
		t.Helper()
		f, err := Create(link)
		must(t, err)
		_, err = io.WriteString(f, text)
		must(t, err)
		if commit {
			must(t, f.Commit())
		}
		f.Discard()
		got, _ := os.ReadFile(target)
		if entries, _ := os.ReadDir(dir); string(got) != want || len(entries) != 2 {
			t.Fatalf("the file holds %q, want %q; the folder holds %v", got, want, entries)
		}
	}
	write("old", true, "old")
	must(t, os.Chmod(target, 0o660))
	write("half", false, "old")
	write("new", true, "new")
	if info, _ := os.Stat(target); info.Mode().Perm() != 0o660 {
		t.Errorf("the mode became %v", info.Mode())
	}
}
