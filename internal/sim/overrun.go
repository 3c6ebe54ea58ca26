package sim

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/paulmach/orb"
)

// reachStandingVehicle overruns a vehicle that is still where it stood when the event was scheduled.
func (s *Simulation) reachStandingVehicle(id vehicles.ID) {
	if s.fire.vehicles[id].burnsAt != s.queue.Now() {
		return
	}
	if s.fire.vehicles[id].awaitsGap {
		s.traffic.Remove(id, s.queue.Now())
	}
	s.beOverrun(id)
}

// beOverrun ends the trip of a vehicle that is off the road.
func (s *Simulation) beOverrun(id vehicles.ID) {
	now, record, d := s.queue.Now(), &s.result.Vehicles[id], &s.drivers[id]
	s.forgetStation(id)
	s.endHold(id)
	record.Outcome, record.OverrunAt, record.OverrunPoint = Overrun, now, s.standingPoint(id)
	if record.Depart != engine.Never {
		s.recordWaitOnVerge(id, now)
	}
	if d.parked = false; s.isEvacuee(id) {
		s.overrun++
	}
	s.leaveBerth(id)
	s.endStay(id, now)
}

func (s *Simulation) isOverrun(id vehicles.ID) bool { return s.result.Vehicles[id].Outcome == Overrun }

func (s *Simulation) standingPoint(id vehicles.ID) orb.Point {
	if origin := s.ownHome(id); origin != nil {
		return origin.Home
	}
	return s.net.PlacePoint(s.drivers[id].place)
}
