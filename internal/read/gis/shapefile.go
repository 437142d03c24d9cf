package gis

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"io"
	"slices"
	"strings"

	"github.com/earshot-graph/earshot/internal/base/words"
	"github.com/earshot-graph/earshot/internal/read/crs"
	"github.com/earshot-graph/earshot/internal/read/stream"
)

const shapeHeaderSize = 100

func shapeContent(header []byte) content {
	switch code := binary.LittleEndian.Uint32(header[32:]); {
	case code == nullShape:
		return attributes
	case code == multiPatch || code%10 == polyLine || code%10 == polygon:
		return otherShapes
	}
	return points
}

// openShapefile reads a Shapefile, given its .shp, its .shx or its .dbf. A .dbf that
// has no .shp is a plain table.
func (l *Layer) openShapefile(file *stream.File, beside companions, opts Options) error {
	own := ".shp"
	if file.Format == stream.DBase {
		own = ".dbf"
	} else if extension(beside.name) == ".shx" {
		own = ".shx"
	}
	parts := map[string]*io.SectionReader{own: file.Data}
	for _, other := range []string{".shp", ".shx", ".dbf"} {
		if other != own {
			var err error
			if parts[other], err = beside.withExtension(other); err != nil {
				return err
			}
		}
	}
	switch {
	case parts[".shp"] == nil && own == ".shx":
		return stream.Refuse("put its .shp and .dbf beside it", "the file is only the index of a Shapefile")
	case parts[".dbf"] == nil && beside.name == "":
		l.Warn("a .shp on a pipe has no attributes and no coordinate system; give its name, or a zip of all its parts")
	case parts[".dbf"] == nil:
		l.Warn("there is no %s.dbf, so the points have no attributes; keep all parts of a Shapefile together", stem(beside.name))
	}

	l.Place = "record"
	var table *dBase
	if parts[".dbf"] != nil {
		var err error
		if table, err = l.openDBase(parts[".dbf"], beside, opts); err != nil {
			return err
		}
	}
	if parts[".shp"] == nil {
		l.Next = joined(nil, 0, table)
		return nil
	}
	shapes, err := newShapes(parts[".shp"], parts[".shx"])
	if err != nil {
		return err
	}
	if shapes.content == attributes && table != nil {
		l.Next = joined(shapes, -1, table)
		return nil
	}
	l.Next = joined(shapes, len(l.Names), table)
	if clash := slices.IndexFunc(l.Names, func(name string) bool { return strings.EqualFold(name, geometry) }); clash >= 0 {
		l.Names[clash] = "properties." + l.Names[clash]
	}
	l.Names, l.Geometry = append(l.Names, geometry), geometry
	prj, err := beside.text(".prj")
	if prj != "" {
		l.CRS = crs.Parse(prj)
	}
	return err
}

// joined pairs shapes with the records of a table, of which either may be nil. The shapes
// go to a column, or must be null if that is negative.
func joined(shapes *shapes, column int, table *dBase) func(Row) (int, error) {
	number := 0
	return func(row Row) (int, error) {
		for {
			var shape []byte
			var shapeErr, tableErr error
			deleted := false
			if shapes != nil {
				shape, shapeErr = shapes.next()
			}
			if table != nil {
				deleted, tableErr = table.next()
			}
			for _, err := range []error{shapeErr, tableErr} {
				if err != nil && err != io.EOF {
					return 0, err
				}
			}
			if shapes != nil && table != nil && shapeErr != tableErr {
				return 0, stream.Refuse("use parts that were saved together", "the .dbf has %s, and the .shp has %s",
					words.Counted(table.count, "record"), map[bool]string{true: "fewer", false: "more"}[shapeErr != nil])
			}
			if err := cmp.Or(shapeErr, tableErr); err != nil {
				return 0, err
			}
			if number++; deleted {
				continue
			}
			if len(shape) > 0 && column < 0 {
				return 0, stream.Refuse("export the layer again", "record %d has a shape, but the header of the .shp says that none does", number)
			}
			if len(shape) > 0 && row.Wants(column) {
				row.Set(column, shape)
			}
			if table != nil {
				table.fill(row)
			}
			return number, nil
		}
	}
}

// shapes reads a .shp. It follows the .shx if there is one, since an edit can leave
// records out of order, with old ones between them.
type shapes struct {
	content content
	data    *io.SectionReader
	r       *bufio.Reader
	at, end int64 // of r, and of the last record, in data
	index   *bufio.Reader
	left    int64 // entries in index
	total   int64 // the bytes of the records so far
	record  []byte
	text    []byte
}

func newShapes(shp, shx *io.SectionReader) (*shapes, error) {
	header, end, err := shapeHeader(shp, ".shp")
	if err != nil {
		return nil, err
	}
	s := &shapes{content: shapeContent(header), data: shp, at: shapeHeaderSize, end: end}
	s.r = bufio.NewReaderSize(io.NewSectionReader(shp, s.at, shp.Size()), 16<<10)
	if shx != nil {
		if _, end, err = shapeHeader(shx, ".shx"); err != nil {
			return nil, err
		}
		s.index, s.left = bufio.NewReader(io.NewSectionReader(shx, shapeHeaderSize, end)), (end-shapeHeaderSize)/8
	}
	return s, nil
}

// shapeHeader returns the header of a .shp or a .shx, and where its records end.
func shapeHeader(data *io.SectionReader, kind string) (header []byte, end int64, err error) {
	header = make([]byte, shapeHeaderSize)
	if n, err := data.ReadAt(header, 0); n < len(header) {
		return nil, 0, stream.Damaged(kind, err)
	}
	end = 2 * int64(binary.BigEndian.Uint32(header[24:]))
	switch {
	case binary.BigEndian.Uint32(header) != 9994 || end < shapeHeaderSize:
		return nil, 0, stream.Refuse(stream.CopyAgain, "the header of the %s is damaged", kind)
	case end > data.Size():
		return nil, 0, stream.Damaged(kind, io.ErrUnexpectedEOF)
	case end == shapeHeaderSize: // as a writer leaves it that never came back to the header
		end = data.Size()
	}
	return header, end, nil
}

// next returns the cell for the next shape.
func (s *shapes) next() ([]byte, error) {
	if s.index == nil && s.at >= s.end || s.index != nil && s.left == 0 {
		return nil, io.EOF
	}
	head := s.resize(8)
	if s.index != nil {
		if _, err := io.ReadFull(s.index, head); err != nil {
			return nil, stream.Damaged(".shx", err)
		}
		s.left--
		if s.seek(2 * int64(binary.BigEndian.Uint32(head))); s.at < shapeHeaderSize {
			return nil, stream.Refuse("remove the .shx, which is not needed", "the .shx points into the header of the .shp")
		}
	}
	if _, err := io.ReadFull(s.r, head); err != nil {
		return nil, stream.Damaged(".shp", err)
	}
	size := 2 * int64(binary.BigEndian.Uint32(head[4:]))
	end := s.at + 8 + size
	if end > s.data.Size() {
		return nil, stream.Damaged(".shp", io.ErrUnexpectedEOF)
	}
	// Records do not overlap, so together they fit in the file.
	if s.total += size; s.total > s.data.Size() {
		return nil, stream.Refuse("remove the .shx, which is not needed", "the .shx lists some shapes more than once")
	}
	if size > stream.MaxRow {
		s.at += 8
		s.seek(end)
		return []byte(tooLarge), nil
	}
	if _, err := io.ReadFull(s.r, s.resize(int(size))); err != nil {
		return nil, stream.Damaged(".shp", err)
	}
	s.at = end
	var ok bool
	if s.text, ok = appendShape(s.text[:0], s.record); !ok {
		return nil, stream.Refuse(stream.CopyAgain, "the shape that ends at byte %d of the .shp is damaged", end)
	}
	return s.text, nil
}

func (s *shapes) resize(size int) []byte {
	s.record = slices.Grow(s.record[:0], size)[:size]
	return s.record
}

func (s *shapes) seek(to int64) {
	if ahead := to - s.at; ahead >= 0 && ahead <= int64(s.r.Buffered()) {
		s.r.Discard(int(ahead)) // cannot fail within the buffer
	} else {
		s.r.Reset(io.NewSectionReader(s.data, to, s.data.Size()))
	}
	s.at = to
}
