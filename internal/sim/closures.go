package sim

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

func (s *Simulation) closeRoad(index int32) {
	closure := &s.setup.Closures[index]
	if closure.Until <= closure.From {
		return
	}
	for _, link := range closure.Links {
		s.countClosure(link, 1)
	}
	if closure.Until != engine.Never {
		s.schedule(closure.Until, roadOpens, index)
	}
}

// openRoad also lets those who had no way out try again.
func (s *Simulation) openRoad(index int32) {
	for _, link := range s.setup.Closures[index].Links {
		s.countClosure(link, -1)
	}
	s.guide.lift(int(index))
	parked := s.parked
	s.parked = nil
	for _, id := range parked {
		d := &s.drivers[id]
		if d.listed = false; d.parked {
			s.setOff(id)
		}
	}
}

func (s *Simulation) countClosure(link network.LinkID, change int32) {
	s.closures[link] += change
	s.traffic.SetClosed(link, s.closures[link] > 0, s.queue.Now())
}

// learnOfClosures tells a driver who faces a closed link the whole extent of what closes it, and returns what they now know.
func (s *Simulation) learnOfClosures(id vehicles.ID, link network.LinkID) knowledgeID {
	for i, closure := range s.setup.Closures {
		if now := s.queue.Now(); closure.From <= now && now < closure.Until && slices.Contains(closure.Links, link) {
			s.learn(id, s.guide.closureFact(i))
		}
	}
	if s.setup.Fire != nil && s.fire.links[link].closed {
		s.seeFireFromJunction(id, link)
	}
	return s.drivers[id].knows
}

// learn tells a driver of closed roads. Unless their trip names its shelter, they then make for whichever is nearest by the roads that are left.
func (s *Simulation) learn(id vehicles.ID, f fact) {
	d := &s.drivers[id]
	if d.knows = s.guide.learn(d.knows, f); s.setup.Trips[id].Shelter == none {
		d.wants = none
	}
}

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
