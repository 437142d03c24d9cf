package indexfile

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"github.com/earshot-graph/earshot/internal/base/decimal"
)

// IDs are the sites' ids in a form that needs no preparation for a search. They are
// text if there is a table, and otherwise rising numbers.
type IDs struct {
	count int
	rows  []int64 // each site's number; nil if that is the site itself

	text  []byte  // the ids, end to end
	ends  []int64 // where each stops in text
	table []int32 // a hash table with linear probing, of sites plus one
}

// A Source gives sites their ids.
type Source interface {
	Append(dst []byte, site int) []byte
	Numbered() bool
}

// NewIDs stores the ids of count sites. Without a source they are the sites' numbers.
func NewIDs(source Source, count int) (*IDs, error) {
	ids := &IDs{count: count}
	switch {
	case source == nil:
		return ids, nil
	case source.Numbered():
		return ids, ids.storeNumbers(source)
	}
	return ids, ids.storeText(source)
}

func (ids *IDs) storeNumbers(source Source) error {
	var id []byte
	last := int64(-1)
	for site := range ids.count {
		id = source.Append(id[:0], site)
		row, ok := parseRow(id)
		if !ok || row <= last {
			return fmt.Errorf("the ids are said to be rising numbers, but site %d has %q", site, id)
		}
		if last = row; ids.rows == nil && row != int64(site) {
			ids.rows = make([]int64, site, ids.count)
			for earlier := range ids.rows {
				ids.rows[earlier] = int64(earlier)
			}
		}
		if ids.rows != nil {
			ids.rows = append(ids.rows, row)
		}
	}
	return nil
}

func (ids *IDs) storeText(source Source) error {
	ids.ends, ids.table = make([]int64, ids.count), make([]int32, 2*ids.count+1)
	for site := range ids.count {
		ids.text = source.Append(ids.text, site)
		ids.ends[site] = int64(len(ids.text))
		slot := ids.slot(ids.textOf(site))
		if *slot != 0 {
			return fmt.Errorf("sites %d and %d have the same id, %q: make the ids differ", *slot-1, site, ids.textOf(site))
		}
		*slot = int32(site + 1)
	}
	return nil
}

// Len returns the number of sites.
func (ids *IDs) Len() int { return ids.count }

// Numbered reports whether the ids are rising whole numbers.
func (ids *IDs) Numbered() bool { return ids.table == nil }

// Append appends the id of a site to dst, or nothing if there is no such site.
func (ids *IDs) Append(dst []byte, site int) []byte {
	switch {
	case uint(site) >= uint(ids.count):
		return dst
	case !ids.Numbered():
		return append(dst, ids.textOf(site)...)
	case ids.rows != nil:
		return strconv.AppendInt(dst, ids.rows[site], 10)
	}
	return decimal.AppendUint(dst, uint64(site))
}

// Find returns the site that has exactly this id.
func (ids *IDs) Find(id []byte) (site int, ok bool) {
	if !ids.Numbered() {
		site = int(*ids.slot(id)) - 1
		return max(site, 0), site >= 0
	}
	row, ok := parseRow(id)
	if site = int(row); ok && ids.rows != nil {
		site, ok = slices.BinarySearch(ids.rows, row)
	} else {
		ok = ok && row < int64(ids.count)
	}
	if !ok {
		return 0, false
	}
	return site, true
}

// parseRow reads a whole number written in the shortest way.
func parseRow(id []byte) (row int64, ok bool) {
	for _, c := range id {
		if c-'0' > 9 {
			return 0, false
		}
		row = row*10 + int64(c-'0')
	}
	return row, len(id) == 1 || len(id) > 1 && len(id) <= 18 && id[0] != '0'
}

func (ids *IDs) textOf(site int) []byte {
	if site == 0 {
		return ids.text[:ids.ends[0]]
	}
	return ids.text[ids.ends[site-1]:ids.ends[site]]
}

// slot returns the slot that holds id, or else the empty one where it belongs.
func (ids *IDs) slot(id []byte) *int32 {
	i, _ := bits.Mul64(hash(id), uint64(len(ids.table)))
	for ids.table[i] != 0 && !bytes.Equal(ids.textOf(int(ids.table[i])-1), id) {
		if i++; i == uint64(len(ids.table)) {
			i = 0
		}
	}
	return &ids.table[i]
}

// hash is FNV-1a, with a last step that spreads its low bits. It is part of the format.
func hash(id []byte) uint64 {
	h := uint64(0xcbf29ce484222325)
	for _, c := range id {
		h = (h ^ uint64(c)) * 0x100000001b3
	}
	return (h ^ h>>32) * 0x9e3779b97f4a7c15
}

// check makes sure that no method can crash or hang on ids from a file.
func (ids *IDs) check() error {
	sound := ids.rows == nil || len(ids.rows) == ids.count && rising(ids.rows)
	if !ids.Numbered() {
		var highest uint32
		for _, slot := range ids.table {
			highest = max(highest, uint32(slot))
		}
		sound = len(ids.ends) == ids.count && rising(ids.ends) && uint(highest) <= uint(ids.count) && slices.Contains(ids.table, 0) &&
			(ids.count == 0 || ids.ends[ids.count-1] == int64(len(ids.text)))
	}
	if !sound {
		return errors.New("its ids are out of order")
	}
	return nil
}

// rising reports whether the values never fall, and start at 0 or more.
func rising(values []int64) bool {
	last := int64(0)
	for _, v := range values {
		if v < last {
			return false
		}
		last = v
	}
	return true
}
