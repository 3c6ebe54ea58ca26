package network

import (
	"cmp"
	"fmt"
	"slices"
)

// Follow appends a state and those that lead on from it along some links. If a class may not take one of
// the turns, it stops there and returns the index of the link that it cannot turn onto, and otherwise None.
func (n *Network) Follow(states []State, from State, links []LinkID, class ClassSet) (_ []State, stuck int) {
	states = append(states, from)
	for i, link := range links {
		arcs := n.ArcsFrom(from)
		at := slices.IndexFunc(arcs, func(arc Arc) bool { return n.Turns[arc.Turn].To == link && n.Turns[arc.Turn].Allow&class != 0 })
		if at < 0 {
			return states, i
		}
		from = arcs[at].State
		states = append(states, from)
	}
	return states, None
}

// Describe names a link for a message.
func (n *Network) Describe(id LinkID) string {
	link := &n.Links[id]
	return fmt.Sprintf("%s (%s to %s)", cmp.Or(link.Name, "the link"), n.Junctions[link.From].Name, n.Junctions[link.To].Name)
}
