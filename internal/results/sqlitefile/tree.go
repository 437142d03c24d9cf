package sqlitefile

import (
	"encoding/binary"
	"io"
)

const (
	pageSize       = 16384
	fileHeaderSize = 100
	lockPage       = 1<<30/pageSize + 1 // holds the bytes that are locked, and so no data

	// A longer record keeps at least minLocal bytes in its leaf, and the rest in a chain of pages.
	maxLocal      = pageSize - 35
	minLocal      = (pageSize-12)*32/255 - 23
	maxIndexEntry = (pageSize-12)*64/255 - 23

	tableInterior, indexLeaf, tableLeaf = 5, 10, 13
)

// A pager numbers pages as it writes them, and remembers the first error.
type pager struct {
	w     io.Writer
	count uint32
	err   error
}

func after(page uint32) uint32 {
	if page+1 == lockPage {
		return page + 2
	}
	return page + 1
}

func (p *pager) put(data []byte) (number uint32) {
	if p.err == nil && p.count+1 == lockPage {
		_, p.err = p.w.Write(make([]byte, pageSize))
	}
	if p.count = after(p.count); p.err == nil {
		_, p.err = p.w.Write(data)
	}
	return p.count
}

// A page has a header, then pointers that grow upwards to cells that grow downwards.
type page struct {
	data             []byte
	header           int // where that starts
	cells, low, high int // the free space is from low to high
}

func newPage(kind byte, header int) *page {
	p := &page{data: make([]byte, pageSize), header: header}
	p.reset(kind)
	return p
}

func (p *page) reset(kind byte) {
	clear(p.data)
	p.data[p.header], p.cells, p.low, p.high = kind, 0, p.header+8, pageSize
	if kind == tableInterior {
		p.low += 4 // for the last child
	}
}

// add adds a cell of two parts, if there is room.
func (p *page) add(head, body []byte) bool {
	at := p.high - len(head) - len(body)
	if at < p.low+2 {
		return false
	}
	copy(p.data[at+copy(p.data[at:], head):], body)
	binary.BigEndian.PutUint16(p.data[p.low:], uint16(at))
	p.cells, p.low, p.high = p.cells+1, p.low+2, at
	return true
}

func (p *page) finish() []byte {
	binary.BigEndian.PutUint16(p.data[p.header+3:], uint16(p.cells))
	binary.BigEndian.PutUint16(p.data[p.header+5:], uint16(p.high))
	return p.data
}

// A tree builds a table's b-tree from its leaves up.
type tree struct {
	file     *pager
	leaf     *page
	last     int64 // the highest rowid so far
	children []child
	head     []byte
}

type child struct {
	page uint32
	last int64
}

func (t *tree) add(rowid int64, record []byte) error {
	t.head = appendVarint(appendVarint(t.head[:0], uint64(len(record))), uint64(rowid))
	if len(record) > maxLocal {
		record = t.spill(record)
	}
	if !t.leaf.add(t.head, record) {
		t.closeLeaf()
		t.leaf.add(t.head, record)
	}
	t.last = rowid
	return t.file.err
}

// spill writes the end of a long record, and returns its start with a link to that.
func (t *tree) spill(record []byte) []byte {
	const room = pageSize - 4
	local := minLocal + (len(record)-minLocal)%room
	if local > maxLocal {
		local = minLocal
	}
	start := binary.BigEndian.AppendUint32(record[:local:local], after(t.file.count))
	for rest := record[local:]; len(rest) > 0; {
		data := make([]byte, pageSize)
		if rest = rest[copy(data[4:], rest):]; len(rest) > 0 {
			binary.BigEndian.PutUint32(data, after(after(t.file.count)))
		}
		t.file.put(data)
	}
	return start
}

func (t *tree) closeLeaf() {
	t.children = append(t.children, child{t.file.put(t.leaf.finish()), t.last})
	t.leaf.reset(tableLeaf)
}

// finish writes the pages above the leaves, and returns the root.
func (t *tree) finish() uint32 {
	const fanOut = (pageSize - 12) / (2 + 4 + 9) // a pointer, a page and a rowid
	t.closeLeaf()
	level, p := t.children, t.leaf
	for len(level) > 1 {
		// Even shares, since a page needs two children.
		parents := make([]child, (len(level)+fanOut-1)/fanOut)
		for i := range parents {
			share := level[i*len(level)/len(parents) : (i+1)*len(level)/len(parents)]
			last := share[len(share)-1]
			p.reset(tableInterior)
			for _, c := range share[:len(share)-1] {
				t.head = appendVarint(binary.BigEndian.AppendUint32(t.head[:0], c.page), uint64(c.last))
				p.add(t.head, nil)
			}
			binary.BigEndian.PutUint32(p.data[8:], last.page)
			parents[i] = child{t.file.put(p.finish()), last.last}
		}
		level = parents
	}
	return level[0].page
}
