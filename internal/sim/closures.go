package sim

import (
	"cmp"
	"errors"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

func (s *Simulation) closeRoad(index int32) {
	closure := &s.guide.closures[index]
	if closure.Until <= closure.From {
		return
	}
	for _, link := range closure.Links {
		s.countClosure(link, 1)
	}
	for _, link := range closure.Links {
		s.turnBackFrom(link)
	}
	if closure.Until != engine.Never {
		s.schedule(closure.Until, roadOpens, index)
	}
}

func (s *Simulation) openRoad(index int32) {
	if s.guide.lifted[index] {
		return
	}
	for _, link := range s.guide.closures[index].Links {
		s.countClosure(link, -1)
	}
	s.guide.lift(int(index))
	s.wakeParked()
}

// turnBackFrom stops those who wait at a junction to enter a link that has closed. Those who live along it may still leave.
func (s *Simulation) turnBackFrom(link network.LinkID) {
	start := network.Spot{Link: link}
	for _, id := range s.traffic.AppendBlocked(nil, s.net.Links[link].Lane0) {
		d := &s.drivers[id]
		if _, onRoad := s.traffic.Where(id, s.queue.Now()); !onRoad && (d.place.Junction != none || d.place.Spot == start) {
			d.place = network.AtJunction(s.net.Links[link].From)
			s.leaveOtherwise(id)
		}
	}
}

func (s *Simulation) countClosure(link network.LinkID, change int32) {
	s.closures[link] += change
	s.traffic.SetClosed(link, s.closures[link] > 0, s.queue.Now())
}

// learnOfClosures tells a driver who faces a closed link the whole extent of what closes it, and returns what they now know.
func (s *Simulation) learnOfClosures(id vehicles.ID, link network.LinkID) Knowledge {
	for i, closure := range s.guide.closures {
		// One that ends at this very instant holds until its own event has lifted it.
		if closure.From <= s.queue.Now() && closure.From < closure.Until && !s.guide.lifted[i] && slices.Contains(closure.Links, link) {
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
	if s.note(id, f); s.setup.Trips[id].Shelter == none {
		d.wants = none
	}
}

func (s *Simulation) note(id vehicles.ID, f fact) {
	if d := &s.drivers[id]; s.guide.learn(d.knows, f) != d.knows {
		d.knows = s.guide.learn(d.knows, f)
		s.passOnNews(id)
	}
}

// orderClosure closes some links now. Drivers learn of it as of any closure, on reaching it.
func (s *Simulation) orderClosure(links []network.LinkID, until engine.Time) error {
	now, g := s.queue.Now(), &s.guide
	if until = cmp.Or(until, engine.Never); until <= now {
		return errors.New("the closure would end before it begins")
	}
	links = slices.Compact(slices.Sorted(slices.Values(s.net.WithDormant(links))))
	for i := len(s.setup.Closures); i < len(g.closures); i++ {
		if !g.lifted[i] && g.closures[i].Until >= until && slices.Equal(g.closures[i].Links, links) {
			return nil // a controller may repeat itself in every interval
		}
	}
	g.closures, g.lifted = append(g.closures, Closure{Links: links, From: now, Until: until}), append(g.lifted, false)
	s.closeRoad(int32(len(g.closures) - 1))
	return nil
}

func (s *Simulation) endOrderedClosures(links []network.LinkID) error {
	err := errors.New("no order has closed that road")
	for i := len(s.setup.Closures); i < len(s.guide.closures); i++ {
		closure := &s.guide.closures[i]
		if !s.guide.lifted[i] && slices.ContainsFunc(closure.Links, func(link network.LinkID) bool { return slices.Contains(links, link) }) {
			closure.Until, err = s.queue.Now(), nil
			s.openRoad(int32(i))
		}
	}
	return err
}

func (s *Simulation) hasOrderedClosure() bool {
	return slices.Contains(s.guide.lifted[len(s.setup.Closures):], false)
}
