package network

import (
	"fmt"
	"slices"
)

// Reversible is a link that can give lanes to the opposite direction.
type Reversible struct {
	// Receiver is the Donor's other direction. For a one-way road it is a dormant link, which has no lanes of its own.
	Donor, Receiver LinkID
	Lanes           int32 // the most that it can give
}

// reversibility is what the arrangements of one network share.
type reversibility struct {
	plain *Network // with nothing declared
	whole *Network // with every lane and connector open at once, as no run has it
	roads []Reversible
	index map[LinkID]int // into roads, by donor
	moves []move
}

// Reversibles lists the links that have been declared reversible.
func (n *Network) Reversibles() []Reversible {
	if n.reversible == nil {
		return nil
	}
	return n.reversible.roads
}

// Reversible reports whether a link has been declared reversible, and how.
func (n *Network) Reversible(donor LinkID) (road Reversible, declared bool) {
	if n.reversible != nil {
		if i, known := n.reversible.index[donor]; known {
			return n.reversible.roads[i], true
		}
	}
	return road, false
}

// Plain is the network with nothing declared reversible. Its links and junctions have the same ids, but its tracks do not.
func (n *Network) Plain() *Network {
	if n.reversible == nil {
		return n
	}
	return n.reversible.plain
}

// IsDormant reports whether a link is the wrong way along a one-way road, and so has lanes only while that is reversed.
func (n *Network) IsDormant(id LinkID) bool { return int(id) >= len(n.Plain().Links) }

// UsualLanes is how many lanes a link has while nothing is reversed.
func (n *Network) UsualLanes(id LinkID) int32 {
	if n.IsDormant(id) {
		return 0
	}
	return n.Plain().Links[id].Lanes
}

// IsBorrowed reports whether a track is a lane that usually runs the other way.
func (n *Network) IsBorrowed(t *Track) bool {
	return n.reversible != nil && t.IsLane() && int32(t.Index) >= n.UsualLanes(t.Link)
}

// WithDormant adds to some links the dormant ones that lie on the same tarmac.
func (n *Network) WithDormant(links []LinkID) []LinkID {
	all := slices.Clip(links)
	for _, id := range links {
		if road, declared := n.Reversible(id); declared && n.IsDormant(road.Receiver) && !slices.Contains(all, road.Receiver) {
			all = append(all, road.Receiver)
		}
	}
	return all
}

// LanesToGive is the most lanes that a link could give to the opposite direction, or else why it can give none.
func (n *Network) LanesToGive(id LinkID) (int32, error) {
	if id < 0 || int(id) >= len(n.Links) {
		return 0, fmt.Errorf("the map has no link %d", id)
	} else if n.IsDormant(id) {
		return 0, fmt.Errorf("%s is the wrong way along a one-way road, so it has no lanes to give", n.Describe(id))
	}
	n = n.Plain()
	link := &n.Links[id]
	if n.ringOf(id) != None {
		return 0, fmt.Errorf("%s is part of a roundabout, which cannot be reversed", n.Describe(id))
	}
	var lanes int32
	for lanes < link.Lanes && n.Tracks[link.Lane(int(link.Lanes-1-lanes))].Allow&Car != 0 {
		lanes++
	}
	if lanes == 0 {
		return 0, fmt.Errorf("cars may not use the inner lane of %s, so it cannot be reversed", n.Describe(id))
	}
	return lanes, nil
}

func (n *Network) ringOf(id LinkID) int {
	return slices.IndexFunc(n.Roundabouts, func(ring Roundabout) bool { return slices.Contains(ring.Tracks, n.Links[id].Lane0) })
}

// MeetsRoundabout reports whether a link starts or ends at one.
func (n *Network) MeetsRoundabout(id LinkID) bool {
	link := &n.Links[id]
	return slices.ContainsFunc(slices.Concat(n.Outgoing(link.From), n.Outgoing(link.To)), func(other LinkID) bool { return n.ringOf(other) != None })
}

// WithReversible returns a copy in which some more links can give lanes to the opposite direction, once Arranged says so.
// Junctions, links and places keep their ids, and dormant links follow the others. Tracks, turns and states are numbered anew.
func (n *Network) WithReversible(donors []LinkID) (*Network, error) {
	r := &reversibility{plain: n.Plain(), roads: slices.Clone(n.Reversibles()), index: map[LinkID]int{}}
	for i, road := range r.roads {
		r.index[road.Donor] = i
	}
	receivers := n.Receivers(donors)
	for _, id := range donors {
		lanes, err := n.LanesToGive(id)
		if err != nil {
			return nil, err
		} else if _, known := r.index[id]; !known {
			r.index[id], r.roads = len(r.roads), append(r.roads, Reversible{id, receivers[id], lanes})
		}
	}
	if len(r.roads) == len(n.Reversibles()) {
		return n, nil
	}
	r.whole = r.widen()
	return r.whole.Arranged(nil), nil
}

// Receivers says, by donor, which link would get its lanes after WithReversible.
func (n *Network) Receivers(donors []LinkID) map[LinkID]LinkID {
	receivers, dormant, plain := map[LinkID]LinkID{}, LinkID(len(n.Links)), n.Plain()
	for _, id := range donors {
		if _, isListed := receivers[id]; isListed || id < 0 || n.IsDormant(id) {
			continue
		} else if road, declared := n.Reversible(id); declared {
			receivers[id] = road.Receiver
		} else if receivers[id] = plain.Links[id].Reverse; receivers[id] == None {
			receivers[id], dormant = dormant, dormant+1
		}
	}
	return receivers
}

// widen builds the network that has every track of every arrangement.
func (r *reversibility) widen() *Network {
	plain, b := r.plain, NewBuilder(r.plain.Source)
	b.reversible, b.bannedPaths = r, slices.Clone(plain.graph.bannedPaths)
	b.Junctions, b.Signals, b.Links, b.Stated = plain.Junctions, plain.Signals, slices.Clone(plain.Links), slices.Clone(plain.Stated)
	for _, road := range r.roads {
		if !b.IsDormant(road.Receiver) {
			link := &b.Links[road.Receiver]
			link.Lanes = min(link.Lanes+road.Lanes, MaxLanes)
		}
	}
	b.copyConflicts(plain, b.copyTracks(plain))
	for _, road := range r.roads {
		if b.IsDormant(road.Receiver) {
			b.addDormant(road)
		}
	}
	for _, ring := range plain.Roundabouts {
		var links []LinkID
		for _, id := range ring.Tracks {
			if t := &plain.Tracks[id]; t.IsLane() && t.Index == 0 {
				links = append(links, t.Link)
			}
		}
		b.AddRoundabout(links)
	}
	r.moves = b.connectSpareLanes()
	whole := b.Build()
	for i, ring := range plain.Roundabouts {
		whole.Roundabouts[i].Entries, whole.Roundabouts[i].Length = ring.Entries, ring.Length
	}
	return whole
}

// copyTracks keeps their order, on which ties depend, and puts spare lanes after their link's own. It returns each track's new id.
func (b *Builder) copyTracks(plain *Network) []TrackID {
	ids := make([]TrackID, len(plain.Tracks))
	b.Tracks = make([]Track, 0, len(ids))
	for id, t := range plain.Tracks {
		ids[id], b.Tracks = TrackID(len(b.Tracks)), append(b.Tracks, t)
		if !t.IsLane() || int32(t.Index) < plain.Links[t.Link].Lanes-1 {
			continue
		}
		for t.Index, t.Allow = t.Index+1, AnyClass; int32(t.Index) < b.Links[t.Link].Lanes; t.Index++ {
			b.Tracks = append(b.Tracks, t)
		}
	}
	for i := range b.Tracks {
		if t := &b.Tracks[i]; !t.IsLane() {
			t.From, t.To, t.Exit = ids[t.From], ids[t.To], ids[t.Exit]
		}
	}
	for i := range b.Links {
		b.Links[i].Lane0 = ids[b.Links[i].Lane0]
	}
	return ids
}

func (b *Builder) copyConflicts(plain *Network, ids []TrackID) {
	for id := range TrackID(len(ids)) {
		for _, c := range plain.Conflicts(id) {
			if c.Other > id {
				otherYields := slices.ContainsFunc(plain.Conflicts(c.Other), func(back Conflict) bool { return back.Other == id && back.Yield })
				c.Other = ids[c.Other]
				b.AddConflict(ids[id], c, otherYields)
			}
		}
	}
}

// addDormant lays a link against a one-way road. Its kerb lane is that road's inner lane, which is the first to be given.
func (b *Builder) addDormant(road Reversible) {
	link := b.Links[road.Donor]
	link.From, link.To, link.Reverse, link.Grade = link.To, link.From, road.Donor, 0-link.Grade
	link.Offset, link.Lanes = float32(link.Lanes-1)*LaneWidth-link.Offset, road.Lanes
	link.Shape = link.Shape.Clone()
	link.Shape.Reverse()
	if b.AddLink(link); b.IsPlanning() {
		b.Stated = append(b.Stated, b.Stated[road.Donor])
	}
}
