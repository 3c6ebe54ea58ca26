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

// TurnSeconds is the time to cross from one link to the next with no other traffic, or 0 if the first is None.
func (n *Network) TurnSeconds(from, to LinkID) float32 {
	if from != None {
		for _, turn := range n.TurnsFrom(from) {
			if turn.To == to {
				return turn.Seconds
			}
		}
	}
	return 0
}
