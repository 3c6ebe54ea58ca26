// Package evacsim simulates the evacuation of a town by road, vehicle by vehicle.
//
// Load a scenario, Run it, then read the Summary or Write the result files. To pause or fork a
// run, Start it instead. To give orders during it, write a Controller. The scenario file, the results
// and what orders do are described in docs/scenario.md, docs/results.md and docs/controllers.md.
package evacsim

import (
	"context"
	"slices"

	"github.com/evacsim/evacsim/internal/report"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
)

// Scenario is an input that has been read and checked. It can be run many times, also at once.
type Scenario struct {
	loaded     *scenarios.Scenario
	controlled bool
}

// Load reads what "evacsim run" takes: a scenario file, a .sumocfg, a bare map or the name of a built-in example.
// Each setting is a dotted.key=value, as for --set. The error lists every problem, one a line.
func Load(input string, settings ...string) (*Scenario, error) {
	return wrap(scenarios.Load(input, optionsOf(settings)))
}

// LoadWithPlan is Load with a plan file in place of the scenario's planner, as for --plan.
// A plan that cannot be driven is an error. One that only breaks its own rules has that among its Warnings.
func LoadWithPlan(input, plan string, settings ...string) (*Scenario, error) {
	planned, err := scenarios.LoadPlanned(input, plan, optionsOf(settings))
	if err != nil {
		return nil, err
	}
	return wrap(planned.Runnable())
}

func optionsOf(settings []string) scenarios.Options {
	return scenarios.Options{Overrides: convert(settings, scenarios.ParseOverride)}
}

func wrap(loaded *scenarios.Scenario, err error) (*Scenario, error) {
	if err != nil {
		return nil, err
	}
	return &Scenario{loaded: loaded}, nil
}

// Warnings lists what may be a mistake in the input, and for a bare map what was guessed.
func (s *Scenario) Warnings() []string { return slices.Concat(s.loaded.Warnings, s.loaded.Guesses) }

// Run simulates the scenario. If ctx ends first, it returns the results so far together with ctx's error,
// and likewise if a controller fails. If that happens while a planner is still at work, or it finds no plan, there are no results.
func (s *Scenario) Run(ctx context.Context) (*Result, error) { return s.Start(ctx).Finish(ctx) }

// Result is what a run measured.
type Result struct {
	run     *results.Run
	summary results.Summary
	inputs  []string
	page    *report.Report
}

// Write puts the result files and the report in a folder, which it makes if need be. They appear whole or not at all.
func (r *Result) Write(folder string) error {
	opened, err := results.OpenFolder(folder, r.inputs, r.page.File())
	if err != nil {
		return err
	}
	return opened.Write(r.run, r.summary)
}
