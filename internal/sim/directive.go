package sim

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// directive is a Direct order that has been checked, as a flat value that a packet can carry.
type directive struct {
	route       vehicles.HopID // or None; only its links count
	shelter     ShelterID      // or None
	stops       int32          // an index into stopLists, or None
	knowsCharge bool
}

func (s *Simulation) direct(o *Order, how delivery) error {
	d, err := s.check(o)
	switch {
	case err != nil:
		return err
	case how == beforehand:
		s.receive(o.Vehicle, d)
	case s.radio != nil:
		s.transmit(o.Vehicle, d, how)
	case s.isOut(o.Vehicle):
		// Only without a radio, where the controller sees every vehicle, could it have known.
		return fmt.Errorf("the trip of vehicle %d has ended", o.Vehicle)
	default:
		s.receive(o.Vehicle, d)
	}
	return nil
}

// isOut is true once a vehicle will drive no further.
func (s *Simulation) isOut(id vehicles.ID) bool {
	return s.result.Vehicles[id].Outcome != Unfinished || s.hasRunOut(id)
}

// check refuses what no driver could do, whatever the traffic and wherever the vehicle is.
func (s *Simulation) check(o *Order) (d directive, err error) {
	d = directive{route: none, shelter: o.Shelter, stops: none, knowsCharge: o.KnowsCharge}
	switch {
	case o.Shelter < none || int(o.Shelter) >= len(s.setup.Shelters) || o.Shelter != none && s.setup.Shelters[o.Shelter].Background:
		return d, fmt.Errorf("there is no shelter %d", o.Shelter)
	case len(o.Links) > 0:
		if d.route, err = s.checkRoute(o); err != nil {
			return d, err
		}
		d.shelter = ShelterID(s.routes.Hops[d.route].Goal)
	case o.Shelter != none && !s.canReach(o.Vehicle, o.Shelter):
		return d, fmt.Errorf("no road leads from the home of vehicle %d to the shelter %q", o.Vehicle, s.setup.Shelters[o.Shelter].Name)
	}
	if len(o.Stops) == 0 {
		return d, nil
	} else if len(o.Stops) > math.MaxUint8 {
		return d, errors.New("it has more stops than any trip needs")
	}
	if err := s.checkStops(o, d.route); err != nil {
		return d, err
	}
	lists := &s.control.stopLists
	if d.stops = int32(slices.IndexFunc(*lists, func(stops []int32) bool { return slices.Equal(stops, o.Stops) })); d.stops == none {
		d.stops, *lists = int32(len(*lists)), append(*lists, slices.Clone(o.Stops))
	}
	return d, nil
}

func (s *Simulation) canReach(id vehicles.ID, goal ShelterID) bool {
	home, nearest := s.setup.Trips[id].Home, s.guide.tree(none, 0, 0)
	if route := fromPlace(nearest, home); route.Exists() && nearest.Goal(route) == int32(goal) {
		return true
	}
	return fromPlace(s.guide.tree(goal, 0, 0), home).Exists()
}

// checkRoute stores an order's links, with the quickest way on from them to its shelter or else to the nearest.
// It may turn round at a stop: its legs are stored anew as they are driven, so no lane need join them.
func (s *Simulation) checkRoute(o *Order) (vehicles.HopID, error) {
	states, stuck := s.net.Follow(s.path[:0], network.State(o.Links[0]), o.Links[1:], s.classOf(o.Vehicle))
	for stuck != none {
		rest := o.Links[len(states)-1:]
		if !slices.ContainsFunc(o.Stops, func(stop int32) bool {
			return stop >= 0 && int(stop) < len(s.stations) && s.net.Joins(s.stations[stop].Place, rest[0], rest[1])
		}) {
			return none, fmt.Errorf("its route cannot turn from %s to %s", s.net.Describe(rest[0]), s.net.Describe(rest[1]))
		}
		states, stuck = s.net.Follow(states, network.State(rest[1]), rest[2:], s.classOf(o.Vehicle))
	}
	s.path = states
	tree, last := s.guide.tree(o.Shelter, 0, 0), len(states)-1
	rest := tree.From(states[last], 0)
	if !rest.Exists() {
		return none, fmt.Errorf("its route ends on %s, from which no road leads to its shelter", s.net.Describe(o.Links[last]))
	}
	class := s.classOf(o.Vehicle)
	return s.routes.Prepend(states[:last], s.guide.store(s.routes, tree, rest, class), class), nil
}

func (s *Simulation) checkStops(o *Order, route vehicles.HopID) error {
	gauge, runsOut := s.gaugeOf(o.Vehicle)
	if !runsOut {
		return fmt.Errorf("vehicle %d has no range, battery or tank, so it makes no stops", o.Vehicle)
	}
	for _, stop := range o.Stops {
		if stop < 0 || int(stop) >= len(s.stations) {
			return fmt.Errorf("there is no station %d", stop)
		}
		station := &s.stations[stop]
		if station.Fuel != gauge.Fuel {
			return fmt.Errorf("the station %q has no %s", station.Name, gauge.Fuel)
		}
		if route == none {
			if !s.canReach(o.Vehicle, s.goalOf(stop)) {
				return errors.New("no road leads to the station " + station.Name)
			}
		} else if route, _ = s.passing(route, stop, 0); route == none {
			return fmt.Errorf("its route does not pass the station %q, or not in the order of its stops", station.Name)
		}
	}
	return nil
}

// passing finds where a route, from a position on its first link, first comes to a station. The hop is None if it never does.
func (s *Simulation) passing(route vehicles.HopID, station int32, pos float32) (vehicles.HopID, network.Target) {
	targets := s.net.AppendTargets(nil, s.stations[station].Place, int32(s.goalOf(station)))
	for ; route != none; route, pos = s.routes.Hops[route].Next, 0 {
		for _, target := range targets {
			if target.Link == s.routes.Hops[route].Link && target.Pos >= pos {
				return route, target
			}
		}
	}
	return none, network.Target{}
}
