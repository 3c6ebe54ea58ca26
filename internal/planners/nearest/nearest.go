// Package nearest is the baseline planner: everyone heads for the shelter that they would reach soonest on empty roads.
package nearest

import (
	"context"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// Name is the planner's, in scenarios and plans.
const Name = "nearest"

// Planner ignores congestion and capacity. It leaves alone the trips that name their own shelter.
type Planner struct{}

// Plan implements sim.Controller. It gives no orders, since this is what drivers do by themselves.
func (Planner) Plan(sim.View) []sim.Order { return nil }

// Optimize returns Routes with their promise.
func (p Planner) Optimize(ctx context.Context, setup *sim.Setup, _ func(string)) (plans.Plan, error) {
	return p.Routes(setup).WithPromise(ctx, setup, false)
}

// Routes writes down the route from each origin's first home.
func (Planner) Routes(setup *sim.Setup) plans.Plan {
	net, plan := setup.Network, plans.Plan{Claims: plans.Claims{Planner: Name}}
	trees := map[sim.ShelterID]*network.Tree{}
	type key struct {
		origin sim.OriginID
		wants  sim.ShelterID
	}
	groupOf := map[key]int{}
	for _, trip := range setup.Trips {
		if trip.Background || !trip.Home.OnMap() {
			continue
		}
		if group, listed := groupOf[key{trip.Origin, trip.Shelter}]; listed {
			plan.Groups[group].Vehicles++
			continue
		}
		if trees[trip.Shelter] == nil {
			trees[trip.Shelter] = net.TreeTo(sim.TargetsOf(net, setup.Shelters, trip.Shelter), network.TreeOptions{})
		}
		if route := trees[trip.Shelter].FromPlace(trip.Home); route.Exists() {
			links, target := trees[trip.Shelter].Links(route)
			group := plans.GroupAlong(setup, trip.Origin, links, sim.ShelterID(target.Goal))
			group.Vehicles, groupOf[key{trip.Origin, trip.Shelter}] = 1, len(plan.Groups)
			plan.Groups = append(plan.Groups, group)
		}
	}
	return plan
}
