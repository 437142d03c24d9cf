package sitefile

import (
	"fmt"
	"strconv"

	"github.com/earshot-graph/earshot"
)

// WhatIf returns the ids of a variant of the graph that these ids belong to. The sites
// that stay keep theirs, and added ones are new-1, new-2 and so on, skipping any of
// those that is among these ids.
func (ids *IDs) WhatIf(v *earshot.Variant) (*IDs, error) {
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
	list.ends = make([]int, count)
	number := 0
	for site := range count {
		if site < kept {
			list.text = ids.Append(list.text, v.Old(site))
		} else {
			var id []byte
			for taken := true; taken; _, taken = ids.Find(id) {
				number++
				id = []byte("new-" + strconv.Itoa(number))
			}
			list.text = append(list.text, id...)
		}
		list.ends[site] = len(list.text)
	}
	return &IDs{list: list}, nil
}
