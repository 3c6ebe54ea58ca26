package meso

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// legOn is some metres of a track, from the speed that a vehicle has paid for to another.
func (m *Model) legOn(t *traveler, gauge energy.Gauge, track *network.Track, metres, to float32) energy.Leg {
	p := &m.profiles[t.kind]
	leg := energy.Leg{
		Stretch: energy.Stretch{Metres: float64(metres), From: gauge.Speed(), To: float64(to)},
		Top:     float64(p.cruise(track.Speed, t.factor)), Accel: float64(p.accel), Decel: float64(p.decel),
	}
	if track.IsLane() {
		leg.Grade = float64(m.net.Links[track.Link].Grade)
	}
	return leg
}

// payForLane takes the energy for a vehicle's way along its lane, once it is known how long that took.
// The vehicle drove freely to the tail of a queue, and crept from there at the pace at which the queue was let through.
func (m *Model) payForLane(id vehicles.ID, t *traveler, pos, speed float32, at engine.Time) {
	gauge, runsOut := m.tanks.Of(int32(id))
	if !runsOut {
		return
	}
	l, p := &m.lanes[t.lane], &m.profiles[t.kind]
	leg := m.legOn(t, gauge, &m.net.Tracks[t.lane], max(pos-t.from, 0), speed)
	var cost float64
	if delay := seconds(at - t.free); delay > 1 && gauge.IsPhysical() {
		creep := leg
		pace := float64(p.extra / max(seconds(at-l.lastExit)-p.timeGap, 0.01))
		creep.From = max(min(pace, leg.Metres/(leg.Metres/leg.Top+float64(delay))), 0.01)
		creep.Top, creep.Metres = creep.From, min(float64(delay)/(1/creep.From-1/leg.Top), leg.Metres)
		if leg.Metres, leg.To = leg.Metres-creep.Metres, creep.From; leg.Metres == 0 {
			creep.From, leg.To = leg.From, leg.From
		}
		cost = gauge.DrivingLeg(creep)
	}
	gauge.Spend(cost+gauge.DrivingLeg(leg), m.now())
	gauge.SetSpeed(float64(speed))
}

func (m *Model) payForConnector(id vehicles.ID, t *traveler, connector *network.Track, speed float32) {
	if gauge, runsOut := m.tanks.Of(int32(id)); runsOut {
		// In a queue that creeps through the junction, nobody speeds up in it.
		if m.lanes[connector.Exit].lastQueued != none {
			speed = min(speed, float32(gauge.Speed()))
		}
		gauge.Spend(gauge.Driving(energy.Stretch{Metres: float64(connector.Length), From: gauge.Speed(), To: float64(speed)}), m.now())
		gauge.SetSpeed(float64(speed))
	}
}

// checkReach ends a vehicle's route where its energy will, if that is before its next lane.
func (m *Model) checkReach(id vehicles.ID, t *traveler, trackID network.TrackID) {
	gauge, runsOut := m.tanks.Of(int32(id))
	if !runsOut {
		return
	}
	end, track := m.endOn(t, trackID), &m.net.Tracks[trackID]
	// Nothing takes ten times its usual consumption, over more than a kilometre.
	if gauge.Level(m.now()) > 10*gauge.Consumption*float64(end-t.from+1000) {
		return
	}
	metres := end - t.from
	if t.onward != none {
		metres += m.net.Tracks[t.onward].Length
	}
	leg := m.legOn(t, gauge, track, metres, 0)
	leg.To = min(leg.From, leg.Top)
	level, cost := gauge.Level(m.now()), gauge.DrivingLeg(leg)+gauge.Cabin()*leg.Metres/leg.Top
	if metres > 0 && level < cost {
		m.haltAt(t, min(t.from+metres*float32(level/cost), end))
	}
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
	if at, _ := m.Where(id, now); !m.hasStalled(t) || at.Pos < m.endOn(t, t.lane) {
		m.retime(id, t, at.Pos, 0, func() { m.haltAt(t, at.Pos) })
	}
	return true
}
