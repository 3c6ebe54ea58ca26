package sim

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

const none = network.None

// Options change how a run is carried out and watched, and never its result.
type Options struct {
	Threads  int          // 0 for all cores
	Progress func(Sample) // called with each sample; may be nil
	// Watch, if not nil, is called with the vehicles on the road at each multiple of WatchEvery, or of
	// the step if that is 0, except while the roads stay empty. The slice is reused.
	Watch      func(now engine.Time, positions []vehicles.Position)
	WatchEvery engine.Time
	// Skips, if not nil, says which of those times Watch can do without. Placing the vehicles can cost more than moving them.
	Skips func(now engine.Time) bool
	// AlwaysParallel uses every thread even for a few vehicles, which is slower. Tests use it.
	AlwaysParallel bool
}

// parallelFrom is the number of vehicles on the road at which a second thread starts to pay.
const parallelFrom = 1500

// Simulation is one run of a Setup.
type Simulation struct {
	setup                    *Setup
	net                      *network.Network
	options                  Options
	speeds, defiance, radios engine.Stream
	hasPoller                bool
	byReady                  []vehicles.ID
	evacuees                 int // the trips before the background ones
	frozenAfter              engine.Time
	stations                 []stations.Station // with the fire's outages
	stationFireAt            []engine.Time

	state
	routes    *vehicles.Routes
	tanks     *energy.Tanks // nil if nobody runs out
	traffic   vehicles.Traffic
	guide     guide
	radio     *radio // may be nil
	operators []Operator
	failure   error

	router    *network.Router // for itineraries with waypoints, and for joining an ordered route
	path      []network.State
	nextWatch engine.Time
	positions []vehicles.Position
	scratch   scratch
	needs     needs
}

// state is what a snapshot holds, besides the routes, the tanks, the traffic, the radio, the operators and what the guide knows.
type state struct {
	queue       engine.Queue
	drivers     []driver
	shelters    []shelterState
	closures    []int32       // by link: how many closures are in force on it
	parked      []vehicles.ID // those who have had no way to go since a closure last ended
	itineraries itineraries
	fire        fireState
	energy      energyState
	control     controlState
	reversals   reversalState
	comms       commsState
	result      measured

	readied                           int32 // of all trips, in order
	ready, departed, arrived, overrun int32 // evacuees
	lastSample                        engine.Time
	pending                           int  // events that could still change something
	frozen                            bool // nothing has moved for so long that nothing will
}

// scratch is memory that is reused, and means nothing between events.
type scratch struct {
	positions            []vehicles.Position
	spans                []hazards.Span
	stretches, patrolled []hazards.Stretch
	scanned              []network.TrackID
	blocked              []vehicles.ID
	report               Report    // that is being heard
	freeTimes, times     []float32 // by link
	sent                 Report
	ruler                *network.Ruler
	roadsNear            map[tile][]network.LinkID
}

// measured is the part of a Result that grows during the run.
type measured struct {
	Vehicles []VehicleResult
	Shelters []ShelterResult
	Energy   []EnergyResult
	Timeline []Sample
	// The vehicles that have stood for GridlockAfter, and those that are exposed.
	stood, exposed headcount
}

// New prepares a run.
func New(setup *Setup, options Options) *Simulation {
	s := newBare(setup, options)
	trips := setup.Trips
	s.state = state{
		drivers: make([]driver, len(trips)), closures: make([]int32, len(s.net.Links)),
		result: measured{Vehicles: make([]VehicleResult, len(trips)), Shelters: make([]ShelterResult, len(setup.Shelters))},
	}
	for i := range setup.Shelters {
		s.result.Shelters[i].FireAt = engine.Never
		s.shelters = append(s.shelters, shelterState{gate: engine.NewResource(1)})
	}
	for i, trip := range trips {
		s.drivers[i] = driver{place: trip.Home, wants: trip.Shelter}
		s.result.Vehicles[i] = VehicleResult{Depart: engine.Never, Arrive: engine.Never, Shelter: trip.Shelter}
	}
	s.fillTanks()
	s.prepareItineraries()
	s.kindle()
	s.scheduleNextReady()
	for i, closure := range setup.Closures {
		s.schedule(closure.From, roadCloses, int32(i))
	}
	s.queue.Schedule(0, sample, 0)
	s.startReversals()
	s.startRadio()
	s.startControllers()
	return s
}

// newBare makes all but the state.
func newBare(setup *Setup, options Options) *Simulation {
	s := &Simulation{
		setup: setup, net: setup.Network, speeds: engine.NewStream(setup.Seed, "speed factor"), byReady: inOrderOfReadiness(setup.Trips),
		routes: vehicles.NewRoutes(setup.Network, hopsOf(setup.Itineraries)), guide: newGuide(setup),
		defiance: engine.NewStream(setup.Seed, "compliance"), radios: engine.NewStream(setup.Seed, "radio"), radio: newRadio(setup), operators: forkAll(setup.Operators),
	}
	s.hasPoller = slices.ContainsFunc(s.operators, func(o Operator) bool { _, polls := o.(Poller); return polls })
	s.setOptions(options)
	for s.evacuees < len(setup.Trips) && !setup.Trips[s.evacuees].Background {
		s.evacuees++
	}
	s.stations, s.stationFireAt = stationsUnder(setup)
	if s.routes.FirstKerbGoal = int32(s.goalOf(0)); setup.Energy.Powertrains != nil {
		s.tanks = energy.NewTanks(setup.Energy.Powertrains, len(setup.Trips))
	}
	config := vehicles.Config{
		Network: s.net, Routes: s.routes, Tanks: s.tanks, Types: setup.Types, Habits: setup.Habits, Seed: setup.Seed,
		Vehicles: len(setup.Trips), Goals: len(setup.Shelters) + len(s.stations), LongStop: GridlockAfter,
		Threads: cmp.Or(options.Threads, runtime.GOMAXPROCS(0)), ParallelFrom: parallelFrom,
	}
	if options.AlwaysParallel {
		config.ParallelFrom = 0
	}
	s.traffic = newTraffic(setup, config)

	// Long enough for every light to have turned green, every stated capacity to have let one in, and every driver to have tried another way.
	s.frozenAfter = 10*engine.Minute + min(setup.Habits.Patience, engine.Hour) + min(setup.Habits.Assertion, engine.Hour)
	for i := range s.net.Signals {
		s.frozenAfter = max(s.frozenAfter, 3*s.net.Signals[i].Cycle)
	}
	for i := range s.net.Links {
		if capacity := s.net.Links[i].Capacity; capacity > 0 {
			s.frozenAfter = max(s.frozenAfter, engine.Seconds(min(2/float64(capacity), 1e8)))
		}
	}
	return s
}

func inOrderOfReadiness(trips []Trip) []vehicles.ID {
	order := make([]vehicles.ID, len(trips))
	for i := range order {
		order[i] = vehicles.ID(i)
	}
	slices.SortFunc(order, func(a, b vehicles.ID) int {
		return cmp.Or(cmp.Compare(trips[a].Ready, trips[b].Ready), cmp.Compare(a, b))
	})
	return order
}

func (s *Simulation) setOptions(options Options) {
	s.options, s.nextWatch, s.positions = options, engine.Never, nil
	if options.Watch != nil {
		s.nextWatch = s.queue.Now().RoundUp(max(options.WatchEvery, s.setup.Habits.Step))
	}
}

func (s *Simulation) isEvacuee(id vehicles.ID) bool { return int(id) < s.evacuees }
