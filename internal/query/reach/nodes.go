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
		counts []nodeCounts
	)
	nodeOf = make([]int32, links.Len())
	for v := range int32(links.Len()) {
		if targets := links.From(v); len(targets) == 1 && sources[targets[0]] == 1 {
			nodeOf[v] = nodeOf[targets[0]]
		} else {
			nodeOf[v] = int32(len(last))
			last, counts = append(last, v), append(counts, nodeCounts{targets: int32(len(targets))})
		}
		c := &counts[nodeOf[v]]
		c.sources = sources[v]
		c.components++
	}
	ranked, leaves := rankHubs(counts)
	rank := make([]int32, len(last))
	for i, node := range ranked {
		rank[node] = int32(i)
	}
	d.top = make([]int32, len(last))
	for v, node := range nodeOf {
		nodeOf[v] = rank[node]
		d.top[rank[node]] = int32(v)
	}
	d.forward = &digraph.Graph{Start: make([]int64, 1, len(last)+1), Target: make([]int32, 0, len(links.Target))}
	for _, node := range ranked {
		for _, to := range links.From(last[node]) {
			d.forward.Target = append(d.forward.Target, nodeOf[to])
		}
		d.forward.Start = append(d.forward.Start, int64(len(d.forward.Target)))
	}
	d.backward = d.forward.Reverse()
	d.firstLeaf = int32(len(last) - leaves)
	return d, nodeOf
}

// nodeCounts suggest how many paths pass through a node.
type nodeCounts struct{ sources, targets, components int32 }

// isLeaf reports whether the node is one component at which a few edges end. A leaf
// need not be a hub, because the hubs of its sources serve.
func (c nodeCounts) isLeaf() bool {
	return c.targets == 0 && c.components == 1 && c.sources <= maxLeafSources
}

const (
	maxLeafSources = 6           // a leaf inherits the hubs of all its sources, so more would make its list long
	levels         = 16          // each has a quarter of the nodes of the last, so these are enough for 2³² nodes
	scores         = 64 * levels // exceeds every score
)

// score is higher for a better hub, and 0 for a leaf. Nodes of about equal counts get a random
// level, as in a skip list: hubs taken in order along a path would give it lists of quadratic
// total length. Within a level they keep their order, and so stay close in memory.
func (c nodeCounts) score(node int) int {
	if c.isLeaf() {
		return 0
	}
	hi, lo := bits.Mul64(uint64(node+1)*0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9) // a hash
	return bits.Len64(uint64(c.sources+1)*uint64(c.targets+1))*levels + min(bits.LeadingZeros64(hi^lo)/2, levels-1)
}

// rankHubs returns the nodes in falling order of score, and the number of leaves.
func rankHubs(counts []nodeCounts) (ranked []int32, leaves int) {
	bucket := make([]int32, len(counts))
	for node, c := range counts {
		bucket[node] = int32(scores - 1 - c.score(node))
	}
	buckets := digraph.FromEdges(scores, bucket, digraph.Vertices(len(counts))) // a counting sort
	return buckets.Target, len(buckets.From(scores - 1))
}
