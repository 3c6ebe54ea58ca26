package auto

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// Lever is a kind of order that a plan may give.
type Lever string

// The levers.
const (
	Shelters   Lever = "shelters"   // another than the nearest
	Routes     Lever = "routes"     // another than the quickest on empty roads
	Departures Lever = "departures" // later than a driver is ready
	Contraflow Lever = "contraflow"
	Charging   Lever = "charging"
)

// Levers lists them all.
var Levers = []Lever{Shelters, Routes, Departures, Contraflow, Charging}

// Choices lists the levers for a scenario's reader.
func (Lever) Choices() (names []string) {
	for _, lever := range Levers {
		names = append(names, string(lever))
	}
	return names
}

func (p Planner) may(lever Lever) bool {
	return slices.Contains(p.Levers, lever) && (lever != Contraflow || p.MostReversed > 0)
}

// without takes a lever away from a plan, and reports whether the plan had used it.
func (s *session) without(plan plans.Plan, lever Lever) (_ plans.Plan, wasUsed bool) {
	before := plan
	switch plan.Groups = slices.Clone(plan.Groups); lever {
	case Contraflow:
		plan = s.reversing(plan, nil)
	case Charging:
		plan = withoutStops(plan)
	case Departures:
		for i := range plan.Groups {
			plan.Groups[i].Start, plan.Groups[i].Rate = 0, 0
		}
	default:
		s.straighten(&plan, lever)
	}
	return plan, len(plan.Reversals) != len(before.Reversals) || !slices.EqualFunc(plan.Groups, before.Groups, func(a, b plans.Group) bool {
		return a.GoesLike(b) && a.Rate == b.Rate
	})
}

// straighten gives each group the quickest route to its shelter, or the nearest shelter. A route by way of a station stays.
func (s *session) straighten(plan *plans.Plan, lever Lever) {
	q, wanted := s.quickestUnder(*plan), map[sim.OriginID][]sim.ShelterID{}
	for _, trip := range s.setup.Trips {
		if trip.Shelter != none && !trip.Background && !slices.Contains(wanted[trip.Origin], trip.Shelter) {
			wanted[trip.Origin] = append(wanted[trip.Origin], trip.Shelter)
		}
	}
	for i := range plan.Groups {
		g := &plan.Groups[i]
		if len(g.Links) == 0 || len(g.Stops) > 0 {
			continue
		}
		from, goal := s.setup.Origins[g.Origins[0]].Place, g.Shelter
		if len(g.Origins) > 1 {
			from = network.Beside(network.Spot{Link: g.Links[0]})
		}
		if lever == Shelters && !slices.Contains(wanted[g.Origins[0]], goal) {
			goal = none
		}
		if w := q.from(from, goal); w != nil && (lever == Routes || w.shelter != g.Shelter) {
			g.Shelter, g.Links = w.shelter, plans.GroupAlong(q.setup, g.Origins[0], w.links, w.shelter).Links
		}
	}
}

// withinLimits takes from a plan the levers that it may not use, and reports whether it then keeps to the user's other limits.
func (s *session) withinLimits(plan plans.Plan) (_ plans.Plan, isAllowed bool) {
	// Routes come last, since what is quickest depends on the roads and the shelters.
	for _, lever := range []Lever{Contraflow, Charging, Departures, Shelters, Routes} {
		if !s.may(lever) {
			plan, _ = s.without(plan, lever)
		}
	}
	return plan, len(plan.Reversals) <= s.MostReversed && (!s.Convergent || s.converges(plan))
}

// converges reports whether all routes that pass a junction leave it by one link, or all end there.
func (s *session) converges(plan plans.Plan) bool {
	net, exits := s.setup.Network, map[network.JunctionID]network.LinkID{}
	leave := func(at network.JunctionID, by network.LinkID) bool {
		if _, isMet := exits[at]; !isMet {
			exits[at] = by
		}
		return exits[at] == by
	}
	for _, g := range plan.Groups {
		for i, link := range g.Links {
			home := s.setup.Origins[g.Origins[0]].Place
			startsBeside := i == 0 && len(g.Origins) == 1 && home.Junction == none
			if !startsBeside && !leave(net.Links[link].From, link) ||
				i == len(g.Links)-1 && s.setup.Shelters[g.Shelter].Place.Junction != none && !leave(net.Links[link].To, none) {
				return false
			}
		}
	}
	return true
}
