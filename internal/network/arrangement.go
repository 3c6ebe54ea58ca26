package network

import "slices"

// Loan is how many lanes a reversible link has given to the opposite direction, and how many it is to give.
// The lanes between the two are clearing: their traffic drives on, and none joins it.
type Loan struct {
	Donor         LinkID
	Lent, Ordered int32
}

// Arranged returns the network as it is under some loans, of which a road may have one. Every id stays the same.
// A link's Lanes are those that traffic may enter. Tracks and turns that cannot be used allow no class.
func (n *Network) Arranged(loans []Loan) *Network {
	r, whole := n.reversible, n.reversible.whole
	a := &Network{
		Junctions: whole.Junctions, Signals: whole.Signals, Roundabouts: whole.Roundabouts, Source: whole.Source, HasCapacities: whole.HasCapacities,
		Links: slices.Clone(whole.Links), Tracks: slices.Clone(whole.Tracks), Turns: slices.Clone(whole.Turns), Stated: slices.Clone(whole.Stated),
		outgoing: whole.outgoing, incoming: whole.incoming, successors: whole.successors, predecessors: whole.predecessors,
		conflicts: whole.conflicts, firstTurn: whole.firstTurn, graph: whole.graph, reversible: r,
	}
	inUse := map[LinkID]int32{} // lanes that are open or clearing
	for _, road := range r.roads {
		for _, id := range [2]LinkID{road.Donor, road.Receiver} {
			a.Links[id].Lanes, inUse[id] = a.UsualLanes(id), a.UsualLanes(id)
		}
		if a.IsDormant(road.Receiver) {
			a.scaleCapacity(road.Receiver, 0)
		}
	}
	for _, loan := range loans {
		a.lend(loan, inUse)
	}
	for id, lanes := range inUse {
		link := &a.Links[id]
		link.Spare = uint8(whole.Links[id].Lanes - link.Lanes)
		for i := int(lanes); i < link.Width(); i++ {
			a.Tracks[link.Lane(i)].Allow = 0
		}
	}
	for i := range r.moves {
		a.openMove(&r.moves[i], inUse)
	}
	return a
}

func (n *Network) lend(loan Loan, inUse map[LinkID]int32) {
	road, _ := n.Reversible(loan.Donor)
	plain, donor, receiver := n.Plain(), &n.Links[road.Donor], &n.Links[road.Receiver]
	closed, open, widest := max(loan.Lent, loan.Ordered), min(loan.Lent, loan.Ordered), n.reversible.whole.Links[road.Receiver].Lanes
	drivable := n.carLanes(road.Donor, donor.Lanes)
	if inUse[road.Donor], donor.Lanes = donor.Lanes-loan.Lent, donor.Lanes-closed; closed == drivable {
		donor.Lanes = 0 // a footway is no way out
	} else {
		n.scaleCapacity(road.Donor, float64(drivable-closed)/float64(drivable))
	}
	inUse[road.Receiver], receiver.Lanes = min(receiver.Lanes+loan.Lent, widest), min(receiver.Lanes+open, widest)
	switch given := plain.Links[road.Donor].Capacity; {
	case n.IsDormant(road.Receiver):
		if open == 0 {
			open = loan.Lent // for the traffic that is clearing
		}
		if n.scaleCapacity(road.Receiver, float64(open)/float64(drivable)); open > 0 {
			donor.Reverse = road.Receiver
		}
	case given > 0 && receiver.Capacity > 0:
		n.scaleCapacity(road.Receiver, 1+float64(given)/float64(receiver.Capacity)*float64(open)/float64(drivable))
	default:
		n.scaleCapacity(road.Receiver, float64(receiver.Lanes)/float64(n.UsualLanes(road.Receiver)))
	}
}

// carLanes counts those that cars may use among a link's first lanes.
func (n *Network) carLanes(id LinkID, among int32) (count int32) {
	for i := range int(among) {
		if n.Tracks[n.Links[id].Lane(i)].Allow&Car != 0 {
			count++
		}
	}
	return count
}

func (n *Network) scaleCapacity(id LinkID, factor float64) {
	whole := n.reversible.whole
	if n.Links[id].Capacity = whole.Links[id].Capacity * float32(factor); n.IsPlanning() {
		n.Stated[id].Capacity = whole.Stated[id].Capacity * factor
	}
}

// openMove leaves open the connectors that join a move's open lanes, and those that take traffic on from its clearing ones.
func (n *Network) openMove(m *move, inUse map[LinkID]int32) {
	from, to := n.Links[m.from].Lanes, n.Links[m.to].Lanes
	open := m.pairs(from, to)
	if clearing := inUse[m.from]; clearing > from && (from == 0 || to > 0) {
		open = append(open, slices.DeleteFunc(m.pairs(clearing, max(to, inUse[m.to])), func(p lanePair) bool { return p.from < from })...)
	}
	turns := n.TurnsFrom(m.from)
	turn := &turns[slices.IndexFunc(turns, func(t Turn) bool { return t.To == m.to })]
	turn.Allow = 0
	for _, c := range m.connectors {
		if slices.Contains(open, c.lanePair) {
			turn.Allow |= n.Tracks[c.first].Allow
			continue
		}
		for t := &n.Tracks[c.first]; !t.IsLane(); t = &n.Tracks[t.To] {
			t.Allow = 0
		}
	}
}

// AppendClearing appends the tracks that must be empty before a loan's lanes change direction: those lanes, and the connectors at their ends.
func (n *Network) AppendClearing(tracks []TrackID, loan Loan) []TrackID {
	road, _ := n.Reversible(loan.Donor)
	id, end := road.Donor, n.UsualLanes(road.Donor)-loan.Lent
	if loan.Ordered < loan.Lent {
		id, end = road.Receiver, n.UsualLanes(road.Receiver)+loan.Lent
	}
	link := &n.Links[id]
	for i := int(link.Lanes); i < min(int(end), link.Width()); i++ {
		tracks = append(tracks, link.Lane(i))
		for _, t := range n.Predecessors(link.Lane(i)) {
			for ; !n.Tracks[t].IsLane(); t = n.Tracks[t].From {
				tracks = append(tracks, t)
			}
		}
		for _, t := range n.Successors(link.Lane(i)) {
			for ; !n.Tracks[t].IsLane(); t = n.Tracks[t].To {
				tracks = append(tracks, t)
			}
		}
	}
	return tracks
}
