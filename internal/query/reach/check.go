package reach

import (
	"errors"
	"slices"
	"sync/atomic"

	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// Check makes sure that no query can crash or hang on an oracle from a file. Places
// need no check: they are only compared.
func (o *Oracle) Check(threads int) error {
	if len(o.Out) == 0 {
		return errors.New("the oracle has no records")
	}
	var bad atomic.Bool
	parallel.Sweep(threads, len(o.Nodes), func(lo, hi int) {
		var highest uint32 // counting a negative one as huge
		for _, node := range o.Nodes[lo:hi] {
			highest = max(highest, uint32(node))
		}
		if uint(highest) >= uint(len(o.In)) {
			bad.Store(true)
		}
	})
	if bad.Load() {
		return errors.New("a site has no node in the oracle")
	}
	room := len(o.Extra) // extensions that overlap could make a search quadratic
	for i := 0; i < len(o.Out) && room >= 0; i++ {
		room = o.subtractExtension(o.Out[i][len(OutRecord{})-1], room)
	}
	for i := 0; i < len(o.In) && room >= 0; i++ {
		room = o.subtractExtension(o.In[i][len(InRecord{})-1], room)
	}
	if room < 0 {
		return errors.New("a record of the oracle leads nowhere")
	}
	return nil
}

// subtractExtension takes the length of the extension that a last slot refers to from room, and
// returns a negative number if that extension is unsound.
func (o *Oracle) subtractExtension(slot int32, room int) int {
	if slot > firstReference {
		return room
	}
	at := int(firstReference - slot)
	for range 2 {
		if at >= len(o.Extra) || uint(o.Extra[at]) >= uint(len(o.Extra)-at) {
			return -1
		}
		at += 1 + int(o.Extra[at])
	}
	_, onward := o.extension([]int32{slot})
	for i := 0; i < len(onward); i += 2 {
		if uint(onward[i]) >= uint(len(o.In)) {
			return -1
		}
	}
	return room - (at - int(firstReference-slot))
}

// Check makes sure that the sizes of components from a file are their counts of sites.
func (c *Components) Check() error {
	count := make([]int32, len(c.Size))
	for _, component := range c.Of {
		if uint(component) >= uint(len(count)) {
			return errors.New("a site has no component")
		}
		count[component]++
	}
	if !slices.Equal(count, c.Size) || slices.Contains(count, 0) {
		return errors.New("a component has the wrong size")
	}
	return nil
}
