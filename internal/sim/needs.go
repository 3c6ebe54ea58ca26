package sim

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// needs is what drivers expect the stored routes to take, on empty roads. It is a cache, filled as routes are asked about.
type needs struct {
	byType [][]float32 // by hop: the joules from the start of its link, plus 1; 0 until known
	open   []vehicles.HopID
}

// need is the joules that a vehicle must have at a position on a route's first link to get to its end.
// A descent makes up for a climb before it only if the vehicle gets to the top.
func (s *Simulation) need(id vehicles.ID, route vehicles.HopID, pos float32) float64 {
	kind := s.setup.Trips[id].Type
	if s.needs.byType == nil {
		s.needs.byType = make([][]float32, len(s.setup.Types))
	}
	known := s.needs.byType[kind]
	if missing := len(s.routes.Hops) - len(known); missing > 0 {
		known = append(known, make([]float32, missing)...)
		s.needs.byType[kind] = known
	}
	gauge, _ := s.gaugeOf(id)
	from := func(id vehicles.HopID, pos float32) float64 {
		hop, body := &s.routes.Hops[id], &s.setup.Types[kind]
		if hop.Next == none {
			return max(Expect(s.net, body, gauge.Model, hop.Link, max(hop.End-pos, 0), none), 0)
		}
		metres := max(s.net.Links[hop.Link].Length-pos, 0)
		return max(Expect(s.net, body, gauge.Model, hop.Link, metres, s.routes.Hops[hop.Next].Link)+float64(known[hop.Next]-1), 0)
	}
	open := s.needs.open[:0]
	for hop := s.routes.Hops[route].Next; hop != none && known[hop] == 0; hop = s.routes.Hops[hop].Next {
		open = append(open, hop)
	}
	for i := len(open) - 1; i >= 0; i-- {
		known[open[i]] = float32(from(open[i], 0)) + 1
	}
	s.needs.open = open
	return from(route, pos)
}

// Expect is the joules that a type takes, with no traffic, along part of a link and then through the turn onto another, or None.
func Expect(net *network.Network, body *vehicles.Type, model *energy.Model, id network.LinkID, metres float32, onto network.LinkID) float64 {
	link, cabin := &net.Links[id], float32(model.Physics.Cabin)
	pace := func(limit float32) float32 { return min(limit*float32(body.SpeedFactor.Mean), body.MaxSpeed) }
	speed := pace(link.Speed)
	if onto == none {
		return float64(model.Driving(metres, speed*speed, speed*speed, link.Grade) + cabin*metres/speed)
	}
	across, limit := net.Crossing(id, onto)
	slow, next := min(pace(limit), speed), pace(net.Links[onto].Speed)
	along := model.Leg(energy.NewPedals(body.Accel, body.Decel), metres, speed*speed, speed*speed, slow*slow, link.Grade)
	return float64(along + model.Driving(across, slow*slow, next*next, 0) + cabin*(metres/speed+2*across/(slow+next)))
}
