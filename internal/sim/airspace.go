package sim

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/comms"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// airspace tells the radio where vehicles are. A radio is on from when its driver is ready until the trip ends.
type airspace struct{ *Simulation }

// Locate implements comms.World.
func (a airspace) Locate(vehicle int32, now engine.Time) (orb.Point, bool) {
	id := vehicles.ID(vehicle)
	if !a.isConnected(id) || a.setup.Trips[id].Ready > now || a.isOut(id) {
		return orb.Point{}, false
	}
	// A beacon is nearly always on the air at the instant at which it was written.
	place, sent := a.drivers[id].place, &a.scratch.sent
	if sent.Vehicle == id && sent.At == now && sent.Status == Driving {
		place = network.Beside(sent.Spot)
	} else if at, onRoad := a.traffic.Where(id, now); onRoad {
		place = network.Beside(a.spotOf(at))
	}
	if !place.OnMap() {
		return orb.Point{}, false
	}
	return a.pointOf(place), true
}

func (s *Simulation) pointOf(place network.Place) orb.Point {
	if s.scratch.ruler == nil {
		s.scratch.ruler = s.net.NewRuler()
	}
	return s.scratch.ruler.Point(place)
}

// AppendNear implements comms.World. Only vehicles on the road relay.
func (a airspace) AppendNear(near []comms.Neighbour, at orb.Point, radius float64, now engine.Time) []comms.Neighbour {
	t := &a.scratch
	if t.roadsNear == nil {
		t.roadsNear = linksBySquare(a.net, radius)
	}
	t.positions = t.positions[:0]
	for _, link := range t.roadsNear[squareAt(at, radius)] {
		t.positions = a.appendOnLink(t.positions, link, now)
	}
	for _, p := range t.positions {
		if a.isConnected(p.Vehicle) && !a.isOut(p.Vehicle) {
			near = append(near, comms.Neighbour{Vehicle: int32(p.Vehicle), At: a.pointOf(network.Beside(a.spotOf(p)))})
		}
	}
	return near
}

// squareAt cuts the map into squares of half a radius.
func squareAt(p orb.Point, radius float64) tile {
	return tile{int32(math.Floor(2 * p[0] / radius)), int32(math.Floor(2 * p[1] / radius))}
}

// linksBySquare lists, for each square, the links that may come within a radius of it.
func linksBySquare(net *network.Network, radius float64) map[tile][]network.LinkID {
	near := map[tile][]network.LinkID{}
	for id := range net.Links {
		bound := net.Links[id].Shape.Bound().Pad(radius)
		low, high := squareAt(bound.Min, radius), squareAt(bound.Max, radius)
		for t := low; t.row <= high.row; t.row++ {
			for t.column = low.column; t.column <= high.column; t.column++ {
				near[t] = append(near[t], network.LinkID(id))
			}
		}
	}
	return near
}
