// Package meso moves vehicles from the end of one lane to the end of the next, with no step.
//
// It is the kinematic-wave model, vehicle by vehicle: a lane has a free-flow time, a least headway and a
// storage, and the room that a vehicle leaves reaches the lane's start only at the backward wave speed.
// Every figure follows from the microscopic parameters, by the formulas in profile.go.
package meso

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

const none = network.None

// The kinds of event, in their order within one instant. Those who wait for room get it before a newcomer can.
const (
	signalDue engine.Kind = iota
	roomDue
	laneDue
	drivewayDue
	kerbDue
)

// Model is the state of all mesoscopic traffic.
type Model struct {
	net       *network.Network
	routes    *vehicles.Routes
	tanks     *energy.Tanks
	hasGrades bool
	habits    vehicles.Habits
	profiles  []profile
	usual     *profile // the first type's, in which storage is counted
	longStop  engine.Time
	// signalLanes lists, for each actuated signal, the lanes that end at it.
	signalLanes [][]network.TrackID

	borders []vehicles.Border // by link; nil unless the model is part of a hybrid

	state

	notices []vehicles.Notice
	placed  []vehicles.Position
	line    []contender // those who want the room on one link
	passing []hole      // those on one lane
	// mayDrive has a bit for each vehicle that may be on a lane. It is nil until AppendPositions needs it.
	mayDrive []uint64
}

type state struct {
	queue     engine.Queue
	timers    engine.Queue // of patience. A jam has very many, which would slow the main queue.
	travelers []traveler   // by vehicle
	lanes     []lane       // by track; only lanes and the places where turns wait are used
	links     []linkState
	clearAt   []engine.Time // by connector: when its last vehicle is out of the junction
	junctions []junctionState
	signals   []signalState
	holes     []hole
	freeHole  int32
	shut      []bool            // by goal
	gated     []network.TrackID // the lanes that wait for a goal
	census    census
	isLow     []bool            // by vehicle, if there are tanks: it might not get past its next line
	stoodLong []vehicles.Notice // behind an obstacle; given at the next look along a kerb

	waiting    int
	lastMotion engine.Time
	updates    int64
}

// New returns a model with empty roads.
func New(c vehicles.Config) *Model {
	m := &Model{net: c.Network, routes: c.Routes, tanks: c.Tanks, habits: c.Habits, longStop: c.LongStop, borders: c.Borders, signalLanes: lanesBySignal(c.Network)}
	for _, t := range c.Types {
		m.profiles = append(m.profiles, newProfile(t, float32(c.Habits.Step.Seconds())))
	}
	m.usual, m.hasGrades = &m.profiles[0], c.NeedsGrades()
	// Every list counts from 1 or is prepared on first use, so that the parts of a region with no traffic cost nothing.
	m.state = state{
		travelers: makeLarge[traveler](c.Vehicles), lanes: makeLarge[lane](len(c.Network.Tracks)),
		links:   makeLarge[linkState](len(c.Network.Links)),
		clearAt: makeLarge[engine.Time](len(c.Network.Tracks)), junctions: makeLarge[junctionState](len(c.Network.Junctions)),
		holes: make([]hole, 1), shut: make([]bool, c.Goals),
	}
	if c.Tanks != nil {
		m.isLow = make([]bool, c.Vehicles)
	}
	for _, signal := range vehicles.StartSignals(c.Network.Signals) {
		m.signals = append(m.signals, signalState{SignalState: signal})
	}
	return m
}

func makeLarge[T any](length int) []T { return network.MakeLarge[T](length, length) }

// Due implements vehicles.Traffic.
func (m *Model) Due() engine.Time { return min(m.queue.NextTime(), m.timers.NextTime()) }

// Advance implements vehicles.Traffic.
func (m *Model) Advance(limit engine.Time) (engine.Time, []vehicles.Notice) {
	m.notices = m.notices[:0]
	for more := true; more; more = len(m.notices) == 0 && m.Due() < limit {
		if m.timers.NextTime() < m.queue.NextTime() {
			if m.timers.Len() >= prefetchFrom {
				m.prefetch(&m.timers)
			}
			event := m.timers.Next()
			m.queue.AdvanceTo(event.At)
			m.tryPatience(network.TrackID(event.Index))
			continue
		}
		if m.queue.Len() >= prefetchFrom {
			m.prefetch(&m.queue)
		}
		event := m.queue.Next()
		switch event.Kind {
		case laneDue:
			if l := &m.lanes[event.Index]; l.due == event.At {
				l.due = engine.Never
				m.serve(network.TrackID(event.Index), l)
			}
		case roomDue:
			m.shareRoom(network.LinkID(event.Index))
		case drivewayDue:
			if link := &m.links[event.Index]; link.drivewayDue == event.At+1 {
				link.drivewayDue = 0
				m.serveDriveway(network.LinkID(event.Index))
			}
		case kerbDue:
			if m.lanes[event.Index].kerbDue == event.At+1 {
				m.lookAlongKerb(network.TrackID(event.Index))
			}
		case signalDue:
			m.runSignal(network.SignalID(event.Index))
		}
	}
	if len(m.notices) > 1 {
		slices.SortFunc(m.notices, func(a, b vehicles.Notice) int {
			return cmp.Or(cmp.Compare(a.Vehicle, b.Vehicle), cmp.Compare(a.Kind, b.Kind))
		})
	}
	return m.queue.Now(), m.notices
}

func (m *Model) now() engine.Time { return m.queue.Now() }

func (m *Model) notify(id vehicles.ID, kind vehicles.NoticeKind) {
	m.notices = append(m.notices, vehicles.Notice{Vehicle: id, Kind: kind, Since: m.travelers[id].free})
}

// Busy implements vehicles.Traffic.
func (m *Model) Busy() bool { return int(m.census.onRoad)+m.waiting > 0 }

// LastMotion implements vehicles.Traffic.
func (m *Model) LastMotion() engine.Time { return m.lastMotion }

// Updates implements vehicles.Traffic.
func (m *Model) Updates() int64 { return m.updates }

// Close implements vehicles.Traffic. The model has no threads.
func (m *Model) Close() {}

func duration(seconds float32) engine.Time {
	return engine.Time(float64(seconds) * float64(engine.Second))
}

func seconds(t engine.Time) float32 { return float32(t) * (1 / float32(engine.Second)) }

// Fork implements vehicles.Traffic.
func (m *Model) Fork(routes *vehicles.Routes, tanks *energy.Tanks) vehicles.Traffic {
	fork := *m
	fork.routes, fork.tanks, fork.state = routes, tanks, snapshot.Clone(&m.state)
	fork.notices, fork.line, fork.passing, fork.placed, fork.mayDrive = nil, nil, nil, nil, nil
	return &fork
}

// Archive implements vehicles.Traffic.
func (m *Model) Archive(a *snapshot.Archive) {
	a.Keep("meso", &m.state)
	m.mayDrive = nil
}
