package sim

import (
	"slices"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

// energyState is empty in a run in which nobody can run out.
type energyState struct {
	drivers []refueller // by vehicle
	sites   []siteState
	seen    map[vehicles.ID][]stationSeen
	ranOut  int32
}

// refueller is what a driver means to do about energy.
type refueller struct {
	checkAt     engine.Time // the one valid look at the gauge
	queuedSince engine.Time // on the road, or Never
	// margin is the joules that it would have left at its route's end, when last worked out. Below alarm, the driver thinks again.
	margin, alarm float64
	station       int32 // that it is bound for or at, or None
	gaveUp        uint8 // on so many queues
	misjudged     uint8 // so many times it has had to find a station that it had not planned on
	onSite        bool
	isShort       bool // its route eats into its reserve, so news of another station is worth a thought
}

// ClosesStation is when a station at a point closes for good, or engine.Never. Nobody stays to refuel with flames in sight.
func (f *Fire) ClosesStation(p orb.Point) engine.Time {
	if spans := f.Hazard.AppendSpans(nil, p, sight); len(spans) > 0 {
		return timeOf(spans[0].From)
	}
	return engine.Never
}

// stationsUnder returns the stations with the outages that a fire adds.
func stationsUnder(setup *Setup) (all []stations.Station, fireAt []engine.Time) {
	for _, station := range setup.Energy.Stations {
		closes := engine.Never
		if setup.Fire != nil {
			closes = setup.Fire.ClosesStation(station.Point)
		}
		station.Outages = append(slices.Clone(station.Outages), stations.Outage{From: closes, Until: engine.Never})
		all, fireAt = append(all, station), append(fireAt, closes)
	}
	return all, fireAt
}

// StartingCharges is the share of its tank with which each trip starts, and 1 for one that never runs out.
func (s *Setup) StartingCharges() []float64 {
	charges, stream := slices.Repeat([]float64{1}, len(s.Trips)), engine.NewStream(s.Seed, "charge")
	for i, trip := range s.Trips {
		if s.Energy.Powertrains != nil && s.Energy.Powertrains[trip.Type].RunsOut() {
			charges[i] = s.Energy.Powertrains[trip.Type].Charge.At(stream.Uniform(uint64(i)))
		}
	}
	return charges
}

func (s *Simulation) fillTanks() {
	if s.energy.sites = make([]siteState, len(s.stations)); s.tanks == nil {
		return
	}
	s.energy.drivers = slices.Repeat([]refueller{{checkAt: engine.Never, queuedSince: engine.Never, station: none}}, s.evacuees)
	s.result.Energy = slices.Repeat([]EnergyResult{{EmptyAt: engine.Never}}, s.evacuees)
	s.energy.seen = map[vehicles.ID][]stationSeen{}
	charges := s.setup.StartingCharges()
	for i, trip := range s.setup.Trips[:s.evacuees] {
		if p := &s.setup.Energy.Powertrains[trip.Type]; p.RunsOut() {
			s.result.Energy[i].Start = p.Capacity * charges[i]
			s.tanks.Start(int32(i), trip.Type, s.result.Energy[i].Start)
		}
	}
	for i := range s.stations {
		if opens := s.stations[i].Opens; opens > 0 {
			s.schedule(opens, stationOpens, int32(i))
		}
	}
}

func (s *Simulation) gaugeOf(id vehicles.ID) (energy.Gauge, bool) { return s.tanks.Of(int32(id)) }

// levelAt is the joules that a vehicle has left where it is now.
func (s *Simulation) levelAt(id vehicles.ID, gauge energy.Gauge, now engine.Time) float64 {
	level := gauge.Level(now)
	if s.setup.Mode == Micro {
		return level
	}
	if at, onRoad := s.traffic.Where(id, now); onRoad {
		level -= s.traffic.Stint(id, now).Unpaid * float64(gauge.Steady(s.net.Tracks[at.Track].Speed))
	}
	return max(level, 0)
}

// switchOn starts the cabin of a vehicle that has joined the road.
func (s *Simulation) switchOn(id vehicles.ID) {
	if gauge, runsOut := s.gaugeOf(id); runsOut {
		gauge.SwitchCabin(s.energy.drivers[id].queuedSince == engine.Never, s.queue.Now())
		s.planCheck(id, gauge, gauge.Level(s.queue.Now()))
	}
}

func (s *Simulation) switchOff(id vehicles.ID) {
	if gauge, runsOut := s.gaugeOf(id); runsOut {
		gauge.SwitchCabin(false, s.queue.Now())
		if gauge.Speed = 0; s.hasRunOut(id) {
			gauge.Set(0, s.queue.Now()) // whatever its last braking gave back
		}
		s.energy.drivers[id].checkAt = engine.Never
	}
}

// canCrawl reports whether a vehicle has the energy to go some metres along the verge.
func (s *Simulation) canCrawl(id vehicles.ID, metres float32) bool {
	gauge, runsOut := s.gaugeOf(id)
	return !runsOut || gauge.Level(s.queue.Now()) >= float64(metres*gauge.Steady(retreatSpeed))
}

func (s *Simulation) payForCrawl(id vehicles.ID, metres float32) {
	if gauge, runsOut := s.gaugeOf(id); runsOut {
		gauge.Spend(float64(metres*gauge.Steady(retreatSpeed)), s.queue.Now())
	}
}

func (s *Simulation) hasRunOut(id vehicles.ID) bool {
	return s.tanks != nil && s.isEvacuee(id) && s.result.Energy[id].EmptyAt != engine.Never
}

// rollInOrRunOut lets an empty vehicle roll the last few metres to its route's end. Otherwise one with exactly
// the range for its route would be stranded or not by the rounding of its last step.
func (s *Simulation) rollInOrRunOut(id vehicles.ID) {
	const rollsIn = 3
	if at, onRoad := s.traffic.Where(id, s.queue.Now()); onRoad && s.net.Tracks[at.Track].IsLane() {
		if hop := &s.routes.Hops[at.Route]; hop.Next == none && hop.Goal != vehicles.Halt && hop.End-at.Pos <= rollsIn {
			s.reachEnd(id)
			return
		}
	}
	s.runOut(id)
}

// runOut strands a vehicle. On the road it blocks its lane until it is pushed aside.
func (s *Simulation) runOut(id vehicles.ID) {
	now, record := s.queue.Now(), &s.result.Energy[id]
	s.forgetStation(id)
	at, onRoad := s.traffic.Where(id, now)
	if onRoad {
		s.recordStint(id, now)
		record.EmptyPoint = s.net.PlacePoint(network.Beside(s.spotOf(at)))
	} else if s.result.Vehicles[id].Depart != engine.Never {
		s.recordWaitOnVerge(id, now)
		record.EmptyPoint = s.net.PlacePoint(s.drivers[id].place)
	} else {
		trip := &s.setup.Trips[id]
		record.EmptyPoint, _ = s.setup.Origins[trip.Origin].HomePoint(s.net, trip.Home)
	}
	record.EmptyAt = now
	s.energy.ranOut++
	blocks := onRoad && s.traffic.Stall(id, now)
	if s.switchOff(id); blocks {
		s.schedule(now+s.setup.Energy.PushAside, pushedAside, int32(id))
	} else if onRoad {
		s.pullOver(id)
	}
}

func (s *Simulation) pushAside(id vehicles.ID) {
	if !s.isOverrun(id) {
		s.pullOver(id)
	}
}

// finishEnergy closes the books of the stations and the tanks. It must come before the last stints are recorded.
func (s *Simulation) finishEnergy(result *Result) {
	end := result.End
	for i := range s.stations {
		site := s.site(int32(i))
		for _, left := range site.Close(end) {
			s.bookVisit(left)
			s.endVisit(vehicles.ID(left.Vehicle), end)
		}
		result.Stations = append(result.Stations, StationResult{site.Record, site.PortTime(end), s.stationFireAt[i]})
	}
	for i := range s.result.Energy {
		id, record := vehicles.ID(i), &s.result.Energy[i]
		gauge, runsOut := s.gaugeOf(id)
		if !runsOut {
			continue
		}
		if since := s.energy.drivers[id].queuedSince; since != engine.Never {
			record.Wait += end - since
		}
		record.Left = s.levelAt(id, gauge, end)
		record.Used = record.Start + record.Charged - record.Left
	}
	result.Energy = s.result.Energy
}
