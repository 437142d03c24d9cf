package reach

import (
	"math/bits"
	"math/rand/v2"

	"github.com/earshot-graph/earshot/internal/digraph"
)

// A dag is the graph of nodes. A node is a run of components in which each has the
// next as its only target, and is its only source.
type dag struct {
	forward, backward *digraph.Graph
	order             []int32 // by node: that of one of its components
}

// contract returns the graph of nodes, the best hubs first, and each component's node.
func (c *Condensation) contract() (d dag, nodeOf []int32) {
	links := c.links()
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
		m.sources, m.sites = sources[v], m.sites+c.sites[v]
	}
	rank := rankHubs(merits)
	for v, node := range nodeOf {
		nodeOf[v] = rank[node]
	}
	d.order = make([]int32, len(last))
	for node, v := range last {
		d.order[rank[node]] = v
	}
	d.forward = &digraph.Graph{Start: make([]int64, 1, len(last)+1), Target: make([]int32, 0, len(links.Target))}
	for _, v := range d.order {
		for _, to := range links.From(v) {
			d.forward.Target = append(d.forward.Target, nodeOf[to])
		}
		d.forward.Start = append(d.forward.Start, int64(len(d.forward.Target)))
	}
	d.backward = d.forward.Reverse()
	return d, nodeOf
}

// A merit holds the counts that suggest how many paths pass through a node.
type merit struct{ sources, targets, sites int32 }

// grades exceeds every grade.
const grades = 64

// grade is coarse, so that chance orders nodes of about equal merit. Hubs taken in
// order along a path would give it lists of quadratic total length.
func (m merit) grade() int {
	return bits.Len64(uint64(m.sources+1) * uint64(m.targets+1))
}

// rankHubs returns each node's place in falling order of grade.
func rankHubs(merits []merit) []int32 {
	var start [grades + 1]int32
	for _, m := range merits {
		start[grades-m.grade()]++
	}
	for i := range grades {
		start[i+1] += start[i]
	}
	rank := make([]int32, len(merits))
	for node := range rank {
		rank[node] = int32(node)
	}
	shuffled := append([]int32(nil), rank...)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	for _, node := range shuffled {
		next := &start[grades-1-merits[node].grade()]
		rank[node] = *next
		*next++
	}
	return rank
}
