package comparison

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/evacsim/evacsim/internal/importers/sumo"
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
)

// LoadOne reads a scenario that follows a plan's file or, if that is empty, its own planner.
func LoadOne(input, plan string, options scenarios.Options) (*scenarios.Scenario, error) {
	if plan == "" {
		return scenarios.Load(input, options)
	}
	planned, err := scenarios.LoadPlanned(input, plan, options)
	if err != nil {
		return nil, err
	}
	return planned.Runnable()
}

// LoadsEachSeed is true of a SUMO configuration, whose flows and types are drawn as it is read.
func LoadsEachSeed(input string) bool { return sumo.IsConfig(input) }

// WithSeed returns some settings, followed by a seed.
func WithSeed(settings []scenarios.Override, seed uint64) []scenarios.Override {
	return append(slices.Clip(settings), scenarios.TextOverride("seeds", "seed", strconv.FormatUint(seed, 10)))
}

// Single is one whole run.
type Single struct {
	*sim.Result
	Summary  results.Summary
	Warnings []string // of its planner
}

// Simulate plans and runs one seed. A run that fails or is interrupted is an error.
func Simulate(ctx context.Context, scenario *scenarios.Scenario, seed uint64, threads int) (Single, error) {
	setup := scenario.Setup(seed)
	if err := planners.Prepare(ctx, setup, nil); err != nil {
		return Single{}, err
	}
	result := sim.New(setup, sim.Options{Threads: threads}).Run(ctx)
	if result.Ending >= sim.Interrupted {
		return Single{}, errors.Join(ctx.Err(), result.Failure)
	}
	plan, _ := plans.Of(setup)
	return Single{result, results.Summarize(&results.Run{Result: result, Name: scenario.Name, Mode: scenario.Mode}), plan.Warnings}, nil
}

// WasCutShort is true of a run that reached the time limit with vehicles unfinished.
func WasCutShort(s *results.Summary) bool { return s.Ended == "until" && s.Vehicles.Unfinished > 0 }

// RefusedPlan is true of a run that refused an order at the start, which only a plan gives.
func RefusedPlan(s *results.Summary) bool {
	return s.Orders != nil && len(s.Orders.Refusals) > 0 && s.Orders.Refusals[0].Time == 0
}
