package sim

import (
	"slices"

	"github.com/evacsim/evacsim/internal/comms"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Comms is a vehicle radio network. The run sets its Config's Seed and Vehicles.
type Comms struct {
	comms.Config
	Penetration  float64 // the share of evacuees who are connected
	BeaconPeriod engine.Time
	Outages      []UnitOutage
}

// UnitOutage takes some roadside units out of service.
type UnitOutage struct {
	Units       []int32
	From, Until engine.Time // Until is engine.Never for one that lasts
}

// CommsResult is what the radio carried.
type CommsResult struct {
	comms.Stats
	Connected int // vehicles
	Coverage  []comms.Cell
	FireAt    []engine.Time // by unit: when the fire destroys it, even after the run's end; or engine.Never
}

// commsState is empty in a run with no radio.
type commsState struct {
	outages []int32 // by unit: how many are in force
	// For pollers: the latest beacon of each vehicle, and all that they have known.
	heard []Report
	told  []Knowledge

	outbox   map[vehicles.ID]directive // waiting for their turn
	nextTurn engine.Time
}

// radio is the network with this simulation's payloads.
type radio = comms.Network[Report, directive]

func newRadio(setup *Setup) *radio {
	if setup.Comms == nil {
		return nil
	}
	config := setup.Comms.Config
	config.Seed, config.Vehicles = setup.Seed, len(setup.Trips)
	network, err := comms.New[Report, directive](config)
	if err != nil {
		panic(err) // whoever made the Setup has checked it
	}
	return network
}

func (s *Simulation) startRadio() {
	if s.radio == nil {
		return
	}
	s.comms.outages, s.comms.outbox = make([]int32, len(s.setup.Comms.Units)), map[vehicles.ID]directive{}
	if s.hasPoller {
		s.comms.heard = make([]Report, s.evacuees)
	}
	for _, outage := range s.setup.Comms.Outages {
		for _, unit := range outage.Units {
			if s.schedule(outage.From, unitFails, unit); outage.Until != engine.Never {
				s.schedule(outage.Until, unitReturns, unit)
			}
		}
	}
	for unit, at := range s.unitsBurnAt() {
		if at != engine.Never {
			s.schedule(at, unitFails, int32(unit))
		}
	}
}

func (s *Simulation) unitsBurnAt() []engine.Time {
	times := slices.Repeat([]engine.Time{engine.Never}, len(s.setup.Comms.Units))
	for i := 0; i < len(times) && s.setup.Fire != nil; i++ {
		times[i] = s.setup.Fire.Reaches(s.setup.Comms.Units[i].Point)
	}
	return times
}

func (s *Simulation) countOutage(unit, change int32) {
	s.comms.outages[unit] += change
	s.radio.SetAlive(unit, s.comms.outages[unit] == 0, s.queue.Now())
}

// isConnected is the same for a vehicle at any higher penetration.
func (s *Simulation) isConnected(id vehicles.ID) bool {
	return s.radio != nil && s.isEvacuee(id) && s.radios.Uniform(uint64(id)) < s.setup.Comms.Penetration
}

// switchOnRadio starts a ready vehicle's beacons at a random moment of the first period, or whole streets would send at once.
func (s *Simulation) switchOnRadio(id vehicles.ID) {
	if s.isConnected(id) {
		s.beaconWithin(id, 0, 1)
	}
}

func (s *Simulation) beaconWithin(id vehicles.ID, least, most float64) {
	share := least + (most-least)*s.radios.For(int(id)).Uniform(uint64(s.queue.Now()))
	s.schedule(s.queue.Now()+engine.Time(share*float64(s.setup.Comms.BeaconPeriod)), beacons, int32(id))
}

func (s *Simulation) beacon(id vehicles.ID, periodic bool) {
	if s.isOut(id) {
		return
	}
	s.scratch.sent = s.reportOf(id)
	if s.radio.SendUp(int32(id), s.scratch.sent, s.queue.Now()); periodic {
		// With a fixed period, two that collide once would do so every time.
		s.beaconWithin(id, 0.95, 1.05)
	}
}

// passOnNews has a connected driver who has just learnt something tell of it at once. Many learn in one step, so each waits a moment.
func (s *Simulation) passOnNews(id vehicles.ID) {
	if s.isConnected(id) {
		s.schedule(s.queue.Now()+engine.Seconds(s.radios.For(int(id)).Uniform(uint64(s.queue.Now())+1)), tellsNews, int32(id))
	}
}

func (s *Simulation) radioDue() engine.Time {
	if s.radio == nil {
		return engine.Never
	}
	return s.radio.Due()
}

func (s *Simulation) advanceRadio(limit engine.Time) {
	now, delivered := s.radio.Advance(airspace{s}, limit)
	s.queue.AdvanceTo(now)
	for _, beacon := range delivered.Up {
		report := &s.scratch.report
		*report = beacon.Payload
		report.Unit = beacon.Unit
		s.hear(report)
	}
	for _, order := range delivered.Down {
		if id := vehicles.ID(order.Vehicle); !s.isOut(id) {
			s.receive(id, order.Payload)
		}
	}
}

func (s *Simulation) hear(report *Report) {
	if c := &s.comms; s.hasPoller && report.At >= c.heard[report.Vehicle].At {
		if c.heard[report.Vehicle] = *report; report.Knows != 0 && !slices.Contains(c.told, report.Knows) {
			c.told = append(c.told, report.Knows)
		}
	}
	for _, operator := range s.operators {
		if listener, listens := operator.(Listener); listens {
			s.giveOrders(listener.Hear(s.View(), report), atOnce)
		}
	}
}

// orderSpacing parts the orders of one batch. Units that cannot sense each other would otherwise all send at one instant.
const orderSpacing = 2 * engine.Millisecond

func (s *Simulation) transmit(id vehicles.ID, d directive, how delivery) {
	c, now := &s.comms, s.queue.Now()
	if how == atOnce {
		s.radio.SendDown(int32(id), s.scratch.report.Unit, d, now)
		return
	}
	if _, waits := c.outbox[id]; !waits {
		c.nextTurn = max(c.nextTurn+orderSpacing, now)
		s.schedule(c.nextTurn, sendsOrder, int32(id))
	}
	c.outbox[id] = d
}

// sendOrder has, in fog, the unit that last heard a vehicle send it. For one never heard, any unit is as good as another.
func (s *Simulation) sendOrder(id vehicles.ID) {
	s.radio.SendDown(int32(id), max(s.comms.heard[id].Unit, 0), s.comms.outbox[id], s.queue.Now())
	delete(s.comms.outbox, id)
}

func (s *Simulation) finishRadio() *CommsResult {
	if s.radio == nil {
		return nil
	}
	result := &CommsResult{Stats: s.radio.Stats(), Coverage: s.radio.Coverage(), FireAt: s.unitsBurnAt()}
	for id := range vehicles.ID(s.evacuees) {
		if s.isConnected(id) {
			result.Connected++
		}
	}
	return result
}
