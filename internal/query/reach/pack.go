package reach

import (
	"errors"
	"math"

	"github.com/earshot-graph/earshot/internal/base/hugepage"
)

// pack fills the records and their extensions, and returns the number of each node's.
func (o *Oracle) pack(d dag, lists *labeller) (recordOf []int32, err error) {
	own := d.firstLeaf // the nodes below this have records of their own
	if lists.hubs < d.firstLeaf {
		own = int32(d.forward.Len()) // a search must tell the leaves apart
	}
	recordOf, shared := shareRecords(&lists.in, own)
	o.Out, o.In = hugepage.Make[OutRecord](int(own)+1), hugepage.Make[InRecord](int(own)+len(shared))
	var hubs, onward []int32
	for v := range own {
		onward = onward[:0]
		for _, w := range d.forward.From(v) {
			if min(v, w) >= lists.hubs && lists.hubs < own {
				onward = append(onward, w, d.top[w])
			}
		}
		hubs = append(lists.out.appendTo(hubs[:0], v), v)
		o.fill(o.Out[v][:], outPadding, hubs, onward)
		hubs = append(lists.in.appendTo(hubs[:0], v), v)
		o.fill(o.In[v][:], inPadding, hubs, nil)
	}
	o.fill(o.Out[own][:], outPadding, nil, nil)
	for _, v := range shared {
		hubs = lists.in.appendTo(hubs[:0], v)
		o.fill(o.In[recordOf[v]][:], inPadding, hubs, nil)
	}
	if len(o.Extra) > math.MaxInt32+firstReference {
		return nil, errors.New("the network is too large for one oracle: split it by region")
	}
	return recordOf, nil
}

// shareRecords numbers the records so that the nodes from own on have the same one if
// their lists are equal. It also returns one node for each such record.
func shareRecords(in *growingLists, own int32) (recordOf, shared []int32) {
	recordOf = make([]int32, len(in.head))
	ofList := make([]int32, len(in.entries)) // a place in shared, from 1
	for v, list := range in.head {
		recordOf[v] = int32(v)
		if int32(v) >= own {
			if ofList[list] == 0 {
				shared = append(shared, int32(v))
				ofList[list] = int32(len(shared))
			}
			recordOf[v] = own + ofList[list] - 1
		}
	}
	return recordOf, shared
}

func (o *Oracle) fill(record []int32, padding int32, hubs, onward []int32) {
	for i := range record {
		record[i] = padding
	}
	copy(record, hubs)
	if last := len(record) - 1; len(hubs) > len(record) || len(onward) > 0 {
		record[last] = firstReference - int32(len(o.Extra))
		hubs = hubs[min(last, len(hubs)):]
		o.Extra = append(append(o.Extra, int32(len(hubs))), hubs...)
		o.Extra = append(append(o.Extra, int32(len(onward))), onward...)
	}
}
