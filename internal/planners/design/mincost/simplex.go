package mincost

import (
	"context"
	"math"
)

// Solve reports whether it reached the optimum before the context ended. Either way the flow keeps every capacity.
func (n *Network) Solve(ctx context.Context) bool {
	if n.nodes == nil {
		n.plant()
	}
	for top := n.nodes[Sink].child; top != none; top = n.nodes[top].next {
		n.relabel(top)
	}
	block := max(int(math.Sqrt(float64(len(n.arcs)))), 16)
	for pivots := 0; pivots%1024 != 0 || ctx.Err() == nil; pivots++ {
		entering := n.price(block)
		if entering == none {
			return true
		}
		n.pivot(entering)
	}
	return false
}

// price returns the most promising arc of the next block that has any.
func (n *Network) price(block int) Arc {
	best, least := Arc(none), int64(0)
	for seen := 0; seen < len(n.arcs) && best == none; {
		end := min(n.cursor+block, len(n.arcs))
		places := n.place[n.cursor:end]
		for i, a := range n.arcs[n.cursor:end] {
			if gain := int64(places[i]) * (a.cost + n.potential[a.to] - n.potential[a.from]); gain < least {
				best, least = Arc(n.cursor+i), gain
			}
		}
		seen, n.cursor = seen+end-n.cursor, end%len(n.arcs)
	}
	return best
}

// room is what more can pass between a node and its parent, upward or downward.
func (n *Network) room(v Node, upward bool) int64 {
	a := n.nodes[v].by
	if (n.arcs[a].from == v) == upward {
		return n.capacity[a] - n.flow[a]
	}
	return n.flow[a]
}

func (n *Network) push(v, top Node, upward int64) {
	for ; v != top; v = n.nodes[v].parent {
		if a := n.nodes[v].by; n.arcs[a].from == v {
			n.flow[a] += upward
		} else {
			n.flow[a] -= upward
		}
	}
}

// pivot sends flow down the tree to tail, along the entering arc, and up from head. Of the arcs that block it,
// the last in that order leaves. Every node then keeps room toward the sink, so the method cannot cycle.
func (n *Network) pivot(entering Arc) {
	tail, head := n.arcs[entering].from, n.arcs[entering].to
	if n.place[entering] == full {
		tail, head = head, tail
	}
	down, up, downRoom, upRoom := Node(none), Node(none), n.capacity[entering], int64(math.MaxInt64)
	u, v := tail, head
	for u != v {
		if n.nodes[u].depth >= n.nodes[v].depth {
			if room := n.room(u, false); room < downRoom {
				down, downRoom = u, room
			}
			u = n.nodes[u].parent
		} else {
			if room := n.room(v, true); room <= upRoom {
				up, upRoom = v, room
			}
			v = n.nodes[v].parent
		}
	}
	if amount := min(downRoom, upRoom); amount > 0 {
		n.flow[entering] += int64(n.place[entering]) * amount
		n.push(tail, u, -amount)
		n.push(head, u, amount)
	}
	switch {
	case upRoom <= downRoom:
		n.exchange(entering, head, tail, up)
	case down != none:
		n.exchange(entering, tail, head, down)
	default:
		n.place[entering] = -n.place[entering]
	}
}

// exchange cuts the tree above a node, and hangs what falls off by one end of the entering arc from the other.
func (n *Network) exchange(entering Arc, inner, outer, cut Node) {
	leaving := n.nodes[cut].by
	if n.place[entering], n.place[leaving] = inTree, full; n.flow[leaving] == 0 {
		n.place[leaving] = empty
	}
	for v, parent, by := inner, outer, entering; parent != cut; {
		old := n.nodes[v]
		if old.previous == none {
			n.nodes[old.parent].child = old.next
		} else {
			n.nodes[old.previous].next = old.next
		}
		if old.next != none {
			n.nodes[old.next].previous = old.previous
		}
		n.hang(v, parent, by)
		v, parent, by = old.parent, v, old.by
	}
	n.relabel(inner)
}

func (n *Network) hang(v, parent Node, by Arc) {
	at, sibling := &n.nodes[v], n.nodes[parent].child
	at.parent, at.by, at.previous, at.next, n.nodes[parent].child = parent, by, none, sibling, v
	if sibling != none {
		n.nodes[sibling].previous = v
	}
}

// relabel works out the depths and potentials of a subtree.
func (n *Network) relabel(top Node) {
	for v := top; ; {
		at := &n.nodes[v]
		cost := n.arcs[at.by].cost
		if n.arcs[at.by].from != v {
			cost = -cost
		}
		at.depth, n.potential[v] = n.nodes[at.parent].depth+1, n.potential[at.parent]+cost
		if at.child != none {
			v = at.child
			continue
		}
		for v != top && n.nodes[v].next == none {
			v = n.nodes[v].parent
		}
		if v == top {
			return
		}
		v = n.nodes[v].next
	}
}
