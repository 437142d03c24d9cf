// Package indexfile writes and opens the file that holds a network with its ids and
// its oracle. The arrays lie in it as they do in memory, so it is not parsed.
// docs/index-format.md defines the format, which must stay readable for good.
package indexfile

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"unsafe"

	"github.com/earshot-graph/earshot/internal/query/reach"
	"github.com/earshot-graph/earshot/internal/space/kdtree"
	"github.com/earshot-graph/earshot/internal/space/network"
)

const (
	magic     = "\x89EARSHOT"
	version   = 3
	alignment = 64      // of the sections and the checksums
	blockSize = 1 << 20 // the bytes that one checksum covers

	flagGeographic = 1
	ruleShift      = 1 // the flags above it are the link rule, from version 3
)

// Contents is what an index holds.
type Contents struct {
	Network    *network.Network
	Components *reach.Components
	Oracle     *reach.Oracle
	IDs        *IDs
	// The coordinate system of planar sites and the unit of their coordinates, if known.
	CRS, Unit []byte

	relays []byte // the network's Relay, as 0 and 1
}

// A header starts the file. The sections' lengths are in bytes.
type header struct {
	Magic             [len(magic)]byte
	Version, Flags    uint32
	LeafSize          uint32
	OutSlots, InSlots uint32
	Lengths           [sectionCount]uint64
}

const (
	sectionCount = 26
	headerSize   = len(magic) + 5*4 + sectionCount*8 + 4 // with the checksum
)

// sectionsIn returns how many sections a version has. The second adds CRS and Unit, and the third the relays.
func sectionsIn(version uint32) int {
	switch version {
	case 1:
		return 23
	case 2:
		return 25
	}
	return sectionCount
}

// sections lists the arrays in the order of the file.
func (c *Contents) sections() [sectionCount]section {
	net, tree, o, ids := c.Network, c.Network.Tree, c.Oracle, c.IDs
	return [...]section{
		of(&net.Position), of(&net.Range), of(&net.Next), of(&net.Lon), of(&net.Lat), of(&net.Height),
		of(&tree.X), of(&tree.Y), of(&tree.Z), of(&tree.Range), of(&tree.ID), of(&tree.Nodes),
		of(&c.Components.Of), of(&c.Components.Size),
		of(&o.Places), of(&o.Nodes), of(&o.Out), of(&o.In), of(&o.Extra),
		of(&ids.rows), of(&ids.text), of(&ids.ends), of(&ids.table),
		of(&c.CRS), of(&c.Unit), of(&c.relays),
	}
}

func newHeader() header {
	return header{
		Magic: [len(magic)]byte([]byte(magic)), Version: version,
		LeafSize: kdtree.LeafSize, OutSlots: uint32(len(reach.OutRecord{})), InSlots: uint32(len(reach.InRecord{})),
	}
}

// encode returns the header as its version has it, followed by its checksum.
func (h header) encode() []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, h) // cannot fail: its size is fixed
	data = data[:len(data)-8*(sectionCount-sectionsIn(h.Version))]
	return binary.LittleEndian.AppendUint32(data, checksum(data))
}

// bodySize returns the length of the file without its closing checksums.
func (h header) bodySize() uint64 {
	size := padded(uint64(headerSize))
	for _, length := range h.Lengths {
		size += padded(length)
	}
	return size
}

func (h header) fileSize() uint64 { return h.bodySize() + 4*blocksIn(h.bodySize()) }

func padded(size uint64) uint64 { return (size + alignment - 1) &^ (alignment - 1) }

func blocksIn(size uint64) uint64 { return (size + blockSize - 1) / blockSize }

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksum(data []byte) uint32 { return crc32.Checksum(data, castagnoli) }

// A section is a slice seen as bytes.
type section interface {
	bytes() []byte
	// view points the slice at aligned data, if that holds whole elements. Empty
	// data leaves it nil.
	view(data []byte) bool
}

// An array is a section whose elements hold neither pointers nor padding.
type array[T any] struct{ slice *[]T }

func of[T any](slice *[]T) section { return array[T]{slice} }

func (a array[T]) bytes() []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(*a.slice))), len(*a.slice)*int(unsafe.Sizeof(*new(T))))
}

func (a array[T]) view(data []byte) bool {
	size := int(unsafe.Sizeof(*new(T)))
	if len(data) >= size {
		*a.slice = unsafe.Slice((*T)(unsafe.Pointer(&data[0])), len(data)/size)
	}
	return len(data)%size == 0
}

func checkByteOrder() error {
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		return errors.New("an index needs a little-endian processor; use the file of sites instead")
	}
	return nil
}
