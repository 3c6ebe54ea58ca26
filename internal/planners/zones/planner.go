// Package zones is the zone-schedule planner.
package zones

import (
	"context"
	"errors"

	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// Name is the planner's, in scenarios and plans.
const Name = "zone-schedule"

// Planner is its settings.
type Planner struct{ method.Settings }

// Optimize plans a Setup's whole evacuation.
func (Planner) Optimize(context.Context, *sim.Setup, func(string)) (plans.Plan, error) {
	return plans.Plan{}, errors.New(Name + " is not supported by this version of evacsim")
}
