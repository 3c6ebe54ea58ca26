package network

import "slices"

// Copy returns a network whose Source and whose links' grades can be changed without a change to this one. All else is shared.
func (n *Network) Copy() *Network {
	c := &Network{
		Junctions: n.Junctions, Links: slices.Clone(n.Links), Tracks: n.Tracks, Turns: n.Turns, Signals: n.Signals, Roundabouts: n.Roundabouts,
		Stated: n.Stated, Source: n.Source, HasCapacities: n.HasCapacities,
		outgoing: n.outgoing, incoming: n.incoming, successors: n.successors, predecessors: n.predecessors,
		conflicts: n.conflicts, firstTurn: n.firstTurn, graph: n.graph, reversible: n.reversible,
	}
	c.indexOnce.Do(func() { c.index = n.spatial() })
	return c
}
