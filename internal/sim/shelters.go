package sim

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// shelterState is a shelter's gate. A few vehicles can wait for it off the road; a longer queue stands on the road.
type shelterState struct {
	gate  engine.Resource // busy for the shelter's interval after each admission
	taken int             // places, counting those who wait off the road
	burnt bool
}

// forecourt is how many vehicles wait off the road: enough that starting and stopping never leaves the gate idle.
func forecourt(shelter *Shelter) int {
	return max(3, int(15*engine.Second/max(shelter.Interval, engine.Millisecond)))
}

func (s *Simulation) reachShelter(id vehicles.ID, at ShelterID) {
	shelter, state := &s.setup.Shelters[at], &s.shelters[at]
	if !s.isEvacuee(id) {
		s.result.Vehicles[id].Outcome = Arrived
		s.endStay(id, s.queue.Now())
		return
	}
	if s.refuses(at) {
		s.turnAway(id, at)
		return
	}
	state.taken++
	if shelter.Interval == 0 || state.gate.Request(int32(id)) {
		s.admit(id, at)
	}
	s.guardForecourt(at)
}

// walkIn takes one who stands at a shelter's junction there, though no open road leaves it. It reports whether there is such a shelter.
func (s *Simulation) walkIn(id vehicles.ID) bool {
	d := &s.drivers[id]
	for i := range s.setup.Shelters {
		at, shelter := ShelterID(i), &s.setup.Shelters[i]
		if d.place.Junction != none && shelter.Place.Junction == d.place.Junction && !s.refuses(at) && (d.wants == at || d.wants == none && !shelter.Background) {
			s.noteDeparture(id)
			s.result.Vehicles[id].Shelter, d.offRoadSince = at, s.queue.Now()
			s.reachShelter(id, at)
			return true
		}
	}
	return false
}

func (s *Simulation) refuses(at ShelterID) bool {
	return s.shelters[at].burnt || s.shelters[at].taken == s.setup.Shelters[at].Capacity
}

func (s *Simulation) turnAway(id vehicles.ID, at ShelterID) {
	d := &s.drivers[id]
	d.wants = none
	s.note(id, fact(at))
	s.result.Vehicles[id].TurnedAway++
	s.result.Shelters[at].TurnedAway++
	if place := s.setup.Shelters[at].Place; place.Junction != none {
		d.place = place
	}
	s.schedule(s.queue.Now()+turnRoundTime, rejoins, int32(id))
}

func (s *Simulation) admit(id vehicles.ID, at ShelterID) {
	now, record := s.queue.Now(), &s.result.Vehicles[id]
	record.Arrive, record.Outcome = now, Arrived
	record.Waiting += now - s.drivers[id].offRoadSince
	s.endStay(id, now)
	s.arrived++
	s.result.Shelters[at].Arrived++
	if interval := s.setup.Shelters[at].Interval; interval > 0 {
		s.schedule(now+interval, gateFrees, int32(at))
	}
}

func (s *Simulation) freeGate(at ShelterID) {
	for state := &s.shelters[at]; ; state.taken-- {
		next, waiting := state.gate.Release()
		if id := vehicles.ID(next); !waiting {
			break
		} else if !s.isOverrun(id) {
			s.admit(id, at)
			break
		}
	}
	s.guardForecourt(at)
}

// finishGates books the wait of those who are still at a gate. As for those let in, it is off the road and so no standstill.
func (s *Simulation) finishGates(end engine.Time) {
	for at := range s.shelters {
		for gate := &s.shelters[at].gate; gate.Waiting() > 0; {
			if id, _ := gate.Release(); !s.isOverrun(vehicles.ID(id)) {
				s.result.Vehicles[id].Waiting += end - s.drivers[id].offRoadSince
				s.drivers[id].offRoadSince = end
			}
		}
	}
}

func (s *Simulation) guardForecourt(at ShelterID) {
	s.traffic.SetShut(int32(at), !s.refuses(at) && s.shelters[at].gate.Waiting() >= forecourt(&s.setup.Shelters[at]), s.queue.Now())
}

// foreseeShelterFire has a shelter close for good when the fire reaches it. An exit is only a road, and reopens with it.
func (s *Simulation) foreseeShelterFire(at ShelterID) {
	shelter := &s.setup.Shelters[at]
	reached := s.setup.Fire.Reaches(shelter.Point(s.net))
	if s.result.Shelters[at].FireAt = reached; !shelter.IsExit() && reached != engine.Never {
		s.schedule(reached, shelterBurns, int32(at))
	}
}

func (s *Simulation) closeShelter(at ShelterID) {
	state := &s.shelters[at]
	for state.burnt = true; state.gate.Waiting() > 0; {
		if next, _ := state.gate.Release(); !s.isOverrun(vehicles.ID(next)) {
			s.turnAway(vehicles.ID(next), at)
		}
	}
	s.guardForecourt(at)
}
