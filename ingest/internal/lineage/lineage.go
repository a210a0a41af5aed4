// Package lineage cuts tracks that divide or merge into unbranched pieces.
package lineage

import (
	"cmp"
	"slices"
	"strconv"
)

// Node is one detection.
type Node struct {
	// Track is "" for a detection in no track.
	Track string
	// Frame and then Number order the nodes, whatever their order in the file.
	Frame, Number float64
}

// Link joins two nodes by their indices, in either order.
type Link [2]int

// Branches returns the id of each node's branch. A branch ends at a node with
// several successors, and starts at one with several predecessors, so every node
// is in exactly one. A track of one branch keeps its id; the branches of another
// are 7.1, 7.2 and so on, in the order in which they start.
func Branches(nodes []Node, links []Link) []string {
	next, continues := chains(nodes, links)
	var starts []int
	branches := map[string]int{}
	for i, n := range nodes {
		if n.Track != "" && !continues[i] {
			starts = append(starts, i)
			branches[n.Track]++
		}
	}
	slices.SortStableFunc(starts, func(a, b int) int {
		return cmp.Or(cmp.Compare(nodes[a].Frame, nodes[b].Frame), cmp.Compare(nodes[a].Number, nodes[b].Number))
	})
	ids, named := make([]string, len(nodes)), map[string]int{}
	for _, start := range starts {
		id := nodes[start].Track
		if named[id]++; branches[id] > 1 {
			id += "." + strconv.Itoa(named[id])
		}
		for i := start; i >= 0; i = next[i] {
			ids[i] = id
		}
	}
	return ids
}

// chains returns each node's successor in its branch, or -1, and whether it has
// a predecessor there. Only links forward in time count, so there is no cycle.
func chains(nodes []Node, links []Link) (next []int, continues []bool) {
	var forward []Link
	for _, l := range links {
		if nodes[l[0]].Frame > nodes[l[1]].Frame {
			l = Link{l[1], l[0]}
		}
		if from, to := nodes[l[0]], nodes[l[1]]; from.Frame < to.Frame && from.Track == to.Track {
			forward = append(forward, l)
		}
	}
	slices.SortFunc(forward, func(a, b Link) int { return slices.Compare(a[:], b[:]) })
	forward = slices.Compact(forward)
	out, in := make([]int, len(nodes)), make([]int, len(nodes))
	for _, l := range forward {
		out[l[0]]++
		in[l[1]]++
	}
	next, continues = slices.Repeat([]int{-1}, len(nodes)), make([]bool, len(nodes))
	for _, l := range forward {
		if out[l[0]] == 1 && in[l[1]] == 1 {
			next[l[0]], continues[l[1]] = l[1], true
		}
	}
	return next, continues
}
