package sitefile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/earshot-graph/earshot"
)

// WhatIf returns the ids of a variant of the graph that these ids belong to. The sites
// that stay keep theirs, and added ones are new-1, new-2 and so on, skipping any of
// those that is among these ids.
func (ids *IDs) WhatIf(v *earshot.Variant) (*IDs, error) { return ids.WhatIfNamed(v, nil) }

// WhatIfNamed is WhatIf for added sites that bring ids, in their order. A site keeps its
// own unless that is empty, or belongs to a site that stays or is added before it.
func (ids *IDs) WhatIfNamed(v *earshot.Variant, added []string) (*IDs, error) {
	kept, count := v.Kept(), v.Graph().Len()
	switch {
	case v.Old(kept-1) >= ids.Len():
		return nil, fmt.Errorf("the variant is of another graph than these %d ids", ids.Len())
	case kept == count && count == ids.Len():
		return ids, nil
	}
	list := idList{count: count}
	if kept == count && ids.Numbered() {
		var id []byte
		for site := range count {
			id = ids.Append(id[:0], v.Old(site))
			row, err := strconv.Atoi(string(id))
			if err != nil {
				return nil, fmt.Errorf("the id %q is no row number", id)
			}
			list.rows.note(site, row)
		}
		return &IDs{list: list}, nil
	}
	list.ends = make([]int, 0, count)
	var id []byte
	for site := range kept {
		id = ids.Append(id[:0], v.Old(site))
		list.push(id)
	}
	for _, id := range ids.nameAdded(v, added) {
		list.push([]byte(id))
	}
	return &IDs{list: list}, nil
}

func (ids *IDs) nameAdded(v *earshot.Variant, wanted []string) []string {
	names, granted := make([]string, v.Graph().Len()-v.Kept()), map[string]bool{}
	for i, id := range wanted[:min(len(wanted), len(names))] {
		if site, found := ids.Find([]byte(id)); !granted[id] && (!found || v.New(site) < 0) {
			names[i], granted[id] = id, true
		}
	}
	number := 0
	for i := range names {
		for names[i] == "" {
			number++
			id := "new-" + strconv.Itoa(number)
			if _, found := ids.Find([]byte(id)); !found && !granted[id] {
				names[i] = id
			}
		}
	}
	return names
}

// A Row is a row of some Columns. The zero value has no cells.
type Row struct {
	Columns *Columns
	Number  int
}

// WhatIf returns the columns of a variant of the graph that c belongs to. The added sites
// have the cells of these rows, in their order, where the columns' names agree in all but
// case. Their other cells are empty.
func (c *Columns) WhatIf(v *earshot.Variant, added []Row) (*Columns, error) {
	if c == nil {
		return nil, nil
	}
	if v.Old(v.Kept()-1) >= c.rows() {
		return nil, fmt.Errorf("the variant is of another graph than these %d rows", c.rows())
	}
	changed := &Columns{names: c.names, listed: c.listed, sets: c.sets}
	for site := range v.Kept() {
		for column := range c.names {
			changed.cells.push(c.cell(column, v.Old(site)))
		}
	}
	rows := make([]Row, v.Graph().Len()-v.Kept())
	copy(rows, added)
	for _, row := range rows {
		for _, name := range c.names {
			changed.cells.push(row.cell(name))
		}
	}
	return changed, nil
}

func (r Row) cell(name string) []byte {
	if r.Columns == nil {
		return nil
	}
	column := slices.Index(r.Columns.names, name)
	if column < 0 {
		column = slices.IndexFunc(r.Columns.names, func(own string) bool { return strings.EqualFold(own, name) })
	}
	if column < 0 {
		return nil
	}
	return r.Columns.cell(column, r.Number)
}
