package comparison

import (
	"context"
	"crypto/sha256"
	"fmt"

	"github.com/evacsim/evacsim/internal/batch"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/stats"
)

// Curve is something that is counted all through a run.
type Curve int

// The curves.
const (
	Arrived Curve = iota
	OnRoad
	Exposed
	curveCount
)

// tally is what an entry's runs have shown.
type tally struct {
	// Bands have a step for each sim.SampleInterval.
	Bands               [curveCount]stats.Band
	values, differences [len(Figures)]stats.Sample // over the seeds that have the figure
	// In some seed, these were not as in the baseline.
	otherDrivers, otherArrivals bool
	hasWarned                   bool // its planner, whose figures would make a new warning of each seed
}

// outcome is what is kept of a run until its seed is complete.
type outcome struct {
	summary  results.Summary
	curves   [curveCount][]int
	arrivals [sha256.Size]byte // stands for which vehicles arrived
	warnings []string          // of its planner
}

// Run simulates every entry on some seeds, counting up from its scenario's. A planner plans anew for each.
// After an error, which is ctx's if that ended, the comparison holds the seeds before it. progress is told of each run, in order.
func (c *Comparison) Run(ctx context.Context, seeds, threads int, progress func(*Entry, *results.Summary)) error {
	c.Wanted = seeds
	count := len(c.Entries)
	ofSeed := make([]outcome, count)
	return batch.Run(ctx, seeds*count, threads, func(ctx context.Context, job, threads int) (outcome, error) {
		e := c.Entries[job%count]
		seed := e.Scenario.Seed + uint64(job/count)
		o, err := e.simulate(ctx, seed, threads)
		if err != nil {
			err = fmt.Errorf("in %q with seed %d: %w", e.Name, seed, err)
		}
		return o, err
	}, func(job int, o outcome) {
		progress(c.Entries[job%count], &o.summary)
		if ofSeed[job%count] = o; job%count == count-1 {
			c.addSeed(ofSeed)
		}
	})
}

func (e *Entry) simulate(ctx context.Context, seed uint64, threads int) (o outcome, err error) {
	scenario := e.Scenario
	if e.reload != nil && seed != scenario.Seed {
		if scenario, err = e.reload(seed); err != nil {
			return o, err
		}
	}
	result, err := Simulate(ctx, scenario, seed, threads)
	if err != nil {
		return o, err
	}
	o.summary, o.warnings = result.Summary, result.Warnings
	for _, at := range result.Timeline {
		for curve, value := range [curveCount]int32{Arrived: at.Arrived, OnRoad: at.OnRoad, Exposed: at.Exposed} {
			o.curves[curve] = append(o.curves[curve], int(value))
		}
	}
	arrived := make([]byte, len(result.Vehicles))
	for id := range arrived {
		if result.Vehicles[id].Outcome == sim.Arrived {
			arrived[id] = 1
		}
	}
	o.arrivals = sha256.Sum256(arrived)
	return o, nil
}

// addSeed takes in one outcome for each entry.
func (c *Comparison) addSeed(outcomes []outcome) {
	c.Seeds++
	base := &outcomes[0]
	for i, e := range c.Entries {
		o := &outcomes[i]
		s := &o.summary
		c.lines = append(c.lines, runLine(e.Name, s))
		for curve := range e.Bands {
			e.Bands[curve].Add(o.curves[curve])
		}
		for f, figure := range Figures {
			if value := figure.of(s); value != nil {
				if e.values[f].Add(*value); figure.of(&base.summary) != nil {
					e.differences[f].Add(*value - *figure.of(&base.summary))
				}
			}
		}
		// Among other drivers a vehicle's number means nothing, so only full sets are alike.
		if lost(s)+lost(&base.summary) > 0 && (e.otherDrivers || o.arrivals != base.arrivals) {
			e.otherArrivals = true
		}
		if !e.hasWarned {
			for _, warning := range o.warnings {
				c.caution("the planner of %q warns, for seed %d: %s", e.Name, s.Seed, warning)
			}
			e.hasWarned = len(o.warnings) > 0
		}
		if WasCutShort(s) {
			c.caution("the time limit cut %q short, and its unfinished vehicles count as not out; --until sets the limit", e.Name)
		}
		if RefusedPlan(s) {
			c.caution("the simulation refused orders of %q, and so did not follow its whole plan; \"evacsim run\" lists them", e.Name)
		}
	}
}
