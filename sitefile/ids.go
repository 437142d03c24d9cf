package sitefile

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"strconv"
	"sync"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/decimal"
)

// IDs holds the sites' ids: the text of the id column or, without one, each
// site's number among the data rows, from 0. Row numbers take no memory.
// It is safe for concurrent use.
type IDs struct {
	list  idList
	once  sync.Once
	index idIndex // built by the first Find

	saved *earshot.Index // if set, it has the ids, and list only their count

	origin origin
}

// IndexIDs returns the ids in an index. They last as long as it is open.
func IndexIDs(index *earshot.Index) *IDs {
	return &IDs{list: idList{count: index.IDs().Len()}, saved: index}
}

// Len returns the number of sites.
func (ids *IDs) Len() int { return ids.list.count }

// Numbered reports whether the ids are row numbers.
func (ids *IDs) Numbered() bool {
	if ids.saved != nil {
		return ids.saved.IDs().Numbered()
	}
	return ids.list.ends == nil
}

// At returns the id of a site.
func (ids *IDs) At(site int) string { return string(ids.Append(nil, site)) }

// Append appends the id of a site to dst.
func (ids *IDs) Append(dst []byte, site int) []byte {
	if ids.saved != nil {
		return ids.saved.IDs().Append(dst, site)
	}
	if !ids.Numbered() {
		return append(dst, ids.list.textOf(site)...)
	}
	if ids.list.rows != nil {
		site = ids.list.rows.at(site)
	}
	return decimal.AppendUint(dst, uint64(site))
}

// Find returns the site that has exactly this id.
func (ids *IDs) Find(id []byte) (site int, ok bool) {
	if ids.saved != nil {
		return ids.saved.Find(id)
	}
	if ids.Numbered() {
		site, ok = ids.list.findRow(id)
	} else {
		ids.once.Do(func() { ids.index, _, _ = ids.list.index() })
		site = int(*ids.index.slot(&ids.list, id)) - 1
		ok = site >= 0
	}
	if !ok {
		return 0, false
	}
	return site, true
}

type idList struct {
	count    int
	rows     numbering // each site's data row
	textList           // its ends are nil for row numbers
}

func (l *idList) add(count int, ids textList) {
	l.count += count
	l.join(ids)
}

func (l *idList) findRow(id []byte) (site int, ok bool) {
	row, err := strconv.Atoi(string(id))
	if err != nil || id[0] == '+' || id[0] == '-' || id[0] == '0' && len(id) > 1 { // a row has only one spelling
		return 0, false
	}
	site, ok = l.rows.site(row)
	return site, ok && site < l.count
}

// An idIndex is a hash table with linear probing. A slot holds a site plus one, or 0.
type idIndex []int32

var idSeed = maphash.MakeSeed()

// index hashes the ids. At the earliest that repeats, it stops and returns the two sites, so again > 0.
func (l *idList) index() (table idIndex, first, again int) {
	table = make(idIndex, 2*len(l.ends))
	// Hashing a run of ids first lets their cache misses overlap.
	var homes [64]uint64
	for start := 0; start < len(l.ends); start += len(homes) {
		run := homes[:min(len(homes), len(l.ends)-start)]
		for i := range run {
			run[i] = table.home(l.textOf(start + i))
		}
		for i, home := range run {
			if table[home] == 0 {
				table[home] = int32(start + i + 1)
			}
		}
		for i, home := range run {
			if site := start + i; table[home] != int32(site+1) {
				slot := table.slotFrom(home, l, l.textOf(site))
				if other := int(*slot) - 1; other >= 0 {
					return nil, other, site
				}
				*slot = int32(site + 1)
			}
		}
	}
	return table, 0, 0
}

func (t idIndex) home(id []byte) uint64 {
	i, _ := bits.Mul64(maphash.Bytes(idSeed, id), uint64(len(t)))
	return i
}

// slot returns the slot that holds id, or else the empty one where it belongs.
func (t idIndex) slot(l *idList, id []byte) *int32 { return t.slotFrom(t.home(id), l, id) }

func (t idIndex) slotFrom(i uint64, l *idList, id []byte) *int32 {
	for t[i] != 0 && !bytes.Equal(l.textOf(int(t[i])-1), id) {
		if i++; i == uint64(len(t)) {
			i = 0
		}
	}
	return &t[i]
}
