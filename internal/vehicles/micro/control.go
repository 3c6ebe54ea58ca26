package micro

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// SetClosed implements vehicles.Traffic.
func (m *Model) SetClosed(link network.LinkID, closed bool, _ engine.Time) {
	if closed && !m.links[link].closed {
		m.closedLinks++
	} else if !closed && m.links[link].closed {
		m.closedLinks--
	}
	m.links[link].closed = closed
}

// SetShut implements vehicles.Traffic.
func (m *Model) SetShut(goal int32, shut bool, _ engine.Time) { m.shut[goal] = shut }

// Where implements vehicles.Traffic.
func (m *Model) Where(vehicle vehicles.ID, _ engine.Time) (vehicles.Position, bool) {
	if m.carOf[vehicle] == none {
		return vehicles.Position{}, false
	}
	return m.cars[m.carOf[vehicle]].position(), true
}

func (c *car) position() vehicles.Position {
	return vehicles.Position{Vehicle: c.vehicle, Route: c.hop, Track: c.track, Pos: c.pos, Speed: c.speed}
}

// AppendPositions implements vehicles.Traffic.
func (m *Model) AppendPositions(positions []vehicles.Position, _ engine.Time) []vehicles.Position {
	for i := range m.cars {
		if c := &m.cars[i]; c.ahead != offTrack {
			positions = append(positions, c.position())
		}
	}
	return positions
}

// AppendOn implements vehicles.Traffic.
func (m *Model) AppendOn(positions []vehicles.Position, track network.TrackID, _ engine.Time) []vehicles.Position {
	for id := m.tracks[track].front; id != none; id = m.cars[id].behind {
		positions = append(positions, m.cars[id].position())
	}
	return positions
}

// SetSpeedFactor implements vehicles.Traffic.
func (m *Model) SetSpeedFactor(vehicle vehicles.ID, factor float32, _ engine.Time) {
	if m.waiters[vehicle].Start.SpeedFactor = factor; m.carOf[vehicle] != none {
		m.cars[m.carOf[vehicle]].speedFactor = factor
	}
}

// Stint implements vehicles.Traffic.
func (m *Model) Stint(vehicle vehicles.ID, _ engine.Time) vehicles.Stint {
	c, log := &m.cars[m.carOf[vehicle]], &m.logbooks[m.carOf[vehicle]]
	return vehicles.Stint{
		Distance: max(c.odometer-log.enteredWith, 0), // one that starts within its own length of its end is set back
		Waiting:  engine.Time(log.waited+m.stood(c)) * m.clock.length,
		Standing: engine.Time(m.stood(c)) * m.clock.length,
	}
}

// Remove implements vehicles.Traffic.
func (m *Model) Remove(vehicle vehicles.ID, _ engine.Time) {
	// Past any line or lane end at which the slot's car could be remembered.
	const jump = 10_000
	id := m.carOf[vehicle]
	if id == none {
		m.withdraw(vehicle)
		return
	}
	c := &m.cars[id]
	if c.ahead != offTrack {
		m.unlink(c)
	}
	c.ahead, c.odometer = offTrack, c.odometer+jump
	m.carOf[vehicle], m.freeCars = none, append(m.freeCars, id)
	m.onRoad--
}

// Reroute implements vehicles.Traffic.
func (m *Model) Reroute(vehicle vehicles.ID, route vehicles.HopID, _ engine.Time) {
	c := &m.cars[m.carOf[vehicle]]
	c.hop, m.tracks[c.track].asleep, m.tracks[c.track].wakeAt = route, none, 0
	m.readPlan(c)
}

// CanReroute implements vehicles.Traffic.
func (m *Model) CanReroute(vehicle vehicles.ID) bool {
	c := &m.cars[m.carOf[vehicle]]
	track := &m.net.Tracks[c.track]
	return track.IsLane() && c.ahead != offTrack && m.profiles[c.profile].canStop(c.speed, track.Length-c.pos-lineMargin/2)
}

// Resume implements vehicles.Traffic.
func (m *Model) Resume(vehicle vehicles.ID, route vehicles.HopID, now engine.Time) {
	m.Reroute(vehicle, route, now)
	m.lastMotion = m.clock.now
}

// CanTurn implements vehicles.Traffic.
func (m *Model) CanTurn(vehicle vehicles.ID, onto network.LinkID) bool {
	c := &m.cars[m.carOf[vehicle]]
	for _, id := range m.net.Successors(c.track) {
		connector := &m.net.Tracks[id]
		if connector.Link != onto || m.tracks[id].count > 0 && m.cars[m.tracks[id].back].speed == 0 {
			continue
		}
		back := m.tracks[connector.Exit].back
		if back == none || m.cars[back].rear() >= m.footprint(c) || m.cars[back].speed > stopping {
			return true
		}
	}
	return false
}

// IsHalfEmpty implements vehicles.Traffic.
func (m *Model) IsHalfEmpty(link network.LinkID) bool {
	lane := m.net.Links[link].Lane0
	var load float32
	for id := m.tracks[lane].front; id != none; id = m.cars[id].behind {
		load += m.footprint(&m.cars[id])
	}
	return load < m.net.Tracks[lane].Length/2
}
