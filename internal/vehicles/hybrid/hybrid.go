// Package hybrid runs some junctions microscopically and the rest mesoscopically.
//
// A link that ends at a microscopic junction is microscopic. One that leads away from them is so for its first
// stretch, which lets the junction see a queue that reaches back to it. Vehicles wait at a border while the far side is full.
package hybrid

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/meso"
	"github.com/evacsim/evacsim/internal/vehicles/micro"
)

// Model is the two models and the vehicles between them.
type Model struct {
	net               *network.Network
	routes            *vehicles.Routes
	tanks             *energy.Tanks
	step              engine.Time
	borders           []vehicles.Border
	inbound, outbound []network.LinkID
	fine              *micro.Model
	coarse            *meso.Model
	trips             []trip // by vehicle
	notices           []vehicles.Notice
}

// trip is what a vehicle did in the parts that it has left.
type trip struct {
	distance float64
	waiting  engine.Time
	isFine   bool
	crossing bool // it waits in the mesoscopic part for the microscopic one to take it
}

// New returns a model with empty roads, in which the marked junctions are microscopic.
func New(c vehicles.Config, fine []bool) *Model {
	c.Borders = drawBorders(c.Network, fine)
	m := &Model{
		net: c.Network, routes: c.Routes, tanks: c.Tanks, step: c.Habits.Step, borders: c.Borders,
		fine: micro.New(c), coarse: meso.New(c), trips: make([]trip, c.Vehicles),
	}
	isOutside := func(link network.LinkID) bool { return !c.Borders[link].Inside }
	for id, border := range c.Borders {
		if border.Handover > 0 {
			m.outbound = append(m.outbound, network.LinkID(id))
		} else if border.Inside && slices.ContainsFunc(c.Network.Incoming(c.Network.Links[id].From), isOutside) {
			m.inbound = append(m.inbound, network.LinkID(id))
		}
	}
	return m
}

// Due implements vehicles.Traffic.
func (m *Model) Due() engine.Time { return min(m.fine.Due(), m.coarse.Due()) }

// Advance implements vehicles.Traffic.
func (m *Model) Advance(limit engine.Time) (engine.Time, []vehicles.Notice) {
	m.notices = m.notices[:0]
	if step := m.fine.Due(); m.coarse.Due() <= step {
		now, notices := m.coarse.Advance(min(limit, step))
		for _, notice := range notices {
			if notice.Kind == vehicles.Crossed {
				m.trips[notice.Vehicle].crossing = true
				m.fine.Enter(m.coarse.Offer(notice.Vehicle, now.RoundUp(m.step)), now)
			} else {
				m.notices = append(m.notices, notice)
			}
		}
		return now, m.notices
	}
	for _, link := range m.outbound {
		m.fine.SetFull(link, m.coarse.IsFull(link, m.fine.Due()))
	}
	now, notices := m.fine.Advance(limit)
	for _, notice := range notices {
		id := notice.Vehicle
		switch {
		case notice.Kind == vehicles.Crossed:
			entry := m.fine.Offer(id)
			m.switchPart(id, now)
			m.coarse.Take(entry, now)
		case notice.Kind == vehicles.Entered && m.trips[id].crossing:
			m.bookWayIntoFine(id, now)
			m.switchPart(id, now)
		default:
			m.notices = append(m.notices, notice)
		}
	}
	return now, m.notices
}

// bookWayIntoFine counts the metres that a vehicle drove between crossing a border and the next step.
func (m *Model) bookWayIntoFine(id vehicles.ID, now engine.Time) {
	at, _ := m.fine.Where(id, now)
	m.trips[id].distance += float64(at.Pos)
	if gauge, runsOut := m.tanks.Of(int32(id)); runsOut {
		gauge.Spend(float64(gauge.Steady(at.Speed)*at.Pos), now)
	}
}

// switchPart takes a vehicle out of the part that has it.
func (m *Model) switchPart(id vehicles.ID, now engine.Time) {
	stint := m.Stint(id, now)
	if stint.Standing > m.step {
		m.notices = append(m.notices, vehicles.Notice{Vehicle: id, Kind: vehicles.MovedOn, Since: now - stint.Standing, Until: now})
	}
	m.partOf(id).Remove(id, now)
	m.trips[id] = trip{distance: stint.Distance, waiting: stint.Waiting, isFine: !m.trips[id].isFine}
}

func (m *Model) partOf(id vehicles.ID) vehicles.Traffic {
	if m.trips[id].isFine {
		return m.fine
	}
	return m.coarse
}

// Fork implements vehicles.Traffic.
func (m *Model) Fork(routes *vehicles.Routes, tanks *energy.Tanks) vehicles.Traffic {
	fork := *m
	fork.routes, fork.tanks, fork.trips, fork.notices = routes, tanks, slices.Clone(m.trips), nil
	fork.fine, fork.coarse = m.fine.Fork(routes, tanks).(*micro.Model), m.coarse.Fork(routes, tanks).(*meso.Model)
	return &fork
}

// Archive implements vehicles.Traffic.
func (m *Model) Archive(a *snapshot.Archive) {
	a.Keep("hybrid", &m.trips)
	m.fine.Archive(a)
	m.coarse.Archive(a)
}
