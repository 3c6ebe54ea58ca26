package sim

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// course is the orders that a driver is following.
type course struct {
	leavesAt engine.Time
	route    vehicles.HopID // or None
	stops    int32          // an index into stopLists, or None
	// While it waits for a gap, the route on which it will join the road, and where.
	entry    vehicles.HopID
	entryPos float32

	stopsMade       uint8
	knowsCharge     bool // see Order
	isNew           bool // it has yet to be acted on
	hasLeft, isHeld bool
}

func (s *Simulation) prepareCourses() {
	if s.control.courses == nil {
		s.control.courses = slices.Repeat([]course{{route: none, stops: none, entry: none}}, len(s.drivers))
	}
}

// receive gives a driver an order.
func (s *Simulation) receive(id vehicles.ID, d directive) {
	if !s.complies(id) {
		s.control.result.Ignored++
		return
	}
	if d.shelter != none {
		s.drivers[id].wants = d.shelter
	}
	if d.route != none || d.stops != none {
		s.prepareCourses()
	}
	if s.control.courses == nil {
		return
	}
	c := &s.control.courses[id]
	c.route, c.stops, c.stopsMade, c.knowsCharge, c.isNew = d.route, d.stops, 0, d.knowsCharge, c.hasLeft
	// An order to stop where the driver already is has been carried out.
	if stop := s.nextStop(id); stop != none && s.energy.drivers[id].onSite && s.energy.drivers[id].station == stop {
		s.passStop(c, stop)
	}
	s.actOnOrder(id)
}

// actOnOrder has a driver who is under way change course. One who is about to rejoin the road does so then.
func (s *Simulation) actOnOrder(id vehicles.ID) {
	c, now := &s.control.courses[id], s.queue.Now()
	if !c.isNew || s.isOut(id) {
		return
	}
	at, onRoad := s.traffic.Where(id, now)
	switch {
	case onRoad:
		if c.isNew = !s.reconsider(id, at); c.isNew {
			s.schedule(now+engine.Second, heedsOrder, int32(id))
		}
	case s.drivers[id].parked:
		c.isNew = false
		s.setOff(id)
	case c.entry != none && c.route != none && s.findOn(c.route, s.routes.Hops[c.entry].Link) == none:
		// It must leave by another way, and so loses its place in the driveway's queue.
		s.leaveOtherwise(id)
	}
}

// noteEntry records that a vehicle waits for a gap or, with None, that it has found one.
func (s *Simulation) noteEntry(id vehicles.ID, route vehicles.HopID, pos float32) {
	if s.control.courses == nil {
		return
	}
	c := &s.control.courses[id]
	if c.entry, c.entryPos = route, pos; route == none && c.isNew {
		s.schedule(s.queue.Now(), heedsOrder, int32(id))
	}
}

// findOn is the first hop of a route that is on a link, or None.
func (s *Simulation) findOn(route vehicles.HopID, link network.LinkID) vehicles.HopID {
	for route != none && s.routes.Hops[route].Link != link {
		route = s.routes.Hops[route].Next
	}
	return route
}

// nextStop is the station at which a driver has been told to stop next, or None.
func (s *Simulation) nextStop(id vehicles.ID) int32 {
	if s.control.courses == nil {
		return none
	}
	if c := &s.control.courses[id]; c.stops != none && int(c.stopsMade) < len(s.control.stopLists[c.stops]) {
		return s.control.stopLists[c.stops][c.stopsMade]
	}
	return none
}

// passStop moves an ordered route on to a station, and past it onto the road's other direction if the route turns round there.
func (s *Simulation) passStop(c *course, station int32) {
	if c.stopsMade++; c.route == none {
		return
	}
	var at network.Target
	if c.route, at = s.passing(c.route, station, 0); c.route == none || s.stations[station].Place.Junction != none {
		return
	}
	if stops := s.control.stopLists[c.stops][c.stopsMade:]; len(stops) > 0 {
		if next, _ := s.passing(c.route, stops[0], at.Pos); next == c.route {
			return
		}
	}
	if hop := &s.routes.Hops[c.route]; hop.Next != none && s.routes.Hops[hop.Next].Link == s.net.Links[hop.Link].Reverse {
		c.route = hop.Next
	}
}

// makeStop moves a driver's orders on past the station at which they stand, and says how much to charge there.
func (s *Simulation) makeStop(id vehicles.ID, station int32) firstStop {
	c, from := &s.control.courses[id], s.outsetAt(s.stations[station].Place)
	s.passStop(c, station)
	next, found := way{}, false
	if c.route != none && s.nextStop(id) != station {
		next, found = s.alongOrderedRoute(id, from)
	}
	if !found && s.nextStop(id) != none {
		next = s.wayToStation(id, s.nextStop(id), from)
	} else if !found {
		next = s.chooseShelter(id, from)
	}
	gauge, _ := s.gaugeOf(id)
	target := s.targetFor(id, gauge, s.needOf(id, next))
	if level := gauge.Level(s.queue.Now()); target <= level && s.stations[station].Session == 0 || level == gauge.Capacity {
		station = none
	}
	return firstStop{station: station, target: target}
}

func (s *Simulation) wayToStation(id vehicles.ID, station int32, from outset) way {
	tree := s.guide.tree(s.goalOf(station), s.drivers[id].knows, s.queue.Now())
	return along(tree, from.search(tree))
}

// dropRoute has a driver find their own way from now on.
func (s *Simulation) dropRoute(id vehicles.ID) {
	if s.control.courses != nil && s.control.courses[id].route != none {
		s.control.courses[id].route = none
		s.control.result.Dropped++
	}
}

func (s *Simulation) dropStops(id vehicles.ID) {
	if s.nextStop(id) != none {
		s.control.courses[id].stops = none
	}
}

// orderedWay is the way to the next stop or to the shelter that a driver's orders give. It drops those that cannot be followed.
func (s *Simulation) orderedWay(id vehicles.ID, from outset) (w way, found bool) {
	if s.control.courses == nil {
		return w, false
	}
	// A stop that is listed twice is a second session on the spot.
	if stop := s.nextStop(id); s.control.courses[id].route != none && (stop == none || from.state != none || from.place != s.stations[stop].Place) {
		if w, found = s.alongOrderedRoute(id, from); found && s.canAfford(id, w) {
			return w, true
		}
		s.dropRoute(id)
	}
	if stop := s.nextStop(id); stop != none {
		if w = s.wayToStation(id, stop, from); w.Exists() && s.canAfford(id, w) {
			return w, true
		}
		s.dropStops(id)
	}
	return w, false
}

// canAfford lets an order that knows the charge, or that has stops, spend a driver's reserve. Other orders take no thought for energy.
func (s *Simulation) canAfford(id vehicles.ID, w way) bool {
	gauge, runsOut := s.gaugeOf(id)
	if !runsOut {
		return true
	}
	left := s.levelAt(id, gauge, s.queue.Now()) - s.needOf(id, w)
	if c := &s.control.courses[id]; !c.knowsCharge && c.stops == none {
		left -= gauge.Reserve * gauge.Capacity
	}
	return left >= 0
}
