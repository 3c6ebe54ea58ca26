// Package planners is the registry of optimizers, and runs them.
package planners

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/planners/rolling"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// Guidance plans as nearest does, and has a scenario add the controller of package guidance.
const Guidance = "guidance"

// Planner is an optimizer with its settings. It stands as a Setup's Controller until Prepare puts its plan there.
type Planner interface {
	sim.Controller
	// Optimize calls progress, if that is not nil, with a line for each round.
	Optimize(ctx context.Context, setup *sim.Setup, progress func(line string)) (plans.Plan, error)
}

// replanning is a Planner that may go on during the run.
type replanning interface {
	Operator(*sim.Setup, plans.Plan) sim.Operator
}

var registry = map[string]Planner{nearest.Name: nearest.Planner{}, Guidance: nearest.Planner{}, rolling.Name: rolling.Planner{}}

// Names lists the planners in alphabetical order.
func Names() []string { return slices.Sorted(maps.Keys(registry)) }

// New returns the planner of a name with no settings, if there is one.
func New(name string) (Planner, bool) {
	planner, known := registry[name]
	return planner, known
}

// Optimize returns the plan of a Setup's planner.
func Optimize(ctx context.Context, setup *sim.Setup, progress func(line string)) (plans.Plan, error) {
	planner, plansAhead := setup.Controller.(Planner)
	if !plansAhead || setup.Itineraries != nil {
		return plans.Plan{}, errors.New("its vehicles already have their routes, so there is nothing to plan")
	}
	return planner.Optimize(ctx, setup, progress)
}

// Prepare must be given every Setup before it is run. It replaces a planner that optimizes by its plan.
func Prepare(ctx context.Context, setup *sim.Setup, progress func(line string)) error {
	planner, plansAhead := setup.Controller.(Planner)
	if _, isBaseline := planner.(nearest.Planner); !plansAhead || isBaseline {
		return nil
	}
	plan, err := planner.Optimize(ctx, setup, progress)
	if err != nil {
		return err
	}
	if r, replans := planner.(replanning); replans {
		if operator := r.Operator(setup, plan); operator != nil {
			setup.Operators = append(slices.Clip(setup.Operators), operator)
		}
	}
	setup.Controller = plan
	return nil
}
