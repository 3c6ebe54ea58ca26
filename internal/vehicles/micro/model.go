// Package micro drives every vehicle along its lane, one step at a time.
//
// A step is a fixed series of passes. Each pass either reads the whole network and writes only
// upper limits on speed, or reads and writes only what one region owns. So no pass depends on
// the order in which vehicles or regions are visited, and any number of threads gives one result.
package micro

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

const none = network.None

// Model is all microscopic traffic.
type Model struct {
	net                *network.Network
	routes             *vehicles.Routes
	tanks              *energy.Tanks
	hasGrades          bool
	profiles           []profile
	longest            float32 // of all types
	borders            []vehicles.Border
	zippers            []network.TrackID // by track
	dawdles, lanePicks engine.Stream

	state

	owner        []uint8 // the region, by junction
	regions      []*region
	crew         *crew
	parallelFrom int

	heads    []sighting // by track: the head of its queue
	queued   []int32    // by link, during a survey
	notices  []vehicles.Notice
	scratch  []carID
	ring     []network.TrackID
	entering []vehicles.ID
}

// state is what a snapshot holds. What the regions keep follows from it, so it does not depend on their number.
type state struct {
	clock     clock
	cars      []car
	logbooks  []logbook // by car
	freeCars  []carID
	carOf     []carID // by vehicle
	tracks    []trackState
	links     []linkState
	junctions []junctionState
	pooled    []claim // the regions' claims, only while the model is being copied
	signals   []vehicles.SignalState
	isAwake   []bool             // by signal
	awake     []network.SignalID // the actuated signals that have something to decide
	waiters   []waiter           // by vehicle
	shut      []bool             // by goal
	closingUp []closeCar
	spills    []sighting // by track: the track that it last waited for
	surveys   int32

	onRoad, waiting, closedLinks int
	due                          engine.Time // the next step, unless the roads are empty
	lastMotion                   engine.Time
	updates                      int64
}

type linkState struct {
	nextEntry         engine.Time // under a stated capacity
	caused            int64       // delay, in vehicle-milliseconds
	driveway          vehicles.ID // the waiter nearest to its start
	waiting, maxQueue int32
	borrowers         int32
	causeBeyond       network.LinkID // the head of the queue in its mesoscopic part, plus 1
	closed            bool
	full              bool // the mesoscopic part of it has no room
}

// clock holds the time, and the habits in steps.
type clock struct {
	now    engine.Time
	step   int32
	length engine.Time
	dt     float32

	second, patience, assertion, courtesy, longStop int32
	gapMargin                                       float32
}

// New returns a model with empty roads. Every type's Following must be one of FollowingModels.
func New(c vehicles.Config) *Model {
	steps := func(d engine.Time) int32 { return int32(min(d/c.Habits.Step, 1<<30)) }
	m := &Model{
		net: c.Network, routes: c.Routes, tanks: c.Tanks, parallelFrom: c.ParallelFrom, borders: c.Borders, zippers: findZippers(c.Network),
		dawdles: engine.NewStream(c.Seed, "dawdle"), lanePicks: engine.NewStream(c.Seed, "start lane"),
	}
	m.state = state{
		clock: clock{
			length: c.Habits.Step, dt: float32(c.Habits.Step.Seconds()), gapMargin: float32(c.Habits.GapMargin.Seconds()),
			second: max(steps(engine.Second), 1), patience: steps(c.Habits.Patience), assertion: max(steps(c.Habits.Assertion), 1),
			courtesy: steps(c.Habits.Courtesy), longStop: steps(c.LongStop.RoundUp(c.Habits.Step)),
		},
		cars: network.MakeLarge[car](0, c.Vehicles), logbooks: make([]logbook, 0, c.Vehicles), freeCars: make([]carID, 0, c.Vehicles),
		carOf:     slices.Repeat([]carID{none}, c.Vehicles),
		tracks:    slices.Repeat([]trackState{{front: none, back: none, asleep: none, ghost: ghost{car: none}}}, len(c.Network.Tracks)),
		links:     slices.Repeat([]linkState{{driveway: none}}, len(c.Network.Links)),
		junctions: make([]junctionState, len(c.Network.Junctions)),
		signals:   vehicles.StartSignals(c.Network.Signals), isAwake: make([]bool, len(c.Network.Signals)),
		awake:   make([]network.SignalID, 0, len(c.Network.Signals)),
		waiters: network.MakeLarge[waiter](c.Vehicles, c.Vehicles), shut: make([]bool, c.Goals), spills: make([]sighting, len(c.Network.Tracks)),
	}
	for _, t := range c.Types {
		m.profiles = append(m.profiles, newProfile(t, m.clock.dt))
		m.longest = max(m.longest, t.Length)
	}
	m.hasGrades = c.NeedsGrades()
	m.addCloseProfiles()
	m.startRegions(m.divide(c.Threads), min(c.Vehicles, 1<<12))
	return m
}

// Due implements vehicles.Traffic. Empty roads are not stepped.
func (m *Model) Due() engine.Time {
	if !m.Busy() {
		return engine.Never
	}
	return m.due
}

// Advance implements vehicles.Traffic by one step.
func (m *Model) Advance(engine.Time) (engine.Time, []vehicles.Notice) {
	now := m.due
	m.due += m.clock.length
	m.clock.now, m.clock.step = now, int32(now/m.clock.length)
	m.notices = m.notices[:0]
	m.updates += int64(m.onRoad)

	for _, id := range m.awake {
		m.signals[id].Advance(&m.net.Signals[id], now)
	}
	m.run((*region).chooseSpeeds)
	m.run((*region).arbitrate)
	m.run((*region).move)
	m.run((*region).land)
	m.run((*region).seekGaps)
	m.run((*region).changeLanes)
	m.changeAwkwardLanes()
	m.admitWaiters()
	m.untangle()
	m.hearCalls()

	for _, r := range m.regions {
		m.notices, r.notices = append(m.notices, r.notices...), r.notices[:0]
		if r.moved {
			m.lastMotion, r.moved = now, false
		}
	}
	slices.SortFunc(m.notices, func(a, b vehicles.Notice) int {
		return cmp.Or(cmp.Compare(a.Vehicle, b.Vehicle), cmp.Compare(a.Kind, b.Kind))
	})
	return now, m.notices
}

// Busy implements vehicles.Traffic.
func (m *Model) Busy() bool { return m.onRoad+m.waiting > 0 }

// LastMotion implements vehicles.Traffic.
func (m *Model) LastMotion() engine.Time { return m.lastMotion }

// Updates implements vehicles.Traffic.
func (m *Model) Updates() int64 { return m.updates }

// Close implements vehicles.Traffic. A later step starts the threads again.
func (m *Model) Close() { m.crew.stop() }
