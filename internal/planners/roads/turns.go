package roads

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
)

type turn struct{ from, to network.LinkID }

// addTurns leaves out the last turn of a ban on a longer path, for all who come that way: a graph without history can only err on that side.
func (b *builder) addTurns(goals []network.Place) {
	banned, needed := b.lastTurnsOfBans(), b.neededTrespasses(goals)
	for link, arcs := range b.onLink {
		for i, id := range arcs {
			arc := &b.Arcs[id]
			if i+1 < len(arcs) {
				arc.Next = []ArcID{arcs[i+1]}
				continue
			}
			for _, step := range b.Net.ArcsFrom(network.State(link)) {
				t := &b.Net.Turns[step.Turn]
				onto, key := b.onLink[t.To], turn{t.From, t.To}
				if t.Allow&network.Car != 0 && !banned[key] && (!t.Trespass || needed[key]) && len(onto) > 0 && b.Arcs[onto[0]].From == arc.To {
					arc.Next = append(arc.Next, onto[0])
				}
			}
		}
	}
}

func (b *builder) lastTurnsOfBans() map[turn]bool {
	banned := map[turn]bool{}
	for state := network.State(len(b.Net.Links)); int(state) < b.Net.States(); state++ {
		link := b.Net.LinkOf(state)
		for _, step := range b.Net.ArcsFrom(network.State(link)) {
			if !slices.ContainsFunc(b.Net.ArcsFrom(state), func(other network.Arc) bool { return other.Turn == step.Turn }) {
				banned[turn{link, b.Net.Turns[step.Turn].To}] = true
			}
		}
	}
	return banned
}

// neededTrespasses are the turns onto private roads that the quickest ways to some goal take, which they do only for want of a public road.
func (b *builder) neededTrespasses(goals []network.Place) map[turn]bool {
	needed := map[turn]bool{}
	if !slices.ContainsFunc(b.Net.Turns, func(t network.Turn) bool { return t.Trespass }) {
		return needed
	}
	for _, goal := range goals {
		tree := b.Net.TreeTo(b.Net.AppendTargets(nil, goal, 0), network.TreeOptions{})
		for _, t := range b.Net.Turns {
			if next := tree.Next(network.State(t.From)); t.Trespass && next != none && b.Net.LinkOf(next) == t.To {
				needed[turn{t.From, t.To}] = true
			}
		}
	}
	return needed
}
