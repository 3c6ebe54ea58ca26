package meso

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// serve lets a lane's first vehicle go on if it can, and otherwise arranges for it to be asked again.
func (m *Model) serve(laneID network.TrackID, l *lane) {
	id, now := l.head, m.now()
	t := &m.travelers[id]
	if t.onward == none {
		m.serveLast(laneID, l, t)
		return
	}
	connector := &m.net.Tracks[t.onward]
	was := l.hold
	m.release(l)
	if (m.links[connector.Link].closed || connector.Allow == 0) && m.net.Tracks[laneID].IsLane() {
		l.hold = forOrders
		m.notify(id, vehicles.Barred)
		return
	}
	yields := connector.Rule != network.Proceed
	if connector.Signal != none {
		light := m.lightFor(laneID, l, connector, was == notHeld)
		if light < network.GreenYield {
			l.hold = forLight
			return
		}
		yields = yields && light == network.GreenYield
	} else if before := &m.net.Tracks[connector.From]; before.Signal != none && m.light(before) == network.Green {
		yields = false
	}
	switch was {
	case forLight:
		l.greenAt = now
	case forRoom:
		l.spilled = now
	}
	connectorID, target, fits := m.chooseLane(t, laneID)
	if !fits && (connectorID == none || !m.closesKnot(laneID, target)) {
		m.waitForRoom(laneID, l, target)
		return
	}
	start := now
	if connector.Foes != 0 {
		start = m.junctionClearAt(t.onward, connector)
	}
	if yields && connector.Rule != network.AllWayStop {
		if retry := m.nextGap(t, l, connector, start); retry > now {
			l.hold = forGap
			m.wake(laneID, l, retry)
			return
		}
	}
	if m.tanks == nil || !m.isLow[id] || m.canPayToCross(id, t, connectorID) {
		m.cross(id, t, l, connectorID, target, start)
	}
}

func (m *Model) serveLast(laneID network.TrackID, l *lane, t *traveler) {
	switch goal := m.routes.Hops[t.hop].Goal; {
	case m.isInbound(&m.net.Tracks[laneID]):
		l.hold = forOrders
		m.notify(l.head, vehicles.Crossed)
	case m.stopsOnItsLane(t):
		l.hold = forOrders
		m.watchKerb(laneID, m.now())
	case goal == vehicles.Halt:
		l.hold = forOrders
		m.notify(l.head, vehicles.Halted)
	case m.shut[goal]:
		l.hold, m.gated = forGoal, append(m.gated, laneID)
	default:
		id := l.head
		m.notify(id, vehicles.Reached)
		m.leave(id, m.now(), m.speedAtLine(t, l, m.now()))
		t.place = atEnd
	}
}

// speedAtLine is the speed of a lane's first vehicle if it leaves at a time.
func (m *Model) speedAtLine(t *traveler, l *lane, at engine.Time) float32 {
	if at <= l.ready {
		return l.readySpeed
	}
	// A queue that is let through at a steady rate rolls at the speed which belongs to that rate.
	p := &m.profiles[t.kind]
	steady := p.extra / max(seconds(at-l.lastExit)-p.timeGap, 0.01)
	return min(l.readySpeed, max(steady, p.slowedBy(l.readySpeed, seconds(at-l.ready))))
}

// cross takes a lane's first vehicle over a connector, no sooner than a time, and into its next queue.
func (m *Model) cross(id vehicles.ID, t *traveler, l *lane, connectorID, target network.TrackID, start engine.Time) {
	p, connector := &m.profiles[t.kind], &m.net.Tracks[connectorID]
	top := p.cruise(connector.Speed, t.factor)
	speed := m.speedAtLine(t, l, start)
	if target == connectorID {
		m.leave(id, start, speed)
		m.junctions[connector.Junction].waitingInside++
		t.entered, t.from, t.onward, t.extraGap = start, 0, connector.To, 0
		m.driveOn(id, t, target, start, speed, top)
		return
	}
	across, exitSpeed := p.drive(connector.Length, speed, top, top)
	// Where another road's vehicle took the lane last, this one falls in behind it.
	exit := m.lane(connector.Exit)
	if m.links[connector.Link].stated {
		start = m.meter(connector.Link, start)
	} else if wait := exit.nextEntry - start - duration(across); wait > 0 && exit.lastFeeder != connectorID {
		start += wait
	}
	exit.nextEntry, exit.lastFeeder = start+duration(across+p.headway(exitSpeed, exitSpeed)), connectorID
	if connector.Foes != 0 {
		m.occupy(connectorID, connector, start+duration(across+p.length/max(exitSpeed, 1)))
	}
	speed = m.speedAtLine(t, l, start)
	m.leave(id, start, speed)
	if t.distance += connector.Length; m.tanks != nil {
		m.payForConnector(id, connector, exit, exitSpeed)
	}
	t.entered, t.from, t.hop = start+duration(across), 0, m.routes.Hops[t.hop].Next
	t.onward = m.onwardFrom(t.hop, target)
	t.extraGap = m.gapAfterMerging(t.hop, connector.Exit, target)
	m.driveOn(id, t, target, t.entered, exitSpeed, p.cruise(m.net.Tracks[target].Speed, t.factor))
}

// meter returns when a vehicle may enter a link of stated capacity, at a time or later, and books that turn.
func (m *Model) meter(id network.LinkID, at engine.Time) engine.Time {
	link := &m.links[id]
	at = max(at, link.nextEntry)
	link.nextEntry = at + duration(1/m.net.Links[id].Capacity)
	return at
}

// driveOn sends a vehicle from its start on a track toward the line at the end of it.
func (m *Model) driveOn(id vehicles.ID, t *traveler, target network.TrackID, start engine.Time, speed, top float32) {
	if m.isInbound(&m.net.Tracks[target]) {
		t.onward = none
	}
	if m.tanks != nil {
		m.checkReach(id, t, target)
	}
	end := m.endOn(t, target)
	t.limit = m.limitAtLine(t)
	travel, arrival := m.profiles[t.kind].drive(end-t.from, speed, top, t.limit)
	t.free, t.speed = start+duration(travel), arrival
	const margin = 30 // metres
	track := &m.net.Tracks[target]
	if m.net.IsBorrowed(track) {
		m.links[track.Link].borrowers++
	}
	startsLate, endsEarly := t.from > track.Length-m.lengthOf(track)+margin && t.onward != none, end > 0 && end < track.Length-margin
	m.join(id, t, target, m.lane(target), startsLate || endsEarly)
}

// endOn is where on a track a vehicle's next line is.
func (m *Model) endOn(t *traveler, track network.TrackID) float32 {
	if t.onward == none && m.isInbound(&m.net.Tracks[track]) {
		return 0
	} else if t.onward == none {
		return max(m.routes.Hops[t.hop].End, t.from)
	}
	return m.net.Tracks[track].Length
}

// onwardFrom is the connector by which a route leaves a lane, or else the nearest lane that has one.
func (m *Model) onwardFrom(hop vehicles.HopID, lane network.TrackID) network.TrackID {
	index := m.net.Tracks[lane].Index
	plan := m.routes.Plan(hop, index)
	if plan.Connector != none || m.routes.Hops[hop].Next == none {
		return plan.Connector
	}
	if shifted := m.routes.Plan(hop, uint8(int8(index)+plan.Shift)); shifted.Connector != none {
		return shifted.Connector
	}
	for i := range m.net.Links[m.routes.Hops[hop].Link].Width() {
		if plan = m.routes.Plan(hop, uint8(i)); plan.Connector != none {
			return plan.Connector
		}
	}
	return m.lostTurn(hop)
}

// limitAtLine is the speed to which a vehicle must slow for its next line, even with nobody about.
func (m *Model) limitAtLine(t *traveler) float32 {
	p := &m.profiles[t.kind]
	if t.onward == none {
		if m.routes.Hops[t.hop].Goal == vehicles.Halt {
			return 0
		}
		return p.maxSpeed
	}
	connector := &m.net.Tracks[t.onward]
	limit := p.cruise(connector.Speed, t.factor)
	switch {
	case connector.Rule == network.Proceed || connector.Signal != none:
		return limit
	case connector.Rule == network.GiveWay:
		if before := &m.net.Tracks[connector.From]; before.Signal != none && m.light(before) == network.Green {
			return limit
		}
		// The driver must be able to stop until they can see.
		const onAverage = 0.81 // of the speed from which it could just stop
		return min(limit, onAverage*vehicles.Sqrt(2*p.decel*connector.Sight))
	}
	return 0
}
