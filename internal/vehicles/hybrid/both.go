package hybrid

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Busy implements vehicles.Traffic.
func (m *Model) Busy() bool { return m.fine.Busy() || m.coarse.Busy() }

// LastMotion implements vehicles.Traffic.
func (m *Model) LastMotion() engine.Time { return max(m.fine.LastMotion(), m.coarse.LastMotion()) }

// Close implements vehicles.Traffic.
func (m *Model) Close() { m.fine.Close() }

// Updates implements vehicles.Traffic.
func (m *Model) Updates() int64 { return m.fine.Updates() + m.coarse.Updates() }

// Enter implements vehicles.Traffic.
func (m *Model) Enter(entry vehicles.Entry, now engine.Time) {
	m.trips[entry.Vehicle] = trip{isFine: m.borders[m.routes.Hops[entry.Route].Link].Inside}
	m.partOf(entry.Vehicle).Enter(entry, now)
}

// Remove implements vehicles.Traffic.
func (m *Model) Remove(id vehicles.ID, now engine.Time) {
	if m.partOf(id).Remove(id, now); m.trips[id].crossing {
		m.fine.Remove(id, now)
	}
}

// SetSpeedFactor implements vehicles.Traffic.
func (m *Model) SetSpeedFactor(id vehicles.ID, factor float32, now engine.Time) {
	if m.partOf(id).SetSpeedFactor(id, factor, now); m.trips[id].crossing {
		m.fine.SetSpeedFactor(id, factor, now)
	}
}

// Reroute implements vehicles.Traffic.
func (m *Model) Reroute(id vehicles.ID, route vehicles.HopID, now engine.Time) {
	m.partOf(id).Reroute(id, route, now)
}

// CanReroute implements vehicles.Traffic.
func (m *Model) CanReroute(id vehicles.ID) bool { return m.partOf(id).CanReroute(id) }

// Stall implements vehicles.Traffic.
func (m *Model) Stall(id vehicles.ID, now engine.Time) bool { return m.partOf(id).Stall(id, now) }

// Resume implements vehicles.Traffic.
func (m *Model) Resume(id vehicles.ID, route vehicles.HopID, now engine.Time) {
	m.partOf(id).Resume(id, route, now)
}

// SetClosed implements vehicles.Traffic.
func (m *Model) SetClosed(link network.LinkID, closed bool, now engine.Time) {
	m.fine.SetClosed(link, closed, now)
	m.coarse.SetClosed(link, closed, now)
}

// SetShut implements vehicles.Traffic.
func (m *Model) SetShut(goal int32, shut bool, now engine.Time) {
	m.fine.SetShut(goal, shut, now)
	m.coarse.SetShut(goal, shut, now)
}

// Rearrange implements vehicles.Traffic.
func (m *Model) Rearrange(net *network.Network) {
	m.net = net
	m.fine.Rearrange(net)
	m.coarse.Rearrange(net)
}

// Replan implements vehicles.Traffic.
func (m *Model) Replan(before []int32, now engine.Time) []vehicles.ID {
	return append(m.fine.Replan(before, now), m.coarse.Replan(before, now)...)
}

// Borrowers implements vehicles.Traffic.
func (m *Model) Borrowers(link network.LinkID) int32 {
	return max(m.fine.Borrowers(link), m.coarse.Borrowers(link))
}

// Where implements vehicles.Traffic.
func (m *Model) Where(id vehicles.ID, now engine.Time) (vehicles.Position, bool) {
	return m.partOf(id).Where(id, now)
}

// AppendPositions implements vehicles.Traffic.
func (m *Model) AppendPositions(positions []vehicles.Position, now engine.Time) []vehicles.Position {
	return m.coarse.AppendPositions(m.fine.AppendPositions(positions, now), now)
}

// AppendOn implements vehicles.Traffic. Of a lane that leaves the microscopic part, the mesoscopic stretch is in front.
func (m *Model) AppendOn(positions []vehicles.Position, track network.TrackID, now engine.Time) []vehicles.Position {
	if lane := &m.net.Tracks[track]; lane.IsLane() && m.borders[lane.Link].Inside {
		return m.coarse.AppendOn(m.fine.AppendOn(positions, track, now), track, now)
	}
	return m.fine.AppendOn(m.coarse.AppendOn(positions, track, now), track, now)
}

// Stint implements vehicles.Traffic.
func (m *Model) Stint(id vehicles.ID, now engine.Time) vehicles.Stint {
	stint := m.partOf(id).Stint(id, now)
	stint.Distance += m.trips[id].distance
	stint.Waiting += m.trips[id].waiting
	return stint
}

// CanTurn implements vehicles.Traffic.
func (m *Model) CanTurn(id vehicles.ID, onto network.LinkID) bool {
	return m.partOf(id).CanTurn(id, onto)
}

// IsHalfEmpty implements vehicles.Traffic.
func (m *Model) IsHalfEmpty(link network.LinkID) bool {
	return m.fine.IsHalfEmpty(link) && m.coarse.IsHalfEmpty(link)
}

// StuckOn implements vehicles.Traffic.
func (m *Model) StuckOn(track network.TrackID, stood, now engine.Time) network.TrackID {
	if on := m.fine.StuckOn(track, stood, now); on != network.None {
		return on
	}
	return m.coarse.StuckOn(track, stood, now)
}

// AppendBlocked implements vehicles.Traffic.
func (m *Model) AppendBlocked(blocked []vehicles.ID, track network.TrackID) []vehicles.ID {
	return m.coarse.AppendBlocked(m.fine.AppendBlocked(blocked, track), track)
}

// Survey implements vehicles.Traffic.
func (m *Model) Survey(period, now engine.Time) vehicles.Census {
	// A queue that crosses a border keeps its head.
	for _, link := range m.outbound {
		m.fine.SetCause(link, m.coarse.Cause(link))
	}
	census := m.fine.Survey(period, now)
	for _, link := range m.inbound {
		m.coarse.SetCause(link, m.fine.Cause(link), now)
	}
	census.Add(m.coarse.Survey(period, now))
	return census
}

// Totals implements vehicles.Traffic.
func (m *Model) Totals(link network.LinkID) vehicles.LinkTotals {
	a, b := m.fine.Totals(link), m.coarse.Totals(link)
	return vehicles.LinkTotals{
		Vehicles: max(a.Vehicles, b.Vehicles), MaxQueue: a.MaxQueue + b.MaxQueue, LastUsed: max(a.LastUsed, b.LastUsed),
		Seconds: a.Seconds + b.Seconds, Metres: a.Metres + b.Metres, CausedDelay: a.CausedDelay + b.CausedDelay,
	}
}

// BookUnfinished implements vehicles.Traffic.
func (m *Model) BookUnfinished(now engine.Time) { m.coarse.BookUnfinished(now) }
