package atomicfile

import (
	"io"
	"io/fs"
	"os"
	"regexp"
	"strconv"
)

// descriptorName matches a resolved path that names a descriptor. Its groups are the
// process, if it is given, and the descriptor.
var descriptorName = regexp.MustCompile(`^/(?:dev|proc/(\d+)(?:/task/\d+)?)/fd/(\d+)$`)

// openStream returns a way to add to what a resolved path leads to, if the path names a
// descriptor, or the file that standard output or error goes to. Otherwise it returns nil.
// Replacing such a file would lose what it holds, and all that is written to it later.
func openStream(path string, info fs.FileInfo) (*os.File, error) {
	file, err := findStream(path, info)
	if file != nil && info != nil && info.Mode().IsRegular() {
		if _, err := file.Seek(0, io.SeekEnd); err != nil {
			file.Close()
			return nil, err
		}
	}
	return file, err
}

func findStream(path string, info fs.FileInfo) (*os.File, error) {
	if match := descriptorName.FindStringSubmatch(path); match != nil {
		self, _ := os.Readlink("/proc/self") // not Getpid: /proc may belong to another namespace
		if fd, err := strconv.ParseInt(match[2], 10, 32); err == nil && (match[1] == "" || match[1] == self) {
			return duplicate(uintptr(fd))
		}
		return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && open.Mode().IsRegular() && os.SameFile(open, info) {
			return duplicate(stream.Fd())
		}
	}
	return nil, nil
}
