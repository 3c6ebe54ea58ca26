package meso

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

func (m *Model) gradeOf(track *network.Track) float32 {
	if m.hasGrades && track.IsLane() {
		return m.net.Links[track.Link].Grade
	}
	return 0
}

// payForLane takes the energy for a vehicle's way along its lane, once it is known how long that took.
// The vehicle drove freely to the tail of a queue, and crept from there at the pace at which the queue was let through.
func (m *Model) payForLane(id vehicles.ID, t *traveler, pos, speed float32, at engine.Time) {
	gauge, runsOut := m.tanks.Of(int32(id))
	if !runsOut {
		return
	}
	p, track := &m.profiles[t.kind], &m.net.Tracks[t.lane]
	metres, grade, top := pos-t.from, m.gradeOf(track), p.cruise(track.Speed, t.factor)
	from, to := gauge.Speed*gauge.Speed, speed*speed
	var cost float32
	if at-t.free > engine.Second && metres > 0 {
		delay, pace := seconds(at-t.free), p.extra/max(seconds(at-m.lanes[t.lane].lastExit)-p.timeGap, 0.01)
		if crept := delay * pace * top / (top - pace); pace < top && crept < metres {
			cost, metres, to = gauge.Driving(crept, pace*pace, to, grade), metres-crept, pace*pace
		} else {
			top = metres * top / (metres + delay*top)
		}
	}
	if metres > 0 || from != to {
		gauge.Speed = speed
		gauge.Spend(float64(cost+gauge.Leg(p.pedals, max(metres, 0), from, top*top, to, grade)), m.now())
	}
}

func (m *Model) payForConnector(id vehicles.ID, connector *network.Track, exit *lane, speed float32) {
	if gauge, runsOut := m.tanks.Of(int32(id)); runsOut {
		// In a queue that creeps through the junction, nobody speeds up in it.
		if exit.lastQueued != none && speed > gauge.Speed {
			speed = gauge.Speed
		}
		gauge.Spend(float64(gauge.Driving(connector.Length, gauge.Speed*gauge.Speed, speed*speed, 0)), m.now())
		gauge.Speed = speed
	}
}

// checkReach ends a vehicle's route where its energy will, if that is before its next lane.
func (m *Model) checkReach(id vehicles.ID, t *traveler, trackID network.TrackID) {
	gauge, runsOut := m.tanks.Of(int32(id))
	track := &m.net.Tracks[trackID]
	// Nothing takes ten times its usual consumption, over more than a kilometre.
	if m.isLow[id] = runsOut && !gauge.SpendAbove(10*gauge.Consumption*float64(track.Length+1000), 0, m.now()); !m.isLow[id] {
		return
	}
	p, end := &m.profiles[t.kind], m.endOn(t, trackID)
	metres, top := end-t.from, p.cruise(track.Speed, t.factor)
	if t.onward != none {
		metres += m.net.Tracks[t.onward].Length
	}
	from := gauge.Speed * gauge.Speed
	cost := gauge.Leg(p.pedals, metres, from, top*top, min(from, top*top), m.gradeOf(track)) + float32(gauge.Cabin())*metres/top
	if level := float32(gauge.Level(m.now())); metres > 0 && level < cost {
		m.haltAt(t, min(t.from+metres*level/cost, end))
	}
}

// canPayToCross stops a lane's first vehicle at its line if the queue, or another connector than it expected, has left it short.
func (m *Model) canPayToCross(id vehicles.ID, t *traveler, connectorID network.TrackID) bool {
	gauge, _ := m.tanks.Of(int32(id))
	connector, end := &m.net.Tracks[connectorID], m.net.Tracks[t.lane].Length
	metres := end - t.from + connector.Length
	if m.isInbound(&m.net.Tracks[connector.Exit]) {
		metres += connector.Speed * seconds(m.habits.Step) // until the microscopic part takes it
	}
	if gauge.SpendAbove(float64(metres*gauge.Steady(0)), 0, m.now()) || m.gradeOf(&m.net.Tracks[t.lane]) < 0 {
		return true
	}
	m.retime(id, t, end, 0, func() { m.haltAt(t, end) })
	return false
}

func (m *Model) haltAt(t *traveler, pos float32) {
	const anyVehicle = ^network.ClassSet(0)
	t.hop, t.onward = m.routes.AddHalt([]network.State{m.routes.Hops[t.hop].State}, pos, none, anyVehicle), none
}

// Stall implements vehicles.Traffic.
func (m *Model) Stall(id vehicles.ID, now engine.Time) bool {
	m.queue.AdvanceTo(now)
	t := &m.travelers[id]
	if m.isInbound(&m.net.Tracks[t.lane]) {
		return false
	}
	at, _ := m.Where(id, now)
	m.retime(id, t, at.Pos, 0, func() { m.haltAt(t, at.Pos) })
	// Real traffic weaves between vehicles that stand far apart in different lanes. Here nobody changes lane twice, so all stand in one.
	if track := &m.net.Tracks[t.lane]; track.IsLane() && track.Index > 0 {
		m.changeLane(id, t, m.net.Links[track.Link].Lane0)
	}
	return true
}
