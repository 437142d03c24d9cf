package leastrange

import (
	"context"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/kdtree"
)

// pairBudget is how many pairs of nodes a leaf's new positions may look at by themselves.
// After that they wait to go together with others, which shares the cost of near misses.
const pairBudget = 256

// A flood is what some positions reach or, in reverse, what reaches them. It grows on
// trial, and the growth is then kept or undone.
type flood struct {
	*growingNetwork
	ctx       context.Context
	reverse   bool
	unreached *set
	frontier  *set     // reached and kept, apart from some that lead nowhere at any value still in question
	clients   []uint32 // by leaf: those that pass nothing on, which are no sources

	trial   []uint32 // by leaf: reached on trial
	touched []int32  // the leaves that have such

	// Scratch for a trial.
	fresh   []uint32 // by leaf: reached, but not yet searched from
	queue   []int32  // the leaves that have such
	group   *set     // a leaf of it is searched from; its inner nodes are unused
	waiting *set     // those that have spent their budget
	waiters []int32  // their leaves
}

func newFlood(ctx context.Context, f *growingNetwork, sources []int32, reverse bool) *flood {
	nodes := len(f.Tree.Nodes)
	fl := &flood{
		growingNetwork: f, ctx: ctx, reverse: reverse, unreached: fullSet(f), frontier: newSet(f), group: newSet(f), waiting: newSet(f),
		trial: make([]uint32, nodes), fresh: make([]uint32, nodes), clients: make([]uint32, nodes),
	}
	for site, relays := range f.Relay {
		if !relays {
			leaf, bit := f.bitOf(f.Position[site])
			fl.clients[leaf] |= bit
		}
	}
	for _, position := range sources {
		leaf, bit := f.bitOf(position)
		fl.unreached.put(leaf, fl.unreached.nodes[leaf].members&^bit)
		fl.frontier.add(leaf, bit)
		fl.clients[leaf] &^= bit
	}
	return fl
}

// directed returns something of the reached side and of the unreached side in the direction of the links.
func directed[T any](fl *flood, reached, unreached T) (from, to T) {
	if fl.reverse {
		return unreached, reached
	}
	return reached, unreached
}

// try floods at a value. It tells found of the positions that it reaches, leaf by leaf,
// and stops early once that returns true.
func (fl *flood) try(value float64, found func(leaf int32, members uint32) (enough bool)) {
	enough := false
	p := &pairing{ctx: fl.ctx, value: value}
	p.meet = func(a, b int32) {
		_, leaf := directed(fl, a, b)
		members := p.linked(a, b, fl.reverse)
		if members == 0 {
			return
		}
		fl.take(leaf, members)
		if enough = found(leaf, members); enough {
			p.steps = -1
		}
	}
	p.from, p.to = directed(fl, fl.frontier, fl.unreached)
	for p.all(); len(fl.queue) > 0; {
		p.from, p.to = directed(fl, fl.group, fl.unreached)
		for i := 0; i < len(fl.queue); i++ {
			if leaf := fl.queue[i]; enough || i%64 == 0 && fl.ctx.Err() != nil {
				fl.fresh[leaf] = 0
			} else {
				fl.searchFrom(p, leaf)
			}
		}
		if fl.queue = fl.queue[:0]; !enough {
			p.from, p.to = directed(fl, fl.waiting, fl.unreached)
			p.all()
		}
		for _, leaf := range fl.waiters {
			fl.waiting.put(leaf, 0)
		}
		fl.waiters = fl.waiters[:0]
	}
}

// take floods some positions of a leaf.
func (fl *flood) take(leaf int32, members uint32) {
	fl.unreached.put(leaf, fl.unreached.nodes[leaf].members&^members)
	if fl.trial[leaf] == 0 {
		fl.touched = append(fl.touched, leaf)
	}
	relays := members &^ fl.clients[leaf]
	if fl.fresh[leaf] == 0 && relays != 0 {
		fl.queue = append(fl.queue, leaf)
	}
	fl.trial[leaf] |= members
	fl.fresh[leaf] |= relays
}

// searchFrom floods what a leaf's fresh positions reach: first within the leaf for as long
// as that goes, and then from all of them at once, climbing the tree.
func (fl *flood) searchFrom(p *pairing, leaf int32) {
	p.steps = pairBudget
	for searched := uint32(0); searched != fl.fresh[leaf]; {
		fl.group.fit(leaf, fl.fresh[leaf]&^searched)
		searched = fl.fresh[leaf]
		p.pair(leaf, leaf)
	}
	members := fl.fresh[leaf]
	if fl.fresh[leaf] = 0; members != fl.group.nodes[leaf].members {
		fl.group.fit(leaf, members)
	}
	for v := leaf; v > kdtree.Root; v /= 2 {
		p.pair(directed(fl, leaf, v^1))
	}
	if p.steps < 0 {
		fl.waiting.add(leaf, members)
		fl.waiters = append(fl.waiters, leaf)
	}
}

// settle ends a trial by keeping or undoing it.
func (fl *flood) settle(keep bool) {
	for _, leaf := range fl.touched {
		if keep {
			fl.frontier.add(leaf, fl.trial[leaf]&^fl.clients[leaf])
		} else {
			fl.unreached.add(leaf, fl.trial[leaf])
		}
		fl.trial[leaf] = 0
	}
	fl.touched = fl.touched[:0]
}

// trim drops from the frontier what has no link with an unreached position at a value.
func (fl *flood) trim(value float64) {
	idle := &set{fl.growingNetwork, slices.Clone(fl.frontier.nodes)}
	p := &pairing{ctx: fl.ctx, value: value}
	p.from, p.to = directed(fl, idle, fl.unreached)
	p.meet = func(a, b int32) {
		if members := p.linked(a, b, !fl.reverse); members != 0 {
			leaf, _ := directed(fl, a, b)
			idle.put(leaf, idle.nodes[leaf].members&^members)
		}
	}
	p.all()
	for leaf := fl.Tree.Leaves(); int(leaf) < len(idle.nodes); leaf++ {
		if members := idle.nodes[leaf].members; members != 0 {
			fl.frontier.put(leaf, fl.frontier.nodes[leaf].members&^members)
		}
	}
}

// next returns the link by which the flood would first grow, if that appears before best.
func (fl *flood) next(best link) link {
	from, to := directed(fl, fl.frontier, fl.unreached)
	return cheapest(fl.ctx, from, to, best)
}

// sends reports whether a position is reached, and passes the flood on.
func (fl *flood) sends(position int32) bool {
	leaf, bit := fl.bitOf(position)
	return (fl.unreached.nodes[leaf].members|fl.clients[leaf])&bit == 0
}
