package sim

import (
	"math"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// driver is what one evacuee wants and knows.
type driver struct {
	offRoadSince engine.Time
	retryAt      engine.Time   // while parked
	place        network.Place // where the vehicle is while off the road
	wants        ShelterID     // None for the nearest
	knows        Knowledge
	parked       bool // it has no way to go for now
	listed       bool // in the list of those that have been parked
}

// turnRoundTime is how long it takes to pull over and face the other way.
const turnRoundTime = 15 * engine.Second

// setOff has a vehicle that is off the road wait for a gap, or park if its driver knows of no way out.
func (s *Simulation) setOff(id vehicles.ID) {
	if s.isOverrun(id) {
		return
	}
	d := &s.drivers[id]
	if s.control.courses != nil {
		s.control.courses[id].isNew = false
	}
	stop := s.chooseWay(id, s.outsetAt(d.place))
	tree, route := stop.tree, stop.Route
	if d.parked = false; !route.Exists() {
		if !s.walkIn(id) && !s.retreat(id, tree) && !s.findBerth(id) {
			s.park(id)
		}
		return
	}
	if stop.station != none && isAtEnd(route) {
		s.noteDeparture(id)
		d.offRoadSince = s.queue.Now()
		s.headFor(id, stop.station)
		s.reachStation(id, stop.station)
		return
	}
	if gauge, runsOut := s.gaugeOf(id); runsOut && isEmpty(gauge, gauge.Level(s.queue.Now())) && !isAtEnd(route) {
		s.runOut(id)
		return
	}
	// One who starts at a junction sees at once that a road from it is closed.
	if link := s.net.LinkOf(route.From); d.place.Junction != none && s.closures[link] > 0 {
		s.learnOfClosures(id, link)
		s.setOff(id)
		return
	}
	if s.seesFireOnRoute(id, stop.way) {
		s.setOff(id)
		return
	}
	s.enter(id, s.adopt(id, stop.way), route.Pos)
}

// stopWaiting ends a vehicle's wait for a gap.
func (s *Simulation) stopWaiting(id vehicles.ID) {
	if s.control.courses != nil {
		s.control.courses[id].entry = none
	}
	s.traffic.Remove(id, s.queue.Now())
	s.stand(id)
}

func (s *Simulation) leaveOtherwise(id vehicles.ID) {
	s.stopWaiting(id)
	s.setOff(id)
}

func (s *Simulation) enter(id vehicles.ID, route vehicles.HopID, pos float32) {
	if s.net.Links[s.routes.Hops[route].Link].Lanes == 0 {
		s.schedule(s.queue.Now()+turnRoundTime, rejoins, int32(id)) // it has pulled over from a road that is clearing
		return
	}
	var start vehicles.Start
	// A planning network's link stands for many streets, so its traffic does not squeeze out of one driveway.
	if s.net.Links[s.routes.Hops[route].Link].Capacity > 0 {
		start = vehicles.Start{Lane: vehicles.ClearestLane, Speed: math.MaxFloat32, OrSlower: true}
	}
	s.enterAs(id, s.routes.Unpinned(route), pos, start)
}

func (s *Simulation) enterAs(id vehicles.ID, route vehicles.HopID, pos float32, start vehicles.Start) {
	if start.SpeedFactor = s.speedFactor(id); s.setup.Fire != nil {
		s.awaitGap(id, route, pos)
		start.SpeedFactor *= s.paceAt(id, s.drivers[id].place.Spot)
	}
	s.noteEntry(id, route, pos)
	s.traffic.Enter(vehicles.Entry{Vehicle: id, Type: s.setup.Trips[id].Type, Route: route, Pos: pos, Start: start}, s.queue.Now())
}

// speedFactor is a driver's speed over the limit, in clear air.
func (s *Simulation) speedFactor(id vehicles.ID) float32 {
	if s.setup.Itineraries != nil && s.setup.Itineraries[id].Start.SpeedFactor != 0 {
		return s.setup.Itineraries[id].Start.SpeedFactor
	}
	factor := s.setup.Types[s.setup.Trips[id].Type].SpeedFactor
	return float32(s.speeds.Normal(uint64(id), factor.Mean, factor.Deviation, factor.Min, factor.Max))
}

func fromPlace(tree *network.Tree, place network.Place) network.Route {
	if !place.OnMap() {
		return network.NoRoute
	}
	return tree.FromPlace(place)
}

// adopt stores a route as the one that a vehicle is to follow.
func (s *Simulation) adopt(id vehicles.ID, w way) vehicles.HopID {
	hop := s.hopOf(id, w)
	if goal := s.routes.Hops[hop].Goal; s.stationOf(goal) == none {
		s.result.Vehicles[id].Shelter = ShelterID(goal)
	}
	s.noteRoute(id, hop, w.Pos)
	return hop
}

func (s *Simulation) heed(notice vehicles.Notice) {
	id := notice.Vehicle
	if s.hasRunOut(id) {
		return
	}
	switch notice.Kind {
	case vehicles.Entered:
		if s.noteDeparture(id) && s.setup.Itineraries != nil {
			s.refreshItinerary(id)
		}
		s.drive(id)
		s.switchOn(id)
		s.noteEntry(id, none, 0)
	case vehicles.MovedOn:
		s.recordStandstill(id, notice.Since, notice.Until)
	case vehicles.Reached:
		s.reachEnd(id)
	case vehicles.Halted:
		if s.setup.Itineraries != nil {
			s.beginStop(id, notice.Since)
		} else {
			s.rollInOrRunOut(id)
		}
	case vehicles.Barred:
		s.meetClosure(id)
	case vehicles.Impatient:
		s.losePatience(id)
	}
}

// reachEnd takes a vehicle off the road for the station or shelter at which its route ends.
func (s *Simulation) reachEnd(id vehicles.ID) {
	if s.pullOver(id); s.isEvacuee(id) && s.tanks != nil && s.energy.drivers[id].station != none {
		s.reachStation(id, s.energy.drivers[id].station)
	} else {
		s.reachShelter(id, s.result.Vehicles[id].Shelter)
	}
}

// noteDeparture books a vehicle's starting to move, and reports whether that is for the first time.
func (s *Simulation) noteDeparture(id vehicles.ID) (first bool) {
	record := &s.result.Vehicles[id]
	if record.Depart != engine.Never {
		s.recordWaitOnVerge(id, s.queue.Now())
		return false
	}
	if record.Depart = s.queue.Now(); s.isEvacuee(id) {
		s.departed++
	}
	return true
}

// pullOver takes a vehicle off the road where it is.
func (s *Simulation) pullOver(id vehicles.ID) {
	now := s.queue.Now()
	at, _ := s.traffic.Where(id, now)
	s.recordStint(id, now)
	s.follow(at, now)
	s.traffic.Remove(id, now)
	s.switchOff(id)
	s.drivers[id].place, s.drivers[id].offRoadSince = network.Beside(s.spotOf(at)), now
	s.stand(id)
}

// recordWaitOnVerge counts it as a standstill like any other, or those who are cut off for hours would show in no figure.
func (s *Simulation) recordWaitOnVerge(id vehicles.ID, until engine.Time) {
	if s.hasRunOut(id) {
		return
	}
	from := min(s.drivers[id].offRoadSince, until)
	s.result.Vehicles[id].Waiting += until - from
	s.recordStandstill(id, from, until)
}

// recordStint ends with the trip of a vehicle that runs out, although that stays on the road.
func (s *Simulation) recordStint(id vehicles.ID, now engine.Time) {
	if s.hasRunOut(id) {
		return
	}
	stint, record := s.traffic.Stint(id, now), &s.result.Vehicles[id]
	record.Distance += stint.Distance
	record.Waiting += stint.Waiting
	s.recordStandstill(id, now-stint.Standing, now)
}
