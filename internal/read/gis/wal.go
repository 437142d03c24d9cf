package gis

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"maps"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// withLog returns a database as its last commit left it. While QGIS has a file open,
// saved edits are in a write-ahead log beside it. SQLite itself would read that only
// from a folder, and by writing a third file there.
func (l *Layer) withLog(data *io.SectionReader, beside companions) (*io.SectionReader, error) {
	var header [20]byte
	if n, err := data.ReadAt(header[:], 0); n < len(header) {
		return nil, stream.Damaged("GeoPackage", err)
	}
	journal, err := beside.open(beside.name + "-journal")
	if err != nil {
		return nil, err
	} else if journal != nil {
		var magic [8]byte
		if n, _ := journal.ReadAt(magic[:], 0); string(magic[:n]) == "\xd9\xd5\x05\xf9\x20\xa1\x63\xd7" {
			return nil, stream.Refuse("wait for the program that is writing it; if that has crashed, open the file once in QGIS", "the GeoPackage is in the middle of a change")
		}
	}
	if usesLog := header[18] == 2; !usesLog {
		return data, nil
	} else if beside.name == "" {
		l.Warn("this GeoPackage may keep its latest edits in a -wal file, which a pipe does not bring; give the file's name")
	}
	log, err := beside.open(beside.name + "-wal")
	if log == nil {
		return data, err
	}
	view := &logged{data: data, log: log, frames: map[uint32]int64{}}
	size := view.scan()
	if size == 0 {
		return data, nil
	}
	return io.NewSectionReader(view, 0, size), nil
}

// logged is a database with the pages of its log laid over it.
type logged struct {
	data, log *io.SectionReader
	pageSize  int64
	frames    map[uint32]int64 // where in the log each page's latest content starts
}

// scan finds the committed pages, and returns the size of the database, or 0 if there
// are none. The log ends at the first frame that fails its checks, as section 4 of
// SQLite's "Database File Format" says.
func (v *logged) scan() (size int64) {
	const headerSize, frameHead, magic = 32, 24, 0x377f0682
	word := binary.BigEndian.Uint32
	r := bufio.NewReader(v.log)
	header := make([]byte, headerSize)
	if _, err := io.ReadFull(r, header); err != nil || word(header)&^1 != magic {
		return 0
	}
	if v.pageSize = int64(word(header[8:])); v.pageSize < 512 || v.pageSize > 65536 || v.pageSize&(v.pageSize-1) != 0 {
		return 0
	}
	order := [2]binary.ByteOrder{binary.LittleEndian, binary.BigEndian}[header[3]&1]
	var s0, s1 uint32
	add := func(data []byte) {
		for ; len(data) > 0; data = data[8:] {
			s0 += order.Uint32(data) + s1
			s1 += order.Uint32(data[4:]) + s0
		}
	}
	matches := func(sums []byte) bool { return s0 == word(sums) && s1 == word(sums[4:]) }
	if add(header[:24]); !matches(header[24:]) {
		return 0
	}
	pending, frame := map[uint32]int64{}, make([]byte, frameHead+v.pageSize)
	for at := int64(headerSize); ; at += int64(len(frame)) {
		if _, err := io.ReadFull(r, frame); err != nil || !bytes.Equal(frame[8:16], header[16:24]) {
			return size
		}
		add(frame[:8])
		if add(frame[frameHead:]); !matches(frame[16:]) {
			return size
		}
		pending[word(frame)] = at + frameHead
		if pages := word(frame[4:]); pages > 0 {
			maps.Copy(v.frames, pending)
			pending, size = map[uint32]int64{}, int64(pages)*v.pageSize
		}
	}
}

func (v *logged) ReadAt(p []byte, at int64) (n int, err error) {
	for n < len(p) {
		within := at % v.pageSize
		from, start := v.data, at
		if frame, ok := v.frames[uint32(at/v.pageSize+1)]; ok {
			from, start = v.log, frame+within
		}
		part := p[n:][:min(int64(len(p)-n), v.pageSize-within)]
		got, err := from.ReadAt(part, start)
		if n, at = n+got, at+int64(got); got < len(part) {
			return n, err
		}
	}
	return n, nil
}
