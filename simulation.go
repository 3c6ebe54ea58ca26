package evacsim

import (
	"context"
	"runtime"
	"time"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/report"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Simulation is a run that can be paused and forked. Neither changes its results.
// It is for one goroutine at a time; its forks may each have their own.
type Simulation struct {
	scenario *scenarios.Scenario
	running  *sim.Simulation // nil once finished
	page     *report.Report
	watched  engine.Time // the last time that the page has recorded
	wall     time.Duration

	result *Result
	err    error
}

// Start returns a simulation that stands at the scenario's start. A planner has by then made its plan, and a controller
// has given its orders for time 0. If no plan can be made before ctx ends, the simulation is over, and RunUntil and Finish return only the reason.
func (s *Scenario) Start(ctx context.Context) *Simulation {
	began, setup := time.Now(), s.loaded.Setup(s.loaded.Seed)
	started := &Simulation{scenario: s.loaded, watched: -1}
	if started.err = planners.Prepare(ctx, setup, nil); started.err == nil {
		started.page = report.New(s.loaded, setup) // only now, since a plan that reverses lanes changes the roads
		started.running = sim.New(setup, started.options())
	}
	started.wall = time.Since(began)
	return started
}

func (s *Simulation) options() sim.Options {
	return sim.Options{Threads: runtime.GOMAXPROCS(0), WatchEvery: s.page.Interval(), Skips: s.page.Skips, Watch: func(now engine.Time, positions []vehicles.Position) {
		// A fork is shown again the moment at which it was made.
		if now > s.watched {
			s.watched = now
			s.page.Watch(now, positions)
		}
	}}
}

// RunUntil simulates up to a time since the scenario's start, or to the end of the run if that comes first. A time
// that has passed does nothing. If ctx ends first, it returns ctx's error, and the simulation can still go on.
// If a controller fails, it returns that error, and the simulation is over: Finish has the results so far.
func (s *Simulation) RunUntil(ctx context.Context, sinceStart time.Duration) error {
	if s.running == nil {
		if s.result == nil {
			return s.err // no plan could be made
		}
		return withStack(s.result.run.Failure)
	}
	began := time.Now()
	ending, _ := s.running.RunUntil(ctx, engine.Time(sinceStart))
	if s.wall += time.Since(began); ending == sim.Interrupted {
		return ctx.Err()
	} else if ending == sim.Failed {
		_, err := s.Finish(ctx)
		return err
	}
	return nil
}

// Fork returns an independent copy, whose results and replay cover the whole run from the scenario's start.
// The copy is controlled by what the controller's own Fork returns, and the orders in force stay so in both.
func (s *Simulation) Fork() *Simulation {
	fork := *s
	if s.running != nil {
		fork.page = s.page.Fork()
		fork.running = s.running.Fork(fork.options())
	}
	return &fork
}

// Finish simulates to the end of the run. If ctx ends first, it returns the results so far together with ctx's error,
// and likewise if a controller fails. In any case the simulation is then over, and calling Finish again returns the same.
func (s *Simulation) Finish(ctx context.Context) (*Result, error) {
	if s.running == nil {
		return s.result, s.err
	}
	began := time.Now()
	measured := s.running.Run(ctx)
	run := &results.Run{Result: measured, Name: s.scenario.Name, Mode: s.scenario.Mode, Wall: s.wall + time.Since(began)}
	s.running, s.result = nil, &Result{run, results.Summarize(run), s.scenario.Inputs, s.page}
	if s.err = withStack(measured.Failure); measured.Ending == sim.Interrupted {
		s.err = ctx.Err()
	}
	return s.result, s.err
}
