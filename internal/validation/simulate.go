package validation

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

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
	seeds, troubles := make([]Seed, options.Seeds), make([]trouble, options.Seeds)
	workers := min(options.Threads, options.Seeds)
	var next atomic.Int64
	var all sync.WaitGroup
	for range workers {
		all.Go(func() {
			for i := int(next.Add(1)) - 1; i < options.Seeds && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				var how sim.Options
				if i == 0 {
					how = options.First
				}
				how.Threads = options.Threads / workers
				began, setup := time.Now(), p.Setup(p.Seed+uint64(i))
				run := &results.Run{Result: sim.New(setup, how).Run(ctx), Name: p.Name, Mode: p.Mode}
				if run.Wall = time.Since(began); i == 0 {
					first = run
				}
				s, assignment := results.Summarize(run), p.Plan.Assign(setup.Trips)
				seeds[i] = Seed{Seed: s.Seed, Ended: s.Ended, Vehicles: s.Vehicles, Uncovered: len(assignment.Uncovered), Clearance: s.Clearance, ETE90: s.ETE90}
				troubles[i] = findTrouble(p.Plan, assignment, run.Result)
			}
		})
	}
	if all.Wait(); ctx.Err() != nil {
		return nil, ctx.Err()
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
