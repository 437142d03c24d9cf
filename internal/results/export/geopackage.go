package export

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/results/sqlitefile"
)

// The geometry types of well-known binary.
const (
	wkbPoint           = 1
	wkbLineString      = 2
	wkbPolygon         = 3
	wkbMultiLineString = 5
	wkbMultiPolygon    = 6
	wkbWithZ           = 1000
)

// A geoLayer is the one layer of a GeoPackage. It has the features of writeGeoJSON.
type geoLayer struct {
	features
	name   string
	kind   uint32 // of every geometry, without wkbWithZ
	system geoSystem
}

// writeGeoPackage goes through the table three times: for the features' boxes, for
// their sizes, and to write them. So it needs no temporary file, and holds no feature.
func writeGeoPackage(ctx context.Context, w io.Writer, t Table, opts Options) error {
	const passes = 3
	l, pass := newGeoLayer(t, opts), 0
	each := func(encode bool, emit func(*featureBlock) error) error {
		blockOpts := Options{Threads: opts.Threads}
		if opts.Progress != nil {
			blockOpts.Progress = func(done, total int) { opts.Progress(pass*total+done, passes*total) }
		}
		defer func() { pass++ }()
		return l.eachBlock(ctx, blockOpts, encode, emit)
	}

	if err := memory.Check("the GeoPackage's spatial index", t.count*sqlitefile.BytesPerBox); err != nil {
		return err
	}
	boxes, all := make([]sqlitefile.Box, 0, t.count), emptyExtent()
	err := each(false, func(b *featureBlock) error {
		if boxes = append(boxes, b.boxes...); int64(len(boxes)) > math.MaxUint32 {
			return errors.New("there are too many features for a GeoPackage; write parquet or csv")
		}
		all.join(b.extent)
		return nil
	})
	if err != nil {
		return err
	}
	index, err := sqlitefile.RTree(ctx, "rtree_"+l.name+"_geom", boxes, opts.Threads)
	if err != nil {
		return err
	}
	return l.database(int64(len(boxes)), all, index, func(add func(int64, []byte) error) error {
		fid := int64(0)
		return each(true, func(b *featureBlock) error {
			start := 0
			for _, end := range b.ends {
				fid++
				if err := add(fid, b.records[start:end]); err != nil {
					return err
				}
				start = end
			}
			return nil
		})
	}).Write(w)
}

func newGeoLayer(t Table, opts Options) *geoLayer {
	f := newFeatures(t)
	g := f.Geometry.Graph
	l := &geoLayer{f, f.Geometry.Layer, wkbLineString, systemFor(g, opts.CRS)}
	switch {
	case f.Geometry.multiple:
		l.kind = wkbMultiPolygon
	case f.hasPolygons():
		l.kind = wkbPolygon
	case !f.Geometry.Lines:
		l.kind = wkbPoint
	case g.Geographic():
		// A layer has one type, and a line that is cut at the antimeridian has two parts.
		sites := emptyExtent()
		for site := range g.Len() {
			sites.add(l.wrapped(earshot.Point{X: g.Site(site).X}))
		}
		if sites.maxX-sites.minX > 180 {
			l.kind = wkbMultiLineString
		}
	}
	return l
}

type extent struct{ minX, maxX, minY, maxY float64 }

func emptyExtent() extent { return extent{math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)} }

func (e *extent) add(p earshot.Point) { e.join(extent{p.X, p.X, p.Y, p.Y}) }

func (e *extent) join(o extent) {
	*e = extent{min(e.minX, o.minX), max(e.maxX, o.maxX), min(e.minY, o.minY), max(e.maxY, o.maxY)}
}

// A featureBlock holds some features' boxes, or else their records.
type featureBlock struct {
	boxes   []sqlitefile.Box
	extent  extent
	records []byte
	ends    []int // of each record

	line    line // the present feature's shape
	record  sqlitefile.Record
	scratch []byte
}

func (l *geoLayer) eachBlock(ctx context.Context, opts Options, encode bool, emit func(*featureBlock) error) error {
	prepare := func(b *featureBlock, columns []Values) {
		b.boxes, b.extent, b.records, b.ends = b.boxes[:0], emptyExtent(), b.records[:0], b.ends[:0]
		for row := range rowsIn(columns) {
			switch {
			case !l.trace(&b.line, columns, row):
			case encode:
				l.encode(b, columns, row)
			default:
				b.measure()
			}
		}
	}
	return eachBlock(ctx, l.Table, opts, prepare, emit)
}

func (b *featureBlock) measure() {
	e := emptyExtent()
	for _, p := range b.line.points {
		e.add(p)
	}
	for _, polygon := range b.line.polygons {
		for _, v := range polygon[0] {
			e.add(earshot.Point{X: v[0], Y: v[1]})
		}
	}
	b.boxes = append(b.boxes, sqlitefile.Around(e.minX, e.maxX, e.minY, e.maxY))
	b.extent.join(e)
}

func (l *geoLayer) encode(b *featureBlock, columns []Values, row int) {
	b.scratch = l.appendBlob(b.scratch[:0], &b.line)
	r := b.record.Null().Blob(b.scratch)
	for i, c := range l.Columns {
		switch values := &columns[i]; {
		case c.Kind == Real && values.Reals[row] > math.MaxFloat64:
			r.Null()
		case c.Kind == Real:
			r.Real(values.Reals[row])
		case c.Kind == Text || c.Kind == jsonText:
			r.Text(values.textAt(row))
		case c.Kind != Site:
			r.Int(int64(values.Ints[row]))
		case values.Ints[row] < 0:
			r.Null()
		default:
			b.scratch = l.IDs.Append(b.scratch[:0], values.Ints[row])
			r.Text(b.scratch)
		}
	}
	b.records = r.Flush(b.records)
	b.ends = append(b.ends, len(b.records))
}

// appendBlob appends a geometry: a little-endian header without an envelope, then well-known binary.
func (l *geoLayer) appendBlob(dst []byte, path *line) []byte {
	little := binary.LittleEndian
	dst = little.AppendUint32(append(dst, 'G', 'P', 0, 1), uint32(l.system.id))
	if l.hasPolygons() {
		return appendPolygonsWKB(dst, path.polygons, l.Geometry.multiple)
	}
	start := func(kind uint32) {
		if l.heights {
			kind += wkbWithZ
		}
		dst = little.AppendUint32(append(dst, 1), kind)
	}
	part := func(kind uint32, points []earshot.Point) {
		if start(kind); kind != wkbPoint {
			dst = little.AppendUint32(dst, uint32(len(points)))
		}
		for _, p := range points {
			if dst = little.AppendUint64(little.AppendUint64(dst, math.Float64bits(p.X)), math.Float64bits(p.Y)); l.heights {
				dst = little.AppendUint64(dst, math.Float64bits(p.Z))
			}
		}
	}
	if l.kind != wkbMultiLineString {
		part(l.kind, path.points)
		return dst
	}
	start(l.kind)
	dst = little.AppendUint32(dst, uint32(len(path.breaks)+1))
	first := 0
	for _, end := range path.breaks {
		part(wkbLineString, path.points[first:end])
		first = end
	}
	part(wkbLineString, path.points[first:])
	return dst
}
