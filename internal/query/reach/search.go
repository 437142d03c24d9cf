package reach

// reachesBeyondRecords settles two sites whose records do not meet.
func (o *Oracle) reachesBeyondRecords(s, t int) bool {
	from, to := o.Nodes[s], o.Nodes[t]
	out, in := o.outOf(from)[:], o.In[to][:]
	moreOut, onward := o.extension(out)
	moreIn, _ := o.extension(in)
	if share(out, moreIn) || share(moreOut, in) || share(moreOut, moreIn) {
		return true
	}
	return len(onward) > 0 && o.search(from, to, o.Places[t].Order)
}

// extension returns the two lists that a record refers to, if it does.
func (o *Oracle) extension(record []int32) (hubs, onward []int32) {
	reference := record[len(record)-1]
	if reference > firstReference {
		return nil, nil
	}
	rest := o.Extra[firstReference-reference:]
	hubs, rest = rest[1:][:rest[0]], rest[1:][rest[0]:]
	return hubs, rest[1:][:rest[0]]
}

// share reports whether two rising lists of hubs have one in common. One of them may be a
// record, whose padding and reference are negative and so match nothing.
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

// A searchState is the scratch state of one search.
type searchState struct {
	seen           []uint64 // a bit for each node, clear between searches
	visited, stack []int32
}

// visitsPerNode is the budget of all searches together. Only once they have spent it are the
// landmarks worth their memory and their few passes over the nodes.
const visitsPerNode = 2

// search reports whether a path of open nodes leads from one node to another. It takes
// time linear in the number of edges between the open nodes that it visits.
func (o *Oracle) search(from, to, order int32) bool {
	var landmarks []nodeLandmarks
	if drawn := o.landmarks.Load(); drawn != nil {
		landmarks = *drawn
		s, t := &landmarks[from], &landmarks[to]
		if s.reached.meets(&t.reaching) {
			return true
		}
		if !s.mayReach(t) {
			return false
		}
	}
	state, _ := o.searches.Get().(*searchState)
	if state == nil {
		state = &searchState{seen: make([]uint64, len(o.In)/64+1)}
	}
	defer o.finish(state)
	for state.stack = append(state.stack[:0], from); len(state.stack) > 0; {
		node := state.stack[len(state.stack)-1]
		state.stack = state.stack[:len(state.stack)-1]
		for _, onward := o.extension(o.outOf(node)[:]); len(onward) > 1; onward = onward[2:] {
			v, top := onward[0], onward[1]
			if v == to {
				return true
			}
			word, bit := &state.seen[v/64], uint64(1)<<(v%64)
			if top < order || *word&bit != 0 {
				continue
			}
			*word |= bit
			state.visited = append(state.visited, v)
			if landmarks == nil || landmarks[v].mayReach(&landmarks[to]) {
				state.stack = append(state.stack, v)
			}
		}
	}
	return false
}

// finish clears the state for the next search, and draws the landmarks once they are worth it.
func (o *Oracle) finish(state *searchState) {
	for _, v := range state.visited {
		state.seen[v/64] = 0
	}
	visits := o.visits.Add(int64(len(state.visited)))
	state.visited = state.visited[:0]
	o.searches.Put(state)
	if visits > visitsPerNode*int64(len(o.In)) {
		o.drawLandmarks(mostLandmarks)
	}
}
