package reach

import (
	"math/bits"

	"github.com/earshot-graph/earshot/internal/space/digraph"
)

// A dag is the graph of nodes. A node is a run of components in which each has the
// next as its only target, and is its only source.
type dag struct {
	forward, backward *digraph.Graph
	top               []int32 // by node: its highest component
	firstLeaf         int32   // the leaves come last
}

// contract returns the graph of nodes, the best hubs first, and each component's node.
func contract(links *digraph.Graph) (d dag, nodeOf []int32) {
	sources := make([]int32, links.Len())
	for _, to := range links.Target {
		sources[to]++
	}
	var (
		last   []int32 // by node: the component that its edges leave
		merits []merit
	)
	nodeOf = make([]int32, links.Len())
	for v := range int32(links.Len()) {
		if targets := links.From(v); len(targets) == 1 && sources[targets[0]] == 1 {
			nodeOf[v] = nodeOf[targets[0]]
		} else {
			nodeOf[v] = int32(len(last))
			last, merits = append(last, v), append(merits, merit{targets: int32(len(targets))})
		}
		m := &merits[nodeOf[v]]
		m.sources, m.components = sources[v], m.components+1
	}
	rank, leaves := rankHubs(merits)
	d.top = make([]int32, len(last))
	for v, node := range nodeOf {
		nodeOf[v], d.top[rank[node]] = rank[node], int32(v)
	}
	ranked := make([]int32, len(last))
	for node, v := range last {
		ranked[rank[node]] = v
	}
	d.forward = &digraph.Graph{Start: make([]int64, 1, len(last)+1), Target: make([]int32, 0, len(links.Target))}
	for _, v := range ranked {
		for _, to := range links.From(v) {
			d.forward.Target = append(d.forward.Target, nodeOf[to])
		}
		d.forward.Start = append(d.forward.Start, int64(len(d.forward.Target)))
	}
	d.backward, d.firstLeaf = d.forward.Reverse(), int32(len(last))-leaves
	return d, nodeOf
}

// A merit holds the counts that suggest how many paths pass through a node.
type merit struct{ sources, targets, components int32 }

// isLeaf reports whether the node is one component at which a few edges end. A leaf
// need not be a hub, because the hubs of its sources serve.
func (m merit) isLeaf() bool { return m.targets == 0 && m.components == 1 && m.sources <= 6 }

const (
	levels = 16
	grades = 64 * levels // exceeds every grade
)

// grade is 0 for a leaf. Nodes of about equal merit get a random level, as in a skip
// list: hubs taken in order along a path would give it lists of quadratic total
// length. Within a level they keep their order, and so stay close in memory.
func (m merit) grade(node int) int {
	if m.isLeaf() {
		return 0
	}
	hi, lo := bits.Mul64(uint64(node+1)*0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9)
	return bits.Len64(uint64(m.sources+1)*uint64(m.targets+1))*levels + min(bits.LeadingZeros64(hi^lo)/2, levels-1)
}

// rankHubs returns each node's place in falling order of grade, and the number of leaves.
func rankHubs(merits []merit) (rank []int32, leaves int32) {
	var next [grades]int32
	rank = make([]int32, len(merits))
	for node, m := range merits {
		rank[node] = int32(m.grade(node))
		next[rank[node]]++
	}
	leaves = next[0]
	for grade, better := grades-1, int32(0); grade >= 0; grade-- {
		next[grade], better = better, better+next[grade]
	}
	for node, grade := range rank {
		rank[node] = next[grade]
		next[grade]++
	}
	return rank, leaves
}
