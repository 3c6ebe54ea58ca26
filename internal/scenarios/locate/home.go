package locate

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/paulmach/orb"
)

// Nowhere is the home of a vehicle with no road in reach.
var Nowhere = network.AtJunction(network.None)

// Ways knows from where some shelters can be reached.
type Ways struct {
	net  *network.Network
	tree *network.Tree
}

// WaysTo searches the network for the ways to some places.
func WaysTo(net *network.Network, shelters ...network.Place) Ways {
	var targets []network.Target
	for i, place := range shelters {
		targets = net.AppendTargets(targets, place, int32(i))
	}
	return Ways{net, net.TreeTo(targets, network.TreeOptions{})}
}

// LeadFrom reports whether a shelter can be reached from a place.
func (w Ways) LeadFrom(p network.Place) bool { return w.tree.FromPlace(p).Exists() }

func (w Ways) leadFrom(s network.Spot) bool { return w.LeadFrom(network.Beside(s)) }

// Home returns the nearest place from which a shelter can be reached, and how far off it is.
// If there is none it returns the nearest road and false.
func (w Ways) Home(at Position) (place network.Place, distance float64, found bool) {
	if found = at.Junction != network.None && w.LeadFrom(at.Place()); found || at.IsPlanningNode(w.net) {
		return at.Place(), 0, found
	}
	spot, distance := at.Nearest, at.Distance
	if !w.leadFrom(spot) {
		if spot, distance, found = w.net.Snap(at.Point, LongestSnap, w.leadFrom); !found {
			return network.Beside(at.Nearest), at.Distance, false
		}
	}
	spot, distance = offMotorway(w.net, at.Point, spot, distance, w.leadFrom)
	return network.Beside(spot), distance, true
}

// offMotorway prefers any other road that is not much farther off, since no driveway opens onto a motorway.
func offMotorway(net *network.Network, p orb.Point, spot network.Spot, distance float64, usable func(network.Spot) bool) (network.Spot, float64) {
	const handicap = 300
	ordinary := func(s network.Spot) bool { return net.Links[s.Link].Class != network.Motorway && usable(s) }
	if net.Links[spot.Link].Class == network.Motorway {
		if other, farther, ok := net.Snap(p, min(distance+handicap, LongestSnap), ordinary); ok {
			return other, farther
		}
	}
	return spot, distance
}
