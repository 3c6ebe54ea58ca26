package sim

import (
	"fmt"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// leaveHome has a driver who is ready set off, unless an order keeps them.
func (s *Simulation) leaveHome(id vehicles.ID) {
	c := &s.control
	if c.courses != nil {
		switch course, origin := &c.courses[id], s.setup.Trips[id].Origin; {
		case course.hasLeft:
			return
		case course.leavesAt > s.queue.Now():
			s.schedule(course.leavesAt, leavesHome, int32(id))
			return
		case c.held != nil && c.held[origin] && s.isEvacuee(id) && s.complies(id) && !s.isOverrun(id):
			if !course.isHeld {
				course.isHeld, c.waiting[origin] = true, append(c.waiting[origin], id)
				c.heldBack++
			}
			return
		}
		c.courses[id].hasLeft = true
	}
	s.setOff(id)
}

func (s *Simulation) isHeld(id vehicles.ID) bool {
	return s.control.courses != nil && s.control.courses[id].isHeld
}

func (s *Simulation) endHold(id vehicles.ID) {
	if s.isHeld(id) {
		s.control.courses[id].isHeld = false
		s.control.heldBack--
	}
}

func (s *Simulation) scheduleDeparture(id vehicles.ID, at engine.Time) error {
	s.prepareCourses()
	course := &s.control.courses[id]
	switch {
	case at < 0 || at == engine.Never:
		return fmt.Errorf("vehicle %d cannot leave at that time", id)
	case course.hasLeft:
		return fmt.Errorf("vehicle %d has already set off", id)
	case !s.complies(id):
		s.control.result.Ignored++
		return nil
	}
	if course.leavesAt = at; s.setup.Trips[id].Ready <= s.queue.Now() {
		s.schedule(max(at, s.queue.Now()), leavesHome, int32(id))
	}
	return nil
}

func (s *Simulation) holdOrigin(origin OriginID, hold bool) error {
	c := &s.control
	if origin < 0 || int(origin) >= len(s.setup.Origins) {
		return fmt.Errorf("there is no origin %d", origin)
	}
	if s.prepareCourses(); c.held == nil {
		c.held, c.waiting = make([]bool, len(s.setup.Origins)), make([][]vehicles.ID, len(s.setup.Origins))
	}
	wasHeld := c.held[origin]
	if c.held[origin] = hold; hold {
		if !wasHeld {
			s.callBack(origin)
		}
		return nil
	}
	waiting := c.waiting[origin]
	c.waiting[origin] = nil
	for _, id := range waiting {
		s.endHold(id)
		s.leaveHome(id)
	}
	return nil
}

// callBack holds those of an origin who have set off, but still wait at home for a gap.
func (s *Simulation) callBack(origin OriginID) {
	for _, id := range s.byReady[:s.readied] {
		c := &s.control.courses[id]
		if s.setup.Trips[id].Origin == origin && c.entry != none && s.result.Vehicles[id].Depart == engine.Never && s.isEvacuee(id) && s.complies(id) && !s.isOut(id) {
			s.stopWaiting(id)
			s.drivers[id].place, c.hasLeft = s.setup.Trips[id].Home, false
			s.leaveHome(id)
		}
	}
}
