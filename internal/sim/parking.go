package sim

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// park has a driver with no way out wait until a road reopens.
func (s *Simulation) park(id vehicles.ID) {
	d := &s.drivers[id]
	s.forgetStation(id)
	if d.parked = true; !d.listed {
		d.listed, s.parked = true, append(s.parked, id)
	}
	if d.retryAt = s.guide.firstReopening(d.knows, s.queue.Now()); d.retryAt != engine.Never {
		s.schedule(d.retryAt, retries, int32(id))
	}
}

func (s *Simulation) retry(id vehicles.ID) {
	if d := &s.drivers[id]; d.parked && d.retryAt == s.queue.Now() {
		s.setOff(id)
	}
}

// wakeParked lets those who had no way out try again.
func (s *Simulation) wakeParked() {
	parked := s.parked
	s.parked = nil
	for _, id := range parked {
		d := &s.drivers[id]
		if d.listed = false; d.parked {
			s.setOff(id)
		}
	}
}
