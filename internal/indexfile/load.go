package indexfile

import (
	"cmp"
	"context"
	"io"
	"math"
	"os"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// An image is the bytes of an index.
type image struct {
	data  []byte
	file  io.ReaderAt  // the same bytes, if reading them is quicker than touching data
	unmap func() error // nil unless data is mapped
}

// load returns r's bytes. Unless r is borrowed they are a copy that no one else can change.
func load(r io.Reader, threads int) (image, error) {
	if b, ok := r.(borrowed); ok {
		if data, unmap := mapFile(b.File, int(b.size)); data != nil {
			return image{data, b.File, unmap}, nil
		}
		r = b.File
	}
	file, _ := r.(*os.File)
	size := wholeSize(file)
	if size == 0 {
		data, err := readStream(r)
		return image{data: data}, err
	}
	head := make([]byte, headerSize)
	n, err := file.ReadAt(head, 0)
	if err != nil && err != io.EOF {
		return image{}, err
	}
	if _, err := checkSize(head[:n], uint64(size)); err != nil {
		return image{}, err
	}
	if !memory.Fits(2 * size) { // leave room for the work
		if copied, ok := mapCopy(file, size); ok {
			return copied, nil
		}
	}
	data, err := readFile(file, size, threads)
	return image{data: data}, err
}

// wholeSize returns the size of a file on disk that has not been read from, and otherwise 0.
func wholeSize(file *os.File) int64 {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() > math.MaxInt {
		return 0
	}
	if at, err := file.Seek(0, io.SeekCurrent); err != nil || at != 0 {
		return 0
	}
	return info.Size()
}

// mapCopy maps a temporary copy of file that has no name, if it can.
func mapCopy(file *os.File, size int64) (_ image, ok bool) {
	temporary, err := os.CreateTemp("", "earshot-*")
	if err != nil {
		return image{}, false
	}
	if os.Remove(temporary.Name()) != nil { // as on Windows
		temporary.Close()
		os.Remove(temporary.Name())
		return image{}, false
	}
	defer temporary.Close()
	if _, err := io.CopyN(temporary, io.NewSectionReader(file, 0, size), size); err != nil {
		return image{}, false
	}
	data, unmap := mapFile(temporary, int(size))
	return image{data: data, unmap: unmap}, data != nil
}

const opening = "opening the index"

func readFile(file *os.File, size int64, threads int) ([]byte, error) {
	if err := memory.Check(opening, size); err != nil {
		return nil, err
	}
	const piece = 8 << 20
	data := hugepage.Make[byte](int(size))
	faults := make([]error, size/piece+1)
	// The background context never ends, so there is no error.
	_ = parallel.For(context.Background(), threads, len(data), piece, func(_, lo, hi int) {
		_, faults[lo/piece] = file.ReadAt(data[lo:hi], int64(lo))
	})
	if slices.Contains(faults, io.EOF) {
		return nil, errChanged
	}
	return data, cmp.Or(faults...)
}

// readStream reads up to one byte more than the header promises. It takes the memory
// for that only once enough bytes have come to show that the header is in earnest.
func readStream(r io.Reader) (data []byte, err error) {
	const earnest = 4 << 20
	for limit := uint64(headerSize); uint64(len(data)) < limit; {
		size := min(limit, max(4*uint64(len(data)), 1<<16))
		if len(data) >= earnest {
			if err := memory.Check(opening, int64(limit)); err != nil {
				return nil, err
			}
			size = min(limit, math.MaxInt)
		}
		grown := hugepage.Make[byte](int(size))
		n, err := io.ReadFull(r, grown[copy(grown, data):])
		if data = grown[:len(data)+n]; err == io.EOF || err == io.ErrUnexpectedEOF {
			break
		} else if err != nil {
			return nil, err
		}
		h, err := decodeHeader(data)
		if err != nil {
			return nil, err
		}
		limit = h.fileSize() + 1
	}
	return data, nil
}
