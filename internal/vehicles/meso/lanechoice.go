package meso

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// chooseLane picks the connector that a vehicle takes and the queue that it then joins. If none has room, it names one to wait for.
func (m *Model) chooseLane(t *traveler, from network.TrackID) (connector, target network.TrackID, fits bool) {
	spacing := m.profiles[t.kind].spacing
	first := &m.net.Tracks[t.onward]
	if blocker := m.blockingTurn(t, from); blocker != none {
		return none, blocker, false
	}
	if first.To != first.Exit {
		return t.onward, t.onward, m.hasRoom(m.lane(t.onward), spacing)
	}
	link := &m.net.Links[first.Link]
	if link.Lanes == 1 || m.isInbound(&m.net.Tracks[first.Exit]) {
		return t.onward, first.Exit, m.hasRoom(m.lane(first.Exit), spacing) && m.ringHasRoom(first)
	}
	connector, hop := t.onward, m.routes.Hops[t.hop].Next
	if lane := &m.net.Tracks[from]; lane.IsLane() {
		plan := m.routes.Plan(t.hop, lane.Index)
		if other := plan.Alternative; other != none && other != connector && m.net.Tracks[other].To == m.net.Tracks[other].Exit &&
			m.lanes[m.net.Tracks[other].Exit].count < m.lanes[first.Exit].count {
			connector = other
		}
	}
	target, fits = m.bestLane(hop, m.net.Tracks[connector].Exit, spacing, link.Length)
	return connector, target, fits && m.ringHasRoom(first)
}

// The road, in metres, that a driver needs for each change of lane.
const forcedChange, chosenChange = 25, 45

// hurriedShare is the part of the road allowed for a change of lane that a driver in a queue really uses.
const hurriedShare = 0.2

// bestLane is the emptiest lane of a link that suits a route, for a vehicle that enters on one lane with some road ahead.
func (m *Model) bestLane(hop vehicles.HopID, entry network.TrackID, spacing, road float32) (best network.TrackID, fits bool) {
	if m.lane(entry).obstructed {
		entry = m.wayRound(hop, entry)
	}
	if !m.hasRoom(m.lane(entry), spacing) {
		return entry, false
	}
	track := &m.net.Tracks[entry]
	link := &m.net.Links[track.Link]
	plans := m.routes.Plans[m.routes.Hops[hop].Plan0:][:link.Width()]
	suits := func(plan *vehicles.LanePlan) bool {
		return plan.Allowed && (plan.Shift == 0 || plan.Connector != none && plan.Beyond >= plan.ChangingDistance(track.Speed)*hurriedShare)
	}
	best = entry
	if own := &plans[track.Index]; !suits(own) && (own.Connector == none || road > forcedChange) {
		if best += network.TrackID(own.Shift); m.lane(best).obstructed {
			best = m.wayRound(hop, best)
		}
	}
	if fits = m.hasRoom(m.lane(best), spacing); m.routes.Hops[hop].Goal >= m.routes.FirstKerbGoal && m.routes.Hops[hop].Next == none {
		return best, fits
	}
	for i := range plans {
		id := link.Lane(i)
		if id == best || !suits(&plans[i]) && !plans[i].IsWorthEntering(track.Speed, road) || road < chosenChange*float32(max(id-entry, entry-id)) {
			continue
		}
		if l := m.lane(id); !l.obstructed && m.hasRoom(l, spacing) && (!fits || l.count < m.lanes[best].count) {
			best, fits = id, true
		}
	}
	return best, fits
}

// gapAfterMerging is what a forced change into traffic costs the lane's flow, where the link is too short to close up again.
func (m *Model) gapAfterMerging(hop vehicles.HopID, entry, target network.TrackID) float32 {
	const roadToCloseUp, shareOfTimeGap = 150, 0.75
	if entry == target || m.routes.Plan(hop, m.net.Tracks[entry].Index).Shift == 0 || m.lanes[target].count == 0 || m.net.Tracks[target].Length > roadToCloseUp {
		return 0
	}
	return shareOfTimeGap * m.usual.timeGap
}

// blockingTurn returns a place inside the junction whose queue reaches back across a lane's other turns, or none.
func (m *Model) blockingTurn(t *traveler, from network.TrackID) network.TrackID {
	if m.junctions[m.net.Tracks[t.onward].Junction].waitingInside == 0 || !m.net.Tracks[from].IsLane() {
		return none
	}
	for _, id := range m.net.Successors(from) {
		l, turn := &m.lanes[id], &m.net.Tracks[id]
		if id != t.onward && l.count > 0 && l.hold != notHeld && turn.Length-float32(l.count)*m.usual.spacing+m.usual.spacing-m.usual.length < turn.Shared {
			return id
		}
	}
	return none
}

// ringFill is the share of a roundabout that drivers fill. A denser ring would carry less than its entries bring.
const ringFill = 0.6

// ringHasRoom keeps a roundabout from filling, as drivers do.
func (m *Model) ringHasRoom(connector *network.Track) bool {
	if connector.Ring == none {
		return true
	}
	var used, storage float32
	for _, id := range m.net.Roundabouts[connector.Ring].Tracks {
		if track := &m.net.Tracks[id]; track.IsLane() {
			l := m.lane(id)
			if used += float32(l.count) * m.usual.spacing; track.Index == 0 {
				storage += l.storage
			}
		}
	}
	return used == 0 || used+m.usual.spacing <= min(ringFill*storage, storage-m.usual.spacing)
}
