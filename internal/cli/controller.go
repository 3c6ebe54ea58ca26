package cli

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/evacsim/evacsim/internal/control"
	"github.com/evacsim/evacsim/internal/control/program"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/spf13/cobra"
)

// controllerFlags put an outside program in the loop. No scenario key can, or running a stranger's scenario would run their code.
type controllerFlags struct{ command, interval, timeout string }

func (f *controllerFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.command, "controller", "", "take orders from this `COMMAND`, which exchanges JSON lines on its standard input and output")
	flags.StringVar(&f.interval, "controller-interval", "30s", "the simulated `TIME` between two views")
	flags.StringVar(&f.timeout, "controller-timeout", "60s", "the real `TIME` that the controller has for each answer")
}

// outsider is the controller of a run. Its program is nil if there is none.
type outsider struct{ program *program.Program }

// start returns the scenario that is to be run.
func (f *controllerFlags) start(ctx context.Context, cmd *cobra.Command, scenario *scenarios.Scenario) (o outsider, _ *scenarios.Scenario, err error) {
	switch given := cmd.Flags().Changed; {
	case !given("controller") && (given("controller-interval") || given("controller-timeout")):
		return o, nil, usageError(cmd, "--controller-interval and --controller-timeout need --controller")
	case !given("controller"):
		return o, scenario, nil
	case given("save") || given("resume"):
		return o, nil, problem.In("", "a snapshot cannot hold the state of an outside program; leave out --controller, or --save and --resume")
	}
	interval, err := units.Duration.Parse(f.interval)
	if err != nil {
		return o, nil, problem.In("", "--controller-interval: %v", err)
	}
	timeout, err := units.Duration.Parse(f.timeout)
	if err != nil {
		return o, nil, problem.In("", "--controller-timeout: %v", err)
	} else if timeout <= 0 {
		return o, nil, problem.In("", "--controller-timeout: %s leaves no time to answer; give a longer one, such as 60s", f.timeout)
	}
	options := program.Options{
		Command: f.command, Interval: engine.Seconds(interval), Timeout: time.Duration(engine.Seconds(timeout)),
		Relay: func(line string) { say(cmd.ErrOrStderr(), "controller: %s", line) },
	}
	if err := control.Check(scenario, options.Interval); err != nil {
		return o, nil, problem.In("", "%v", err)
	}
	if o.program, scenario, err = program.Start(ctx, scenario, options); err != nil {
		return o, nil, problem.In("", "--controller: %v", err)
	}
	return o, scenario, nil
}

func (o outsider) stop() {
	if o.program != nil {
		o.program.Stop()
	}
}

// finish ends the program, and returns the last lines of its standard error as errors, which are printed one a line.
func (o outsider) finish(warnings io.Writer, result *sim.Result, summary *results.Summary) (lastWords error) {
	if o.program == nil {
		return nil
	}
	err := o.program.Finish(result, summary)
	for _, line := range o.program.Stop() {
		lastWords = errors.Join(lastWords, errors.New("the controller said: "+line))
	}
	if err != nil {
		say(warnings, "warning: the results are whole, but the controller failed after the run: %v", err)
	}
	return lastWords
}

func warnOfRefusals(w io.Writer, orders *sim.OrderResult) {
	if orders.Refused > 0 {
		first := orders.Refusals[0]
		say(w, "warning: %s could not be carried out; the first, at %s, was refused because %s",
			units.Count(orders.Refused, "order"), formatTime(first.At), first.Reason)
	}
}
