package indexfile

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
	"github.com/earshot-graph/earshot/internal/query/reach"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

// HeadSize is the number of bytes that Recognise needs.
const HeadSize = len(magic) + 4

// Recognise reports whether a file that starts with head is meant as an index, even
// if it is cut short or one of these bytes has changed.
func Recognise(head []byte) bool {
	if len(head) < HeadSize {
		return len(head) > 0 && bytes.HasPrefix([]byte(magic), head[:min(len(head), len(magic))])
	}
	wrong := 0
	for i := range len(magic) {
		if head[i] != magic[i] {
			wrong++
		}
	}
	return wrong == 0 || wrong == 1 && head[HeadSize-1] == 0
}

// A File is an open index. Its Oracle and IDs are ready for use, and the rest after
// CheckGraph.
type File struct {
	Contents
	unmap func() error // nil unless the contents are mapped
}

// Open takes a copy of r, so that later changes to the file do not matter, unless r comes
// from [Borrow]. It verifies the checksum of every byte.
func Open(r io.Reader, threads int) (*File, error) {
	if err := checkByteOrder(); err != nil {
		return nil, err
	}
	img, err := load(r, threads)
	if err != nil {
		return nil, err
	}
	f := &File{unmap: img.unmap}
	if err := f.decode(img, threads); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// Close releases the memory that the contents lie in.
func (f *File) Close() error {
	unmap := f.unmap
	if f.unmap = nil; unmap == nil {
		return nil
	}
	return unmap()
}

const cure = "copy it again, or rebuild it with earshot index"

func damaged(how error) error { return fmt.Errorf("the index is damaged: %w; %s", how, cure) }

func decodeHeader(data []byte) (h header, err error) {
	if !Recognise(data) {
		return h, errors.New("the file is not an index; make one with earshot index")
	}
	if _, err := binary.Decode(data, binary.LittleEndian, &h); err != nil || len(data) < headerSize {
		return h, errors.New("the index is cut short within its header; " + cure)
	}
	clear(h.Lengths[sectionsIn(h.Version):])
	known := newHeader()
	switch {
	case h.Magic == known.Magic && h.Version > version:
		return h, fmt.Errorf("the index has format version %d, which is newer than this program's %d; update Earshot, or rebuild it with earshot index", h.Version, version)
	case !bytes.HasPrefix(data, h.encode()):
		return h, damaged(errors.New("its header does not match its checksum"))
	case h.Magic != known.Magic || h.Version == 0 || slices.Max(h.Lengths[:]) >= 1<<56:
		return h, damaged(errors.New("its header is impossible"))
	case h.Flags>>ruleShift > h.lastRule() || h.LeafSize != known.LeafSize || h.OutSlots != known.OutSlots || h.InSlots != known.InSlots:
		return h, errors.New("the index uses a layout from a newer version; update Earshot, or rebuild it with earshot index")
	}
	return h, nil
}

// lastRule returns the highest link rule that the header's version knows.
func (h header) lastRule() uint32 {
	if h.Version < 3 {
		return uint32(network.OneWay)
	}
	return uint32(network.Overlap)
}

// checkSize returns the header at the start of data, if it is that of a file of this size.
func checkSize(data []byte, size uint64) (header, error) {
	h, err := decodeHeader(data)
	switch {
	case err != nil:
		return h, err
	case size < h.fileSize():
		return h, fmt.Errorf("the index is cut short: it has %d of %d bytes; %s", size, h.fileSize(), cure)
	case size > h.fileSize():
		return h, damaged(errors.New("more bytes follow its end"))
	}
	return h, nil
}

func (f *File) decode(img image, threads int) error {
	data := img.data
	h, err := checkSize(data, uint64(len(data)))
	if err != nil {
		return err
	}
	if img.file == nil {
		img.file = bytes.NewReader(data)
	}
	if err := verify(img.file, int64(h.bodySize()), data[h.bodySize():], threads); err != nil {
		return err
	}
	net := &network.Network{Tree: new(kdtree.Tree), Geographic: h.Flags&flagGeographic != 0}
	f.Contents = Contents{Network: net, Components: new(reach.Components), Oracle: new(reach.Oracle), IDs: new(IDs)}
	at := padded(uint64(headerSize))
	for i, s := range f.sections() {
		if !s.view(data[at:][:h.Lengths[i]]) {
			return damaged(fmt.Errorf("section %d has a broken length", i))
		}
		at += padded(h.Lengths[i])
	}
	n, relays := net.Len(), net.Len()
	var relay []bool
	if f.relays != nil {
		relay, relays = make([]bool, len(f.relays)), 0
		for site, flag := range f.relays {
			relay[site] = flag != 0
			relays += int(min(flag, 1))
		}
	}
	f.Network, f.IDs.count = net.Under(network.Rule(h.Flags>>ruleShift), relay), n
	if n > math.MaxInt32 || relay != nil && len(relay) != n || len(f.Oracle.Places) != relays || len(f.Oracle.Nodes) != relays || len(f.Components.Of) != n {
		return damaged(errors.New("its sections disagree on the number of sites"))
	}
	if err := cmp.Or(f.IDs.check(), f.Oracle.Check(threads)); err != nil {
		return damaged(err)
	}
	return nil
}

// verify compares each block of the first size bytes of file with its checksum in sums.
// It reads them, because touching every page of a mapping can take five times as long.
func verify(file io.ReaderAt, size int64, sums []byte, threads int) error {
	faults := make([]error, len(sums)/4)
	buffers := parallel.NewLocal(threads, func() *[64 << 10]byte { return new([64 << 10]byte) })
	// The background context never ends, so there is no error.
	_ = parallel.For(context.Background(), threads, len(faults), 8, func(worker, lo, hi int) {
		for i := lo; i < hi; i++ {
			at, sum := int64(i)*blockSize, crc32.New(castagnoli)
			_, faults[i] = io.CopyBuffer(sum, io.NewSectionReader(file, at, min(size-at, blockSize)), buffers.Get(worker)[:])
			if faults[i] == nil && sum.Sum32() != binary.LittleEndian.Uint32(sums[4*i:]) {
				faults[i] = damaged(fmt.Errorf("the block at byte %d does not match its checksum", at))
			}
		}
	})
	return cmp.Or(faults...)
}

// CheckGraph makes sure that the network and the components are sound, so that no
// algorithm can crash or hang on them. Call it once.
func (f *File) CheckGraph(threads int) error {
	if tree := f.Network.Tree; tree.Z == nil {
		tree.Z = make([]float64, tree.Len())
	}
	if err := cmp.Or(f.Network.Check(threads), f.Components.Check()); err != nil {
		return damaged(err)
	}
	return nil
}
