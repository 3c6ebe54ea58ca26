package auto

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// withStops adds to a plan whose groups are each for one origin and any type the groups of another that stop at stations.
// Drivers with more charge than those keep the first plan's routes.
func (s *session) withStops(plan, charging plans.Plan) plans.Plan {
	isGiven, ofOrigin := map[network.LinkID]bool{}, map[sim.OriginID][]plans.Group{}
	for _, r := range plan.Reversals {
		isGiven[r.Link] = true
	}
	for _, g := range plan.Groups {
		ofOrigin[g.Origins[0]] = append(ofOrigin[g.Origins[0]], g)
	}
	plan.Groups = slices.Clone(plan.Groups)
	stopsBelow := false
	for i, g := range charging.Groups {
		if i > 0 && (charging.Groups[i-1].Origin != g.Origin || charging.Groups[i-1].Type != g.Type) {
			stopsBelow = false
		}
		if len(g.Stops) > 0 && !slices.ContainsFunc(g.Links, func(link network.LinkID) bool { return isGiven[link] }) {
			// Any charge at all sets it above the groups for everyone.
			g.MinCharge, stopsBelow = max(g.MinCharge, 1e-4), true
			plan.Groups = append(plan.Groups, g)
		} else if stopsBelow {
			for _, other := range ofOrigin[g.Origins[0]] {
				other.Type, other.MinCharge = g.Type, g.MinCharge
				plan.Groups = append(plan.Groups, other)
			}
			stopsBelow = false
		}
	}
	return s.recounted(plan)
}

// recounted has each group list the drivers that it gets on the scenario's own seed.
func (s *session) recounted(plan plans.Plan) plans.Plan {
	for i, members := range plan.Assign(s.setup).Members {
		plan.Groups[i].Vehicles = len(members)
	}
	return plan
}

// withoutStops leaves those who would have stopped to their origin's other groups, or else to themselves.
func withoutStops(plan plans.Plan) plans.Plan {
	forAny := map[string]bool{}
	for _, g := range plan.Groups {
		forAny[g.Origin] = forAny[g.Origin] || g.Type == none
	}
	plan.Groups = slices.DeleteFunc(plan.Groups, func(g plans.Group) bool { return len(g.Stops) > 0 || g.MinCharge > 0 && forAny[g.Origin] })
	return plan
}
