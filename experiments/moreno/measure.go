package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/generate"
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
)

// instance keeps the first error, after which its figures mean nothing.
type instance struct {
	ctx      context.Context
	path     string
	settings []string
	err      error
}

type design struct {
	plans.Plan
	setup   *sim.Setup
	seconds float64
}

func measure(ctx context.Context, t table, options generate.BenchmarkOptions, folder string, settings []string) ([]float64, error) {
	b, err := generate.NewBenchmark(options)
	if err != nil {
		return nil, err
	}
	files := b.Files(folder)
	in := &instance{ctx, files[0].Path, settings, atomicfile.Write(files...)}
	row := t.measure(in)
	if in.err != nil {
		return nil, fmt.Errorf("%s, seed %d: %w", b.Name(), b.Seed, in.err)
	}
	fmt.Fprintf(os.Stderr, "%s, seed %d: %.2f\n", b.Name(), b.Seed, row)
	return row, nil
}

func (in *instance) plan(settings ...string) (d design) {
	var options scenarios.Options
	for _, s := range slices.Concat(in.settings, settings) {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride(s))
	}
	scenario, err := scenarios.Load(in.path, options)
	if in.err = errors.Join(in.err, err); in.err != nil {
		return d
	}
	began := time.Now()
	d.setup = scenario.Setup(scenario.Seed)
	d.Plan, in.err = planners.Optimize(in.ctx, d.setup, nil)
	d.seconds = time.Since(began).Seconds()
	return d
}

// drive returns a design's vehicle-hours and its clearance in seconds, in the microscopic mode with other drivers than it was rehearsed with.
func (in *instance) drive(d design) (hours, clearance float64) {
	if in.err != nil {
		return 0, 0
	}
	d.setup.Mode, d.setup.Controller, d.setup.Seed = sim.Micro, d.Plan, d.setup.Seed+1
	if in.err = d.Declare(d.setup); in.err != nil {
		return 0, 0
	}
	for _, v := range sim.New(d.setup, sim.Options{Threads: 1}).Run(in.ctx).Vehicles {
		if v.Outcome != sim.Arrived {
			in.err = errors.New("a vehicle did not arrive")
		}
		hours, clearance = hours+v.Arrive.Seconds()/3600, max(clearance, v.Arrive.Seconds())
	}
	return hours, clearance
}

// congested is a design's value under the cell transmission model.
func (in *instance) congested(d design) (hours float64) {
	for _, fact := range d.Facts {
		if fact.Label == "congested" {
			_, err := fmt.Sscan(fact.Text, &hours)
			in.err = errors.Join(in.err, err)
		}
	}
	return hours
}

func above(value, base float64) float64 { return 100 * (value - base) / base }

func percentIf(holds bool) float64 {
	if holds {
		return 100
	}
	return 0
}

func measureSearch(in *instance) []float64 {
	d := in.plan()
	gap := above(d.Objective.Value, d.Objective.Bound)
	_, clearance := in.drive(d)
	return []float64{gap, percentIf(gap < 1e-5), d.seconds, clearance / d.Promised.Clearance.Seconds()}
}

func measureExact(in *instance) []float64 {
	found, exact := in.plan().Objective, in.plan("planner.method=exact", "planner.gap=0%")
	gap := above(exact.Objective.Value, exact.Objective.Bound)
	return []float64{percentIf(gap < 1e-4), above(found.Value, exact.Objective.Bound), gap, exact.seconds}
}

var congestionColumns = []string{
	"free-flow: underestimate, %", "free-flow: worse in ctm, %", "bpr: underestimate, %", "bpr: worse in ctm, %", "no contraflow: worse in ctm, %",
	"ctm, veh_h", "ctm in micro, veh_h", "free-flow in micro, veh_h", "bpr in micro, veh_h", "no contraflow in micro, veh_h",
}

func measureCongestion(in *instance) []float64 {
	best, free, bpr, plain := in.plan(), in.plan("planner.traffic=free-flow"), in.plan("planner.traffic=bpr"), in.plan("planner.contraflow=false")
	z := best.Objective.Value
	row := []float64{
		-above(free.Objective.Value, z), above(in.congested(free), z), -above(bpr.Objective.Value, z), above(in.congested(bpr), z), above(plain.Objective.Value, z), z,
	}
	for _, d := range []design{best, free, bpr, plain} {
		hours, _ := in.drive(d)
		row = append(row, hours)
	}
	return row
}
