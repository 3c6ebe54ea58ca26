// Package planners runs the optimizers, each of which has a package below this one.
package planners

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/solver"
)

// Planner is an optimizer with its settings. It stands as a Setup's Controller until Prepare puts its plan there.
type Planner interface {
	sim.Controller
	// Optimize calls progress with a line for each round.
	Optimize(ctx context.Context, setup *sim.Setup, progress func(line string)) (plans.Plan, error)
}

// replanning is a Planner that may go on during the run.
type replanning interface {
	Operator(*sim.Setup, plans.Plan) sim.Operator
}

// mathematical is a Planner with a method that needs the solver.
type mathematical interface {
	NeedsSolver() bool
}

// Model returns the programme of a Setup's planner, for another solver.
func Model(ctx context.Context, setup *sim.Setup) (*solver.Model, error) {
	planner, hasModel := setup.Controller.(interface {
		Model(context.Context, *sim.Setup) (*solver.Model, error)
	})
	if !hasModel {
		return nil, problem.In("", "the planner has no mathematical programme; choose one that has method: exact")
	}
	return planner.Model(ctx, setup)
}

// Optimize returns the plan of a Setup's planner. If the context ends first, that may be the best so far.
func Optimize(ctx context.Context, setup *sim.Setup, progress func(line string)) (plans.Plan, error) {
	planner, plansAhead := setup.Controller.(Planner)
	if !plansAhead || setup.Itineraries != nil {
		return plans.Plan{}, errors.New("its vehicles already have their routes, so there is nothing to plan")
	}
	if m, is := planner.(mathematical); is && m.NeedsSolver() {
		if err := solver.Find(); err != nil {
			return plans.Plan{}, err
		}
	}
	if progress == nil {
		progress = func(string) {}
	}
	return planner.Optimize(ctx, setup, progress)
}

// Prepare must be given every Setup before it is run. It replaces a planner that optimizes by its plan.
func Prepare(ctx context.Context, setup *sim.Setup, progress func(line string)) error {
	planner, plansAhead := setup.Controller.(Planner)
	if _, isBaseline := planner.(nearest.Planner); !plansAhead || isBaseline {
		return nil
	}
	plan, err := Optimize(ctx, setup, progress)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	} else if err := plan.Declare(setup); err != nil {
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
