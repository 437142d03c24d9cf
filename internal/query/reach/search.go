package reach

import "slices"

// reachesBeyondRecords settles two sites whose records do not meet.
func (o *Oracle) reachesBeyondRecords(s, t int) bool {
	from, to := o.Nodes[s], o.Nodes[t]
	out, in := o.outOf(from)[:], o.In[to][:]
	moreOut, onward := o.extension(out)
	moreIn, _ := o.extension(in)
	if share(hubsOf(out), moreIn) || share(moreOut, hubsOf(in)) || share(moreOut, moreIn) {
		return true
	}
	return len(onward) > 0 && o.search(from, to, o.Places[t].Order)
}

// hubsOf returns the hubs in a record.
func hubsOf(record []int32) []int32 {
	if end := slices.IndexFunc(record, func(hub int32) bool { return hub < 0 }); end >= 0 {
		return record[:end]
	}
	return record
}

// extension returns the two lists that a record links to, if it does.
func (o *Oracle) extension(record []int32) (hubs, onward []int32) {
	link := record[len(record)-1]
	if link > firstLink {
		return nil, nil
	}
	rest := o.Extra[firstLink-link:]
	hubs, rest = rest[1:][:rest[0]], rest[1:][rest[0]:]
	return hubs, rest[1:][:rest[0]]
}

// share reports whether two rising lists have a value in common.
func share(a, b []int32) bool {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			return true
		}
	}
	return false
}

// A walk is the scratch state of one search.
type walk struct {
	seen       []uint64 // a bit for each node, clear between searches
	met, stack []int32
}

// meet reports whether the search meets node v for the first time.
func (w *walk) meet(v int32) bool {
	word, bit := &w.seen[v/64], uint64(1)<<(v%64)
	if *word&bit != 0 {
		return false
	}
	*word, w.met = *word|bit, append(w.met, v)
	return true
}

func (w *walk) pop() int32 {
	v := w.stack[len(w.stack)-1]
	w.stack = w.stack[:len(w.stack)-1]
	return v
}

// patience is how many times over searches may meet all the nodes before the oracle
// takes the time and memory to draw landmarks.
const patience = 2

// search reports whether a path of open nodes leads from one node to another. It takes
// time linear in the number of edges between the open nodes that it meets.
func (o *Oracle) search(from, to, order int32) bool {
	var bearings []bearing
	if drawn := o.bearings.Load(); drawn != nil {
		bearings = *drawn
		if s, t := &bearings[from], &bearings[to]; s.ahead.meets(&t.behind) {
			return true
		} else if !s.mayReach(t) {
			return false
		}
	}
	w, _ := o.searches.Get().(*walk)
	if w == nil {
		w = &walk{seen: make([]uint64, len(o.In)/64+1)}
	}
	defer o.finish(w)
	for w.stack = append(w.stack[:0], from); len(w.stack) > 0; {
		for _, onward := o.extension(o.outOf(w.pop())[:]); len(onward) > 1; onward = onward[2:] {
			v, top := onward[0], onward[1]
			if v == to {
				return true
			}
			if top >= order && w.meet(v) && (bearings == nil || bearings[v].mayReach(&bearings[to])) {
				w.stack = append(w.stack, v)
			}
		}
	}
	return false
}

// finish clears a walk for the next search, and draws the landmarks once they are worth it.
func (o *Oracle) finish(w *walk) {
	for _, v := range w.met {
		w.seen[v/64] = 0
	}
	met := o.met.Add(int64(len(w.met)))
	w.met = w.met[:0]
	if o.searches.Put(w); met > patience*int64(len(o.In)) {
		o.drawLandmarks(mostLandmarks)
	}
}
