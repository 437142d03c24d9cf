package render

import (
	"bytes"
	"context"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/klauspost/compress/zlib"
)

const (
	// tileSize is the side of a tile in points. A point is one pixel at density 1.
	tileSize = 256
	// MaxZoom is the deepest level of tiles.
	MaxZoom = 32
)

// A Tile is column X and row Y, from the top left, of the map cut into 2^Zoom of each.
type Tile struct {
	Zoom, X, Y int64
	Density    int // pixels for each point
}

func (t Tile) view() view {
	side, tiles := tileSize*t.Density, math.Ldexp(1, int(t.Zoom))
	return view{xy{float64(t.X) / tiles, float64(t.Y) / tiles}, float64(side) * tiles, side, side, float64(t.Density)}
}

// WriteTile writes a tile as a PNG with a clear background.
func (s *Scene) WriteTile(ctx context.Context, w io.Writer, t Tile, style Style) error {
	d := drawing{Scene: s, Style: style, view: t.view(), ctx: ctx}
	cv := newCanvas(d.width, d.height)
	if d.Ranges {
		d.shadeRanges(cv)
	}
	d.drawDemand(cv)
	d.drawNetwork(cv)
	if err := ctx.Err(); err != nil {
		return err
	}
	_, err := w.Write(quickPNG(cv))
	return err
}

var compressors = sync.Pool{New: func() any { return builtIn(zlib.NewWriterLevel(nil, zlib.BestSpeed)) }}

// quickPNG encodes without row filters. The standard encoder tries all five on each
// row, which takes longer than drawing most tiles.
func quickPNG(cv canvas) []byte {
	var data bytes.Buffer
	z := compressors.Get().(*zlib.Writer)
	defer compressors.Put(z)
	z.Reset(&data)
	row := make([]byte, 1+cv.Stride) // the first byte names the filter
	for pixels := range slices.Chunk(cv.Pix, cv.Stride) {
		straighten(row[1:], pixels)
		z.Write(row) // a buffer cannot fail
	}
	z.Close()

	be := binary.BigEndian
	const depth, rgba = 8, 6
	header := append(be.AppendUint32(be.AppendUint32(nil, uint32(cv.Rect.Dx())), uint32(cv.Rect.Dy())), depth, rgba, 0, 0, 0)
	file := append(make([]byte, 0, data.Len()+64), "\x89PNG\r\n\x1a\n"...)
	chunk := func(name string, content []byte) {
		file = be.AppendUint32(file, uint32(len(content)))
		start := len(file)
		file = append(append(file, name...), content...)
		file = be.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
	}
	chunk("IHDR", header)
	chunk("IDAT", data.Bytes())
	chunk("IEND", nil)
	return file
}

// reciprocals holds 255·2¹⁶ over each opacity.
var reciprocals = func() (table [256]uint32) {
	for alpha := uint32(1); alpha < 256; alpha++ {
		table[alpha] = 255 << 16 / alpha
	}
	return table
}()

// straighten undoes the multiplication of colours by their opacity.
func straighten(dst, src []byte) {
	for ; len(src) >= 4 && len(dst) >= 4; dst, src = dst[4:], src[4:] {
		k := reciprocals[src[3]]
		channel := func(v byte) byte { return byte((uint32(v)*k + 1<<15) >> 16) }
		dst[0], dst[1], dst[2], dst[3] = channel(src[0]), channel(src[1]), channel(src[2]), src[3]
	}
}
