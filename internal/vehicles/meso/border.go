package meso

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// isInbound reports whether a track is a lane of the microscopic part. Here it has no length: vehicles wait at its start to be taken.
func (m *Model) isInbound(track *network.Track) bool {
	return m.borders != nil && track.IsLane() && m.borders[track.Link].Inside
}

// lengthOf is the part of a lane that this model drives.
func (m *Model) lengthOf(lane *network.Track) float32 {
	switch {
	case m.borders == nil || !lane.IsLane():
		return lane.Length
	case m.isInbound(lane):
		return 0
	}
	return lane.Length - m.borders[lane.Link].Handover
}

// Offer describes a vehicle that has crossed to the microscopic part, as it would be at a time when that takes it.
func (m *Model) Offer(id vehicles.ID, at engine.Time) vehicles.Entry {
	t := &m.travelers[id]
	track := &m.net.Tracks[t.lane]
	return vehicles.Entry{
		Vehicle: id, Type: int32(t.kind), Route: t.hop, Pos: min(t.speed*seconds(at-m.now()), track.Length/2),
		Start: vehicles.Start{Speed: t.speed, SpeedFactor: t.factor, Lane: vehicles.GivenLane, Index: int8(track.Index), OrSlower: true},
	}
}

// Take puts a vehicle from the microscopic part on its link, whether or not there is room.
func (m *Model) Take(entry vehicles.Entry, now engine.Time) {
	m.queue.AdvanceTo(now)
	t, p := &m.travelers[entry.Vehicle], &m.profiles[entry.Type]
	link := &m.net.Links[m.routes.Hops[entry.Route].Link]
	own := link.Lane(int(entry.Start.Index))
	target, _ := m.bestLane(entry.Route, own, p.spacing, link.Length-entry.Pos)
	*t = traveler{entered: now, hop: entry.Route, from: entry.Pos, factor: entry.Start.SpeedFactor, kind: int16(entry.Type), onward: m.onwardFrom(entry.Route, target)}
	m.driveOn(entry.Vehicle, t, target, now, entry.Start.Speed, p.cruise(m.net.Tracks[target].Speed, t.factor))
}

// IsFull reports whether some lane of a link has no room for another vehicle.
func (m *Model) IsFull(id network.LinkID, now engine.Time) bool {
	m.queue.AdvanceTo(now)
	link := &m.net.Links[id]
	for i := range link.Width() {
		if !m.hasRoom(m.lane(link.Lane(i)), m.usual.spacing) {
			return true
		}
	}
	return false
}

// Cause is the link at the head of the queue that a link is part of, or else that link.
func (m *Model) Cause(id network.LinkID) network.LinkID { return m.lane(m.net.Links[id].Lane0).cause }

// SetCause names the head of the queue on a link of the microscopic part.
func (m *Model) SetCause(id, cause network.LinkID, now engine.Time) {
	link := &m.net.Links[id]
	for i := range link.Width() {
		l := m.lane(link.Lane(i))
		l.cause, l.spilled = cause, now
	}
}
