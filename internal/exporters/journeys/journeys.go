// Package journeys finds the way on which each vehicle of a setup sets off, for the exports that must name it.
package journeys

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// Journey is the way on which a vehicle sets off. The goal of its route's target is the shelter.
type Journey struct {
	Vehicle int
	Tree    *network.Tree
	Route   network.Route
}

// Plan sends each vehicle to its own shelter or, if it is an evacuee with none or no way there, to the nearest.
// It leaves out the vehicles that have no route, or are never ordered out.
func Plan(setup *sim.Setup) (journeys []Journey) {
	trees := map[sim.ShelterID]*network.Tree{}
	treeTo := func(wanted sim.ShelterID) *network.Tree {
		if trees[wanted] == nil {
			trees[wanted] = setup.Network.TreeTo(sim.TargetsOf(setup.Network, setup.Shelters, wanted), network.TreeOptions{})
		}
		return trees[wanted]
	}
	for id, trip := range setup.Trips {
		if trip.Ready == engine.Never || !trip.Home.OnMap() {
			continue
		}
		tree := treeTo(trip.Shelter)
		route := tree.FromPlace(trip.Home)
		if !route.Exists() && !trip.Background {
			tree = treeTo(network.None)
			route = tree.FromPlace(trip.Home)
		}
		if route.Exists() {
			journeys = append(journeys, Journey{id, tree, route})
		}
	}
	return journeys
}
