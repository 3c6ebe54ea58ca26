package cli

import (
	"context"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/spf13/cobra"
)

// scenarioFlags change a scenario as it is loaded.
type scenarioFlags struct {
	last    []scenarios.Override // of a command's own flags, which no --set may undo
	options scenarios.Options
	sets    []string
	plan    string
}

// shorthands are the flags that set the scenario's key of the same name.
var shorthands = []struct{ key, help string }{
	{"mode", "the traffic `MODEL`: micro, meso or hybrid"},
	{"seed", "the random seed `N`, in place of the scenario's"},
	{"until", "stop at this `TIME`, such as 3h"},
}

func (f *scenarioFlags) register(cmd *cobra.Command) {
	f.registerSettings(cmd)
	f.registerPlanner(cmd)
	cmd.Flags().StringVar(&f.plan, "plan", "", "follow the plan in `FILE`, in place of the scenario's planner")
}

func (f *scenarioFlags) registerPlanner(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.options.Planner, "planner", "", "the planner's `NAME`, in place of the scenario's")
}

// registerSettings leaves out the flags that choose who plans.
func (f *scenarioFlags) registerSettings(cmd *cobra.Command) {
	flags := cmd.Flags()
	for _, shorthand := range shorthands {
		flags.String(shorthand.key, "", shorthand.help)
	}
	flags.StringArrayVar(&f.sets, "set", nil, "change the scenario, as `dotted.key=value`; null removes the key (repeatable)")
	addVehiclesFlag(cmd, &f.options.Vehicles)
}

func addVehiclesFlag(cmd *cobra.Command, vehicles *int) {
	cmd.Flags().IntVar(vehicles, "vehicles", 0, "for a bare map, `N` vehicles in place of the guess")
}

// checkRange refuses a count that was given and is not between 1 and most.
func checkRange(cmd *cobra.Command, flag string, value, most int) error {
	if cmd.Flags().Changed(flag) && (value < 1 || value > most) {
		return problem.In("", "--%s: %d is out of range; give a value from 1 to %s", flag, value, units.FormatCount(most))
	}
	return nil
}

// addRunFlags adds those of every command that simulates.
func addRunFlags(cmd *cobra.Command, threads *int, quiet *bool) {
	cmd.Flags().IntVar(threads, "threads", runtime.GOMAXPROCS(0), "use up to `N` threads; the results are the same for any number")
	cmd.Flags().BoolVarP(quiet, "quiet", "q", false, "print only warnings and errors")
}

// limitThreads holds planners to a number of threads too, until restore is called.
func limitThreads(threads int) (restore func()) {
	before := runtime.GOMAXPROCS(min(threads, runtime.GOMAXPROCS(0)))
	return func() { runtime.GOMAXPROCS(before) }
}

// outputs returns where results and progress go.
func outputs(cmd *cobra.Command, quiet bool) (out, progress io.Writer) {
	if quiet {
		return io.Discard, io.Discard
	}
	return cmd.OutOrStdout(), cmd.ErrOrStderr()
}

// untilInterrupted returns a context that the first Ctrl-C ends. The second ends the process at once.
func untilInterrupted(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// read returns the options that the flags give.
func (f *scenarioFlags) read(cmd *cobra.Command) (scenarios.Options, error) {
	options := f.options
	for _, assignment := range f.sets {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride(assignment))
	}
	for _, shorthand := range shorthands {
		if flag := cmd.Flags().Lookup(shorthand.key); flag.Changed {
			options.Overrides = append(options.Overrides, scenarios.TextOverride("--"+flag.Name, flag.Name, flag.Value.String()))
		}
	}
	options.Overrides = append(options.Overrides, f.last...)
	return options, checkRange(cmd, "vehicles", options.Vehicles, limits.Vehicles)
}

// load reads an input, and prints its warnings.
func (f *scenarioFlags) load(cmd *cobra.Command, input string) (scenario *scenarios.Scenario, err error) {
	options, err := f.read(cmd)
	switch given := cmd.Flags().Changed; {
	case err != nil:
	case !given("plan"):
		scenario, err = scenarios.Load(input, options)
	case given("planner"):
		err = problem.In("", "a plan replaces the planner; leave out --planner or --plan")
	case f.plan == "":
		err = usageError(cmd, "--plan needs the name of a file")
	default:
		scenario, err = loadRunnable(input, f.plan, options)
	}
	if err != nil {
		return nil, err
	}
	printWarnings(cmd, scenario.Warnings)
	return scenario, nil
}

func loadRunnable(input, plan string, options scenarios.Options) (*scenarios.Scenario, error) {
	planned, err := scenarios.LoadPlanned(input, plan, options)
	if err != nil {
		return nil, err
	}
	return planned.Runnable()
}

func printWarnings(cmd *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		say(cmd.ErrOrStderr(), "warning: %s", warning)
	}
}
