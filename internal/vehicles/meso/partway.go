package meso

import "github.com/evacsim/evacsim/internal/vehicles"

// leavePartWay takes a vehicle out from wherever it is on its lane. Those who queued behind it
// start again from where they are: a queue has no length here, so they would otherwise jump the gap.
func (m *Model) leavePartWay(id vehicles.ID, t *traveler) {
	now, l := m.now(), &m.lanes[t.lane]
	m.placed = m.AppendOn(m.placed[:0], t.lane, now)
	behind := m.placed
	for behind[0].Vehicle != id {
		behind = behind[1:]
	}
	for _, at := range behind[1:] {
		m.restartIfQueued(at)
	}
	l.lastQueued, l.queued = none, 0
	m.payForLane(id, t, behind[0].Pos, behind[0].Speed, now)
	m.record(id, t, l, now, behind[0].Pos)
	m.unlink(t, l)
	m.freeRoom(l, t)
	if m.lastMotion = max(m.lastMotion, now); t.ahead == none {
		m.callHead(t.lane, l)
	}
}

// freeRoom gives back a vehicle's room at once.
func (m *Model) freeRoom(l *lane, t *traveler) {
	if l.used -= m.profiles[t.kind].spacing; m.links[l.owner].isWanted() {
		m.expectRoom(l.owner, m.now())
	}
}

func (m *Model) restartIfQueued(at vehicles.Position) {
	if t := &m.travelers[at.Vehicle]; t.free <= m.now() || at.Pos < m.unhindered(t, m.meanSpeed(t), m.now()) {
		m.bookWait(at.Vehicle, at.Pos)
		m.restart(at.Vehicle, at.Pos, at.Speed, nil)
	}
}

// bookWait must come before a vehicle at a position is timed anew.
func (m *Model) bookWait(id vehicles.ID, pos float32) {
	t, now := &m.travelers[id], m.now()
	waited, standing := m.waitOnLane(t, pos, now)
	t.waited += seconds(waited)
	if l := &m.lanes[t.lane]; m.isObstructed(l) {
		m.links[l.cause].totals.CausedDelay += waited.Seconds()
		if standing >= m.longStop {
			m.stoodLong = append(m.stoodLong, vehicles.Notice{Vehicle: id, Kind: vehicles.MovedOn, Since: now - standing, Until: now})
		}
	} else if m.routes.Hops[t.hop].Goal != vehicles.Halt {
		m.links[l.cause].totals.CausedDelay += max(now-t.free, 0).Seconds()
	}
}

// retime makes a change that moves a vehicle's next line.
func (m *Model) retime(id vehicles.ID, t *traveler, pos, speed float32, change func()) {
	m.bookWait(id, pos)
	if m.restart(id, pos, speed, change); t.ahead == none {
		m.callHead(t.lane, &m.lanes[t.lane])
	}
	if m.stopsOnItsLane(t) || m.lanes[t.lane].watched {
		m.watchKerb(t.lane, m.now())
	}
}

// restart books what a vehicle has done on its lane, makes any change to its route, and times the rest from a position and a speed.
func (m *Model) restart(id vehicles.ID, pos, speed float32, change func()) {
	t := &m.travelers[id]
	p, l, track, at := &m.profiles[t.kind], &m.lanes[t.lane], &m.net.Tracks[t.lane], max(m.now(), t.entered)
	m.census.count(t, m.meanSpeed(t), -1)
	m.payForLane(id, t, pos, speed, at)
	if totals := &m.links[l.owner].totals; track.IsLane() {
		totals.Seconds += (at - t.entered).Seconds()
		totals.Metres += float64(pos - t.from)
	}
	t.distance += pos - t.from
	if t.from, t.entered, t.stoodBefore = pos, at, l.stood; change != nil {
		if change(); m.tanks != nil {
			m.checkReach(id, t, t.lane)
		}
	}
	t.limit = m.limitAtLine(t)
	top := p.cruise(track.Speed, t.factor)
	travel, arrival := p.drive(m.endOn(t, t.lane)-pos, min(speed, top), top, t.limit)
	t.free, t.speed = at+duration(travel), arrival
	m.census.count(t, m.meanSpeed(t), 1)
	m.lastMotion = max(m.lastMotion, t.free)
}
