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
	from := func(id vehicles.HopID, pos float32) float64 {
		hop := &s.routes.Hops[id]
		need := s.setup.Expect(kind, hop.Link, pos, hop.End, none)
		if hop.Next != none {
			need = s.setup.Expect(kind, hop.Link, pos, s.net.Links[hop.Link].Length, s.routes.Hops[hop.Next].Link) + float64(known[hop.Next]-1)
		}
		return max(need, 0)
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
func (s *Setup) Expect(kind int32, id network.LinkID, from, to float32, onto network.LinkID) float64 {
	net, p, body := s.Network, &s.Energy.Powertrains[kind], &s.Types[kind]
	link := &net.Links[id]
	pace := func(limit float32) float64 { return min(float64(limit)*body.SpeedFactor.Mean, float64(body.MaxSpeed)) }
	speed, metres := pace(link.Speed), float64(max(to-from, 0))
	if onto == none {
		return p.Driving(energy.Stretch{Metres: metres, From: speed, To: speed, Grade: float64(link.Grade)}) + p.Physics.Cabin*metres/speed
	}
	across, limit := net.Crossing(id, onto)
	slow := min(pace(limit), speed)
	leg := energy.Leg{
		Stretch: energy.Stretch{Metres: metres, From: speed, To: slow, Grade: float64(link.Grade)},
		Top:     speed, Accel: float64(body.Accel), Decel: float64(body.Decel),
	}
	turn := energy.Stretch{Metres: float64(across), From: slow, To: pace(net.Links[onto].Speed)}
	return p.DrivingLeg(leg) + p.Driving(turn) + p.Physics.Cabin*(metres/speed+2*turn.Metres/(turn.From+turn.To))
}
