// Package program runs a controller that is an outside program, and exchanges JSON lines with it as docs/controllers.md describes.
package program

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/evacsim/evacsim/internal/control"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
)

// Options say what to run, and how.
type Options struct {
	Command  string
	Interval engine.Time
	Timeout  time.Duration     // for each answer
	Relay    func(line string) // is given the program's standard error, which may hold any bytes
}

// Program controls one run, which can be neither forked nor saved.
type Program struct {
	ctx         context.Context // its end kills the program at once, before a second Ctrl-C can end this process
	process     *process
	timeout     time.Duration
	longestLine int
	stop        func() []string

	wants    wishes
	greeting error // why that failed
	told     *control.Map
	names    names
	buffer   []byte
}

// Start runs and greets a program, and returns the scenario under its control. The error says why it could not be started at all.
// A program that fails its greeting ends the run at time 0, as it would at any other time. The caller must Stop it.
func Start(ctx context.Context, scenario *scenarios.Scenario, options Options) (*Program, *scenarios.Scenario, error) {
	args, err := words(options.Command)
	if err != nil {
		return nil, nil, err
	}
	setup := scenario.Setup(scenario.Seed)
	known := control.NewMap(setup)
	// There is room for a long route for every vehicle.
	p := &Program{ctx: ctx, timeout: options.Timeout, longestLine: 64<<20 + len(known.Trips)<<10, told: known, names: namesOf(known)}
	if p.process, err = launch(args, p.longestLine, options.Relay); err != nil {
		return nil, nil, err
	}
	context.AfterFunc(ctx, p.process.kill)
	p.stop = sync.OnceValue(p.process.stop)
	if p.greeting = p.ask(greeting(scenario.Name, setup, known, options.Interval), p.wants.read); p.greeting == nil {
		scenario, p.greeting = p.wants.grant(scenario)
	}
	return p, control.Add(scenario, p, options.Interval), nil
}

// Fork implements control.Controller, for the fork with which the run starts.
func (p *Program) Fork() control.Controller { return p }

// Control implements control.Controller. Once the context has ended, the error is the context's.
func (p *Program) Control(view *control.View) (orders []control.Order, err error) {
	if err = p.greeting; err == nil {
		var changed *control.Map
		if !view.Map.SameRoads(p.told) {
			changed, p.told = view.Map, view.Map
		}
		p.buffer = appendView(p.buffer[:0], view, changed, p.wants.Vehicles)
		err = p.ask(p.buffer, func(answer []byte) (err error) {
			orders, err = readOrders(answer, view.Now, &p.names)
			return err
		})
	}
	return orders, cmp.Or(p.ctx.Err(), err)
}

// Finish tells a program that has not failed how its run ended, and waits for it to exit. The error is no fault of the results.
func (p *Program) Finish(result *sim.Result, summary any) error {
	if result.Ending == sim.Failed || result.Ending == sim.Interrupted {
		return nil
	}
	return p.bidFarewell(ending(result.End, summary))
}

// Stop kills the program and all that it has started, and returns the last lines of its standard error. It may be called again.
func (p *Program) Stop() (lastWords []string) { return p.stop() }
