package atomicfile

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
)

func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, []byte("old"), 0o640))
	return path
}

func commit(t *testing.T, path, text string, adjust func(*File)) {
	t.Helper()
	f, err := Create(path)
	must(t, err)
	defer f.Discard()
	adjust(f)
	_, err = f.Write([]byte(text))
	must(t, err)
	must(t, f.Commit())
}

func TestOnlyDurableFilesAreSynced(t *testing.T) {
	path := oldFile(t)
	var seen []string
	defer func() { syncFile = (*os.File).Sync }()
	syncFile = func(file *os.File) error {
		text, _ := os.ReadFile(path)
		seen = append(seen, fmt.Sprintf("folder %t, %s", file.Name() == filepath.Dir(path), text))
		return nil
	}
	commit(t, path, "plain", func(*File) {})
	commit(t, path, "durable", func(f *File) { f.Durable = true })
	if want := []string{"folder false, plain", "folder true, durable"}; !slices.Equal(seen, want) {
		t.Errorf("synced %q, want %q", seen, want)
	}

	syncFile = func(*os.File) error { return syscall.EIO }
	f, err := Create(path)
	must(t, err)
	defer f.Discard()
	f.Durable = true
	err = f.Commit()
	if text, _ := os.ReadFile(path); err == nil || string(text) != "durable" {
		t.Errorf("after a failed sync the error is %v, and the file holds %q", err, text)
	}
}

func TestOverwritingLeavesOnlyTheNewText(t *testing.T) {
	path := oldFile(t)
	before, _ := os.Stat(path)
	for _, want := range []string{"much longer", "short", ""} {
		commit(t, path, want, func(f *File) { f.inPlace = true })
		text, _ := os.ReadFile(path)
		after, _ := os.Stat(path)
		if entries, _ := os.ReadDir(filepath.Dir(path)); string(text) != want || !os.SameFile(before, after) || len(entries) != 1 {
			t.Errorf("the file holds %q, want %q; the folder holds %v", text, want, entries)
		}
	}
}

func TestAttributesAreKept(t *testing.T) {
	// Version 2, then the owner, user 1234, the group, the mask and the rest.
	const anyone = "\xff\xff\xff\xff"
	const list = "\x02\x00\x00\x00" + "\x01\x00\x06\x00" + anyone + "\x02\x00\x04\x00\xd2\x04\x00\x00" +
		"\x04\x00\x00\x00" + anyone + "\x10\x00\x04\x00" + anyone + "\x20\x00\x00\x00" + anyone
	for name, want := range map[string]string{"user.origin": "survey", "system.posix_acl_access": list} {
		path := oldFile(t)
		if err := syscall.Setxattr(path, name, []byte(want), 0); err != nil {
			t.Skipf("cannot set %s: %v", name, err)
		}
		commit(t, path, "new", func(*File) {})
		got := make([]byte, len(want))
		if _, err := syscall.Getxattr(path, name, got); string(got) != want {
			t.Errorf("%s became %q: %v", name, got, err)
		}
	}
}
