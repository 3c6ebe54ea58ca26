package meso

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// obstruct deals with a lane whose first vehicle will stand for long at the kerb, or where it ran out. A queue
// has no positions, so those who are already past it, or who have a lane in which to pass it, must be let by.
func (m *Model) obstruct(laneID network.TrackID, l *lane) {
	id := l.head
	first := &m.travelers[id]
	if second := first.behind; second != none && m.isPast(&m.travelers[second], first) {
		m.unlink(first, l)
		first.ahead = second
		for next := m.travelers[second].behind; next != none && m.isPast(&m.travelers[next], first); next = m.travelers[next].behind {
			first.ahead = next
		}
		m.link(id, first, l)
		l.lastQueued, l.queued = none, 0
		m.callHead(laneID, l)
		return
	}
	track := &m.net.Tracks[laneID]
	if !track.IsLane() || m.net.Links[track.Link].Lanes == 1 {
		return
	}
	l.obstructed = true
	m.placed = m.AppendOn(m.placed[:0], laneID, m.now())
	for _, at := range m.placed[1:] {
		t := &m.travelers[at.Vehicle]
		if beside := m.wayRound(t.hop, laneID); beside != laneID && m.hasRoom(m.lane(beside), m.profiles[t.kind].spacing) {
			m.overtake(t, at, beside)
		}
	}
}

// isPast reports whether a vehicle has driven beyond where another ends its route.
func (m *Model) isPast(t, other *traveler) bool {
	return t.entered < other.entered && m.unhindered(t, m.meanSpeed(t), m.now()) > m.endOn(other, other.lane) && m.routes.Hops[t.hop].Goal != vehicles.Halt
}

// wayRound is the lane in which a route passes the obstacle in another, or that one if there is none or the route ends at the kerb there.
func (m *Model) wayRound(id vehicles.HopID, lane network.TrackID) network.TrackID {
	hop, index := &m.routes.Hops[id], int32(m.net.Tracks[lane].Index)
	if m.routes.EndsAtKerb(hop.Goal) && hop.Next == none {
		return lane
	}
	for _, side := range [2]int32{1, -1} {
		if i := index + side; i >= 0 && i < m.net.Links[hop.Link].Lanes && m.routes.Plan(id, uint8(i)).Allowed && !m.lanes[lane+network.TrackID(side)].obstructed {
			return lane + network.TrackID(side)
		}
	}
	return lane
}

// overtake moves a vehicle that is not the first of its lane to another.
func (m *Model) overtake(t *traveler, at vehicles.Position, to network.TrackID) {
	l := &m.lanes[t.lane]
	m.restartIfQueued(at)
	m.census.onRoad--
	m.census.count(t, m.meanSpeed(t), -1)
	m.unlink(t, l)
	l.lastQueued, l.queued = none, 0
	m.freeRoom(l, t)
	t.onward = m.onwardFrom(t.hop, to)
	m.join(at.Vehicle, t, to, m.lane(to), true)
}
