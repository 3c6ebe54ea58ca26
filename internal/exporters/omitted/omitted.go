// Package omitted takes from a setup what no export can carry.
package omitted

import (
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// Strip returns a setup whose roads have only their usual lanes, and names the plan, reversals, controllers and radio that it had.
func Strip(setup *sim.Setup) (*sim.Setup, []string) {
	plain := *setup
	plain.Network = setup.Network.Plain()
	return &plain, control(setup)
}

func control(setup *sim.Setup) (lines []string) {
	plan, planned := plans.Of(setup)
	if planned {
		lines = append(lines, "the plan's routes, shelters, times and stops, for "+units.Count(len(plan.Groups), "group")+": the trips are as without it")
	}
	if links := max(len(plan.Reversals), len(setup.Network.Reversibles())); links > 0 {
		lines = append(lines, "reversals of lanes, on "+units.Count(links, "link")+": the roads keep their usual directions")
	}
	if len(setup.Operators) > 0 || !planned && results.Controlled(setup) {
		lines = append(lines, "the orders of planners, guidance and controllers")
	}
	if setup.Comms != nil {
		lines = append(lines, "the radio network, with its "+units.Count(len(setup.Comms.Units), "roadside unit"))
	}
	return lines
}
