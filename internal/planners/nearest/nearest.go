// Package nearest is the baseline planner: everyone heads for the shelter that they would reach soonest on empty roads.
package nearest

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Planner ignores congestion and capacity. It leaves alone the trips that name their own shelter.
type Planner struct{}

// Plan implements sim.Controller.
func (Planner) Plan(view sim.View) []sim.Order {
	var orders []sim.Order
	for i, trip := range view.Trips() {
		if trip.Shelter != network.None {
			continue
		}
		if shelter := view.NearestShelter(vehicles.ID(i)); shelter != network.None {
			orders = append(orders, sim.Order{Kind: sim.Direct, Vehicle: vehicles.ID(i), Shelter: shelter})
		}
	}
	return orders
}
