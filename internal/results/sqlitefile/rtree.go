package sqlitefile

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// A Box is the least and greatest x, then the least and greatest y.
type Box [4]float32

// Around returns the smallest Box that holds these bounds.
func Around(minX, maxX, minY, maxY float64) Box {
	return Box{-above(-minX), above(maxX), -above(-minY), above(maxY)}
}

func above(v float64) float32 {
	f := float32(min(max(v, -math.MaxFloat32), math.MaxFloat32))
	if float64(f) < v {
		return math.Nextafter32(f, float32(math.Inf(1)))
	}
	return f
}

const (
	nodeCells = 51 // the most that SQLite's R-tree module allows
	nodeSize  = 4 + nodeCells*(8+4*4)

	// BytesPerBox is the memory that RTree needs for each box, that box included.
	BytesPerBox = 16 + 8 + 4
)

// A level of an R-tree is the boxes that the nodes above it group.
type level struct {
	boxes     []Box
	order     []uint64 // a box's number in the low half; each run of nodeCells is a node
	firstNode int64    // the number of the first such node
}

func (l level) nodes() int { return max(1, (len(l.order)+nodeCells-1)/nodeCells) }

func (l level) node(i int) []uint64 { return l.order[i*nodeCells : min((i+1)*nodeCells, len(l.order))] }

// RTree returns the tables of an R-tree with the columns id, minx, maxx, miny and maxy.
// The first box has the id 1. There may be fewer than 2³² of them.
func RTree(ctx context.Context, name string, boxes []Box, threads int) ([]Object, error) {
	var levels []level // from the root down
	for {
		l := level{boxes: boxes}
		if err := l.pack(ctx, threads); err != nil {
			return nil, err
		}
		if levels = slices.Insert(levels, 0, l); l.nodes() == 1 {
			break
		}
		boxes = make([]Box, l.nodes())
		for i := range boxes {
			boxes[i] = l.bounds(i)
		}
	}
	next := int64(1)
	for i := range levels {
		levels[i].firstNode, next = next, next+int64(levels[i].nodes())
	}
	owners := make([][]uint32, len(levels)) // the node that holds each box
	for depth, l := range levels {
		owners[depth] = make([]uint32, len(l.order))
		for at, entry := range l.order {
			owners[depth][uint32(entry)] = uint32(l.firstNode) + uint32(at/nodeCells)
		}
	}
	shadow := func(suffix, columns string, rows func(func(int64, []byte) error) error) Object {
		return Object{Type: "table", Name: name + suffix, Table: name + suffix, SQL: `CREATE TABLE "` + name + suffix + `"(` + columns + `)`, Rows: rows}
	}
	leaves := len(levels) - 1
	return []Object{
		{Type: "table", Name: name, Table: name, SQL: `CREATE VIRTUAL TABLE "` + name + `" USING rtree(id, minx, maxx, miny, maxy)`},
		shadow("_rowid", "rowid INTEGER PRIMARY KEY,nodeno", numbers(ctx, 1, owners[leaves])),
		shadow("_node", "nodeno INTEGER PRIMARY KEY,data", func(add func(int64, []byte) error) error { return addNodes(ctx, levels, add) }),
		shadow("_parent", "nodeno INTEGER PRIMARY KEY,parentnode", numbers(ctx, 2, slices.Concat(owners[:leaves]...))),
	}, nil
}

// pack orders the boxes by sort-tile-recursive: into strips by x, and each strip by y.
func (l *level) pack(ctx context.Context, threads int) error {
	key := func(box uint32, axis int) uint64 {
		bits := math.Float32bits(l.boxes[box][2*axis])
		return uint64(bits^(uint32(int32(bits)>>31)|1<<31))<<32 | uint64(box) // ordered as the floats are
	}
	l.order = make([]uint64, len(l.boxes))
	for i := range l.order {
		l.order[i] = key(uint32(i), 0)
	}
	slices.Sort(l.order)
	width := nodeCells * int(math.Ceil(math.Sqrt(float64(l.nodes()))))
	return parallel.For(ctx, threads, (len(l.order)+width-1)/width, 1, func(_, lo, hi int) {
		for strip := range slices.Chunk(l.order[lo*width:min(hi*width, len(l.order))], width) {
			for i, entry := range strip {
				strip[i] = key(uint32(entry), 1)
			}
			slices.Sort(strip)
		}
	})
}

func (l level) bounds(node int) Box {
	all := l.boxes[uint32(l.node(node)[0])]
	for _, entry := range l.node(node) {
		b := l.boxes[uint32(entry)]
		all = Box{min(all[0], b[0]), max(all[1], b[1]), min(all[2], b[2]), max(all[3], b[3])}
	}
	return all
}

func addNodes(ctx context.Context, levels []level, add func(int64, []byte) error) error {
	var r Record
	var record []byte
	big, data := binary.BigEndian, make([]byte, nodeSize)
	for depth, l := range levels {
		firstID := int64(1)
		if depth+1 < len(levels) {
			firstID = levels[depth+1].firstNode
		}
		for i := range l.nodes() {
			if clear(data); depth == 0 {
				big.PutUint16(data, uint16(len(levels)-1))
			}
			cells := big.AppendUint16(data[:2], uint16(len(l.node(i))))
			for _, entry := range l.node(i) {
				cells = big.AppendUint64(cells, uint64(firstID)+uint64(uint32(entry)))
				for _, bound := range l.boxes[uint32(entry)] {
					cells = big.AppendUint32(cells, math.Float32bits(bound))
				}
			}
			record = r.Null().Blob(data).Flush(record[:0])
			if err := cmp.Or(ctx.Err(), add(l.firstNode+int64(i), record)); err != nil {
				return err
			}
		}
	}
	return nil
}

// numbers returns the Rows of a table of one number for each rowid from first on.
func numbers(ctx context.Context, first int64, values []uint32) func(func(int64, []byte) error) error {
	return func(add func(int64, []byte) error) error {
		var r Record
		var record []byte
		for i, value := range values {
			record = r.Null().Int(int64(value)).Flush(record[:0])
			if err := add(first+int64(i), record); err != nil {
				return err
			}
		}
		return ctx.Err()
	}
}
