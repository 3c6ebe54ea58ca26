package meso

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// SetClosed implements vehicles.Traffic.
func (m *Model) SetClosed(link network.LinkID, closed bool, now engine.Time) {
	m.queue.AdvanceTo(now)
	// Those who wait for room in it must hear of it.
	if m.links[link].closed = closed; closed && m.links[link].isWanted() {
		m.expectRoom(link, now)
	}
}

// SetShut implements vehicles.Traffic.
func (m *Model) SetShut(goal int32, shut bool, now engine.Time) {
	m.queue.AdvanceTo(now)
	if m.shut[goal] = shut; shut {
		return
	}
	// One lane at a time, the longest wait first, or the same lane would always win.
	opened := 0
	m.gated = slices.DeleteFunc(m.gated, func(id network.TrackID) bool {
		l := &m.lanes[id]
		if l.watched {
			m.watchKerb(id, now)
		}
		if l.hold == forGoal && m.routes.Hops[m.travelers[l.head].hop].Goal == goal {
			l.hold = notHeld
			m.wake(id, l, now+engine.Time(opened))
			opened++
		}
		return l.hold != forGoal
	})
}

// Remove implements vehicles.Traffic.
func (m *Model) Remove(id vehicles.ID, now engine.Time) {
	m.queue.AdvanceTo(now)
	t := &m.travelers[id]
	switch {
	case t.place == inDriveway:
		m.withdraw(id)
	case t.place == onLane && t.ahead == none && t.free <= now && !m.stopsOnItsLane(t):
		m.lanes[t.lane].ready = now // its standstill is in its stint
		m.leave(id, now, 0)
	case t.place == onLane:
		m.leavePartWay(id, t)
	}
	t.place = offRoad
}

// hasStalled tells a vehicle that has run out from one at an itinerary's halt: no run has both.
func (m *Model) hasStalled(t *traveler) bool {
	return m.tanks != nil && m.routes.Hops[t.hop].Goal == vehicles.Halt
}

// Reroute implements vehicles.Traffic.
func (m *Model) Reroute(id vehicles.ID, route vehicles.HopID, now engine.Time) {
	m.queue.AdvanceTo(now)
	t := &m.travelers[id]
	reroute := func() { t.hop, t.onward = route, m.onwardFrom(route, t.lane) }
	if t.onward == none || m.routes.Hops[route].Next == none {
		at, _ := m.Where(id, now)
		m.retime(id, t, at.Pos, at.Speed, reroute)
		return
	}
	m.census.count(t, m.meanSpeed(t), -1)
	reroute()
	m.census.count(t, m.meanSpeed(t), 1)
	if l := &m.lanes[t.lane]; l.head == id {
		m.release(l)
		m.wake(t.lane, l, max(now, l.ready))
	}
}

// CanReroute implements vehicles.Traffic.
func (m *Model) CanReroute(id vehicles.ID) bool {
	t := &m.travelers[id]
	track := &m.net.Tracks[t.lane]
	return t.place == onLane && track.IsLane() && !m.isInbound(track) && !m.hasStalled(t)
}

// Resume implements vehicles.Traffic.
func (m *Model) Resume(id vehicles.ID, route vehicles.HopID, now engine.Time) {
	m.Reroute(id, route, now)
}

// SetSpeedFactor implements vehicles.Traffic.
func (m *Model) SetSpeedFactor(id vehicles.ID, factor float32, now engine.Time) {
	m.queue.AdvanceTo(now)
	t := &m.travelers[id]
	if t.factor = factor; t.free <= now {
		return
	}
	at := vehicles.Position{Speed: m.meanSpeed(t)}
	// Behind one that stops along the lane, it may be far short of where it would be.
	if at.Pos = m.unhindered(t, at.Speed, now); m.lanes[t.lane].watched {
		at, _ = m.Where(id, now)
	}
	if m.restart(id, at.Pos, at.Speed, nil); t.ahead == none {
		m.callHead(t.lane, &m.lanes[t.lane])
	}
}

// CanTurn implements vehicles.Traffic.
func (m *Model) CanTurn(id vehicles.ID, onto network.LinkID) bool {
	t := &m.travelers[id]
	l := &m.lanes[t.lane]
	if l.hold == forRoom && m.net.Tracks[t.onward].Link == onto {
		return false
	}
	return slices.ContainsFunc(m.net.Successors(t.lane), func(id network.TrackID) bool {
		connector := &m.net.Tracks[id]
		return connector.Link == onto && m.hasRoom(m.lane(connector.Exit), m.profiles[t.kind].spacing)
	})
}

// IsHalfEmpty implements vehicles.Traffic.
func (m *Model) IsHalfEmpty(link network.LinkID) bool {
	l := m.lane(m.net.Links[link].Lane0)
	return float32(l.count)*m.usual.spacing < l.storage/2
}

// StuckOn implements vehicles.Traffic.
func (m *Model) StuckOn(track network.TrackID, stood, now engine.Time) network.TrackID {
	if l := &m.lanes[track]; l.hold == forRoom && now-l.ready >= stood {
		return l.blockedOn
	}
	return none
}

// AppendBlocked implements vehicles.Traffic.
func (m *Model) AppendBlocked(blocked []vehicles.ID, track network.TrackID) []vehicles.ID {
	for id := m.lane(track).head; id != none; id = m.travelers[id].behind {
		blocked = append(blocked, id)
	}
	for id := m.links[m.lane(track).owner].firstHome - 1; id != none; id = m.travelers[id].behind {
		blocked = append(blocked, id)
	}
	return blocked
}
