package indexfile

import (
	"context"
	"encoding/binary"
	"hash/crc32"
	"io"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/network"
)

// Write writes an index in one pass, without copying the arrays.
func Write(ctx context.Context, w io.Writer, c Contents, progress func(done, total int)) error {
	if err := checkByteOrder(); err != nil {
		return err
	}
	if !slices.ContainsFunc(c.Network.Tree.Z, func(z float64) bool { return z != 0 }) {
		net, tree := *c.Network, *c.Network.Tree
		c.Network, net.Tree, tree.Z = &net, &tree, nil
	}
	h, parts := newHeader(), make([][]byte, 1+sectionCount)
	// Take the lowest version that holds it all, so that older releases can open the file.
	switch {
	case c.Network.Rule != network.OneWay || c.Network.HasClients():
		h.Flags = uint32(c.Network.Rule) << ruleShift
		c.relays = of(&c.Network.Relay).bytes()
	case len(c.CRS)+len(c.Unit) > 0:
		h.Version = 2
	default:
		h.Version = 1
	}
	if c.Network.Geographic {
		h.Flags |= flagGeographic
	}
	for i, s := range c.sections() {
		parts[1+i] = s.bytes()
		h.Lengths[i] = uint64(len(parts[1+i]))
	}
	parts[0] = h.encode()

	body := summingWriter{w: w}
	var padding [alignment]byte
	for _, part := range parts {
		for chunk := range slices.Chunk(part, blockSize) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := body.write(chunk); err != nil {
				return err
			}
			if progress != nil {
				progress(len(body.sums), int(blocksIn(h.bodySize())))
			}
		}
		if err := body.write(padding[:-len(part)&(alignment-1)]); err != nil {
			return err
		}
	}
	return binary.Write(w, binary.LittleEndian, body.sums)
}

// A summingWriter keeps a checksum for each block that passes through it.
type summingWriter struct {
	w    io.Writer
	sums []uint32
	room int // what is left of the last block
}

func (s *summingWriter) write(data []byte) error {
	for rest := data; len(rest) > 0; {
		if s.room == 0 {
			s.sums, s.room = append(s.sums, 0), blockSize
		}
		n, sum := min(len(rest), s.room), &s.sums[len(s.sums)-1]
		*sum = crc32.Update(*sum, castagnoli, rest[:n])
		rest, s.room = rest[n:], s.room-n
	}
	_, err := s.w.Write(data)
	return err
}
