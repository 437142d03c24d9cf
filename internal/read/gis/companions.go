package gis

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// companions finds the files that belong with one, in its folder or its archive.
type companions struct {
	name string // of the file itself, without its folder; empty if it has none
	// open returns the file with this name, in any case, or nil if there is none.
	open func(name string) (*io.SectionReader, error)
	// archive holds them all in folder. It is nil for files on disk.
	archive *archive
	folder  string
}

// stem returns a name without its extension, and without that of its compression.
func stem(name string) string {
	name = strings.TrimSuffix(strings.TrimSuffix(name, ".gz"), ".zst")
	return strings.TrimSuffix(name, path.Ext(name))
}

// withExtension returns the file whose name differs only in its extension, or nil.
func (c companions) withExtension(extension string) (*io.SectionReader, error) {
	return c.open(stem(c.name) + extension)
}

// text returns a short file of text, such as a .prj, or "" if there is none.
func (c companions) text(extension string) (string, error) {
	const most = 1 << 20
	data, err := c.withExtension(extension)
	if data == nil {
		return "", err
	}
	unpacked := 0
	file, err := stream.OpenWithin(io.LimitReader(data, most), "", func(bytes int) error {
		if unpacked += bytes; unpacked > most {
			return stream.Refuse(stream.CopyAgain, "%s unpacks to over %d MiB", stem(c.name)+extension, most>>20)
		}
		return nil
	})
	if err != nil || file.Data != nil {
		if err == nil {
			file.Close()
		}
		return "", stream.Refuse(stream.CopyAgain, "%s is not text", stem(c.name)+extension)
	}
	defer file.Close()
	raw, err := io.ReadAll(io.LimitReader(file.Text, most))
	raw, _ = stream.UTF8(raw)
	return strings.Trim(string(raw), " \t\r\n\x00\x1a"), err
}

// besideOnDisk returns the companions of the file at a path, which is empty for a pipe.
// Those of a symbolic link may lie beside it, or beside its target.
func (l *Layer) besideOnDisk(file string) companions {
	target, err := filepath.EvalSymlinks(file)
	if file == "" || err != nil {
		return companions{open: func(string) (*io.SectionReader, error) { return nil, nil }}
	}
	if file == os.Stdin.Name() {
		file = target
	}
	own := filepath.Base(file)
	return companions{name: own, open: func(name string) (*io.SectionReader, error) {
		data, err := l.openOnDisk(filepath.Dir(file), name)
		if data != nil || err != nil || target == file {
			return data, err
		}
		if suffix, ok := strings.CutPrefix(name, own); ok {
			return l.openOnDisk(filepath.Dir(target), filepath.Base(target)+suffix)
		}
		return l.openOnDisk(filepath.Dir(target), stem(filepath.Base(target))+path.Ext(name))
	}}
}

func (l *Layer) openOnDisk(folder, name string) (*io.SectionReader, error) {
	info, err := os.Stat(filepath.Join(folder, name))
	if err != nil {
		entries, _ := os.ReadDir(folder) // a folder that cannot be listed has no other spelling to offer
		for _, entry := range entries {
			if strings.EqualFold(entry.Name(), name) {
				name = entry.Name()
				info, err = os.Stat(filepath.Join(folder, name))
				break
			}
		}
	}
	if err != nil || !info.Mode().IsRegular() {
		return nil, nil
	}
	file, err := os.Open(filepath.Join(folder, name))
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, stream.Refuse("check its permissions", "cannot read %s (%v)", name, e.Err)
	}
	l.input.OnClose(func() { file.Close() })
	return io.NewSectionReader(file, 0, info.Size()), nil
}
