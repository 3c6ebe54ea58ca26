package validation

import (
	"context"
	"time"

	"github.com/evacsim/evacsim/internal/batch"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
)

// Options say how a plan is simulated.
type Options struct {
	Seeds, Threads int // each at least 1; the seeds count up from the scenario's
	// First is how the first seed is watched. Its threads are set here.
	First sim.Options
}

// Simulate completes the validation of a plan that can be driven, and returns the run of the first seed.
// An order of the plan that the simulation refuses is added to the plan's findings as a breach.
// If ctx ends first, it returns ctx's error and changes nothing: the seeds that end soonest are not a fair sample.
func (v *Validation) Simulate(ctx context.Context, p *scenarios.Planned, options Options) (first *results.Run, err error) {
	type outcome struct {
		Seed
		trouble
	}
	var seeds []Seed
	var troubles []trouble
	err = batch.Run(ctx, options.Seeds, options.Threads, func(ctx context.Context, i, threads int) (outcome, error) {
		var how sim.Options
		if i == 0 {
			how = options.First
		}
		how.Threads = threads
		began, setup := time.Now(), p.Setup(p.Seed+uint64(i))
		run := &results.Run{Result: sim.New(setup, how).Run(ctx), Name: p.Name, Mode: p.Mode}
		if run.Wall = time.Since(began); i == 0 {
			first = run
		}
		s, assignment := results.Summarize(run), p.Plan.Assign(setup)
		seed := Seed{Seed: s.Seed, Ended: s.Ended, Vehicles: s.Vehicles, Uncovered: len(assignment.Uncovered), Clearance: s.Clearance, ETE90: s.ETE90}
		return outcome{seed, findTrouble(p.Plan, assignment, run.Result)}, ctx.Err()
	}, func(_ int, o outcome) { seeds, troubles = append(seeds, o.Seed), append(troubles, o.trouble) })
	if err != nil {
		return nil, err
	}
	v.Seeds, v.Breakdown = seeds, sumUp(p.Plan, troubles)
	v.noteRefusal(p, troubles)
	v.conclude()
	return first, nil
}

// noteRefusal keeps a run that followed only part of a plan from being taken for a test of it.
func (v *Validation) noteRefusal(p *scenarios.Planned, seeds []trouble) {
	for _, t := range seeds {
		if refusals := t.orders.Refusals; len(refusals) > 0 && refusals[0].At == 0 {
			f := plans.Finding{Severity: plans.Breach, Rule: "refused", Message: "the simulation refused an order, and so did not follow the whole plan: " + refusals[0].Reason}
			p.Findings, v.Breaches = append(p.Findings, f), append(v.Breaches, Finding{Rule: f.Rule, Message: f.Message})
			return
		}
	}
}
