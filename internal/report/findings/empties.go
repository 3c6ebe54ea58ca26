package findings

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
)

// Empties sums the vehicles that ran out of fuel or charge on one street or in one named place.
type Empties struct {
	Name           string
	Links          []network.LinkID
	Point          orb.Point // of the last
	AtHome, OnRoad int
	Overrun        int // of both, afterwards
	First, Last    engine.Time
}

// EmptiesByPlace returns the places where vehicles ran out, the one with the most first.
func EmptiesByPlace(r *sim.Result) []Empties {
	var places []Empties
	net, index := r.Setup.Network, map[string]int{}
	rings := findRoundabouts(net)
	for id, v := range r.Vehicles {
		at := results.EmptyAt(r, id)
		if at == engine.Never {
			continue
		}
		trip, atHome := &r.Setup.Trips[id], v.Depart == engine.Never
		name, link := "Away from the roads", StreetAt(net, trip.Home)
		if atHome {
			name = placeName(net, rings, &r.Setup.Origins[trip.Origin])
		} else if link = emptyLink(r, id); link != none {
			name = roadName(net, rings, link)
		}
		if _, known := index[name]; !known {
			index[name], places = len(places), append(places, Empties{Name: name, First: at})
		}
		p := &places[index[name]]
		if atHome {
			p.AtHome++
		} else {
			p.OnRoad++
		}
		if v.Outcome == sim.Overrun {
			p.Overrun++
		}
		if p.First = min(p.First, at); at >= p.Last {
			p.Last, p.Point = at, r.Energy[id].EmptyPoint
		}
		if link != none && !slices.Contains(p.Links, link) {
			p.Links = append(p.Links, link)
		}
	}
	slices.SortStableFunc(places, func(a, b Empties) int { return cmp.Compare(b.AtHome+b.OnRoad, a.AtHome+a.OnRoad) })
	return places
}

// emptyLink is either direction of the road on which a vehicle ran out, or network.None.
func emptyLink(r *sim.Result, id int) network.LinkID {
	const farthest = 500 // metres; a station may stand back from its road
	spot, _, found := r.Setup.Network.Snap(r.Energy[id].EmptyPoint, farthest, func(s network.Spot) bool { return r.Links[s.Link].Vehicles > 0 })
	if !found {
		return none
	}
	return spot.Link
}
