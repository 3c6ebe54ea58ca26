package meso

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// A vehicle that stops part way along a lane, for a station or because it is empty, does not fit a queue with one line:
// it gets to its place before its turn comes, and others can be past it or go round it. Lanes with one are watched by position.

func (m *Model) stopsOnItsLane(t *traveler) bool {
	return m.tanks != nil && t.onward == none && m.routes.EndsAtKerb(m.routes.Hops[t.hop].Goal) && !m.isInbound(&m.net.Tracks[t.lane])
}

func (m *Model) watchKerb(id network.TrackID, at engine.Time) {
	at = max(at, m.now())
	if l := &m.lanes[id]; l.kerbDue == 0 || at+1 < l.kerbDue {
		l.watched, l.kerbDue = true, at+1
		m.queue.Schedule(at, kerbDue, int32(id))
	}
}

// lookAlongKerb reports the vehicles that have got to where they stop, and lets others pass those that must stand there.
func (m *Model) lookAlongKerb(laneID network.TrackID) {
	const whileQueued = 5 * engine.Second
	l, now := &m.lanes[laneID], m.now()
	if m.notices, m.stoodLong = append(m.notices, m.stoodLong...), m.stoodLong[:0]; l.obstructed {
		l.obstructedUntil = now + 1
	}
	l.kerbDue, l.watched, l.obstructed = 0, false, false
	m.placed = m.AppendOn(m.placed[:0], laneID, now)
	for _, at := range m.placed {
		t := &m.travelers[at.Vehicle]
		if !m.stopsOnItsLane(t) {
			if l.obstructed {
				m.overtake(t, at)
			}
			continue
		}
		l.watched = true
		switch goal := m.routes.Hops[t.hop].Goal; {
		case goal != vehicles.Halt && m.shut[goal]:
			if l.obstructed = l.obstructed || t.free <= now; !l.obstructed {
				m.watchKerb(laneID, t.free)
			} else if !slices.Contains(m.gated, laneID) {
				m.gated = append(m.gated, laneID)
			}
		case t.free > now:
			m.watchKerb(laneID, t.free)
		case at.Pos < m.endOn(t, laneID):
			// One that pulls out just ahead of it does not end the wait.
			l.obstructed = m.isObstructed(l)
			m.watchKerb(laneID, now+whileQueued)
		case goal == vehicles.Halt:
			l.obstructed = true
			m.notify(at.Vehicle, vehicles.Halted)
		default:
			m.notify(at.Vehicle, vehicles.Reached)
			return // its leaving brings another look
		}
	}
}

// isObstructed is true, too, at the instant at which that ends. Its vehicles have then stood for all the time that they have lost.
func (m *Model) isObstructed(l *lane) bool { return l.obstructed || l.obstructedUntil == m.now()+1 }

// wayRound is the lane in which a route passes the obstacle in another, or that one if there is none or the route ends at the kerb there.
func (m *Model) wayRound(id vehicles.HopID, lane network.TrackID) network.TrackID {
	hop, index := &m.routes.Hops[id], int32(m.net.Tracks[lane].Index)
	if m.routes.EndsAtKerb(hop.Goal) && hop.Next == none || !m.net.Tracks[lane].IsLane() {
		return lane
	}
	for _, side := range [2]int32{1, -1} {
		if i := index + side; i >= 0 && int(i) < m.net.Links[hop.Link].Width() && m.routes.Plan(id, uint8(i)).Allowed && !m.lanes[lane+network.TrackID(side)].obstructed {
			return lane + network.TrackID(side)
		}
	}
	return lane
}

// overtake moves a vehicle that is behind an obstacle to the next lane, if there is one with room.
func (m *Model) overtake(t *traveler, at vehicles.Position) {
	if to := m.wayRound(t.hop, t.lane); to != t.lane && m.hasRoom(m.lane(to), m.profiles[t.kind].spacing) {
		m.restartIfQueued(at)
		m.changeLane(at.Vehicle, t, to)
	}
}

func (m *Model) changeLane(id vehicles.ID, t *traveler, to network.TrackID) {
	from, l := t.lane, &m.lanes[t.lane]
	m.census.onRoad--
	m.census.count(t, m.meanSpeed(t), -1)
	m.unlink(t, l)
	l.lastQueued, l.queued = none, 0
	if m.freeRoom(l, t); t.ahead == none {
		m.callHead(from, l)
	}
	t.onward = m.onwardFrom(t.hop, to)
	m.join(id, t, to, m.lane(to), true)
}

// stopperBehind returns the first vehicle of a lane that stops short of a position, if the road beyond that has room for another, or none.
func (m *Model) stopperBehind(l *lane, pos float32) vehicles.ID {
	if !l.watched {
		return none
	}
	var ahead float32
	for id := l.head; id != none; id = m.travelers[id].behind {
		t := &m.travelers[id]
		if ahead > m.net.Tracks[t.lane].Length-pos {
			break
		} else if m.stopsOnItsLane(t) && m.endOn(t, t.lane) <= pos+1 {
			return id
		}
		ahead += m.profiles[t.kind].spacing
	}
	return none
}

// startsPastStopper reports whether a vehicle beside a lane need not wait for the queue behind one that stops on it.
func (m *Model) startsPastStopper(t *traveler, lane network.TrackID) bool {
	hop := &m.routes.Hops[t.hop]
	return m.stopperBehind(&m.lanes[lane], t.from) != none && (hop.Next != none || !m.routes.EndsAtKerb(hop.Goal))
}
