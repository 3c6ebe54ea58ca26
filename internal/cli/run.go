package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/report"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/spf13/cobra"
)

type runFlags struct {
	scenarioFlags
	folder          string
	threads         int
	noReport, quiet bool
	trajectories    trajectoryFlags
	sumo            sumoFlags
	snapshots       snapshotFlags
	controller      controllerFlags
}

func (f *runFlags) register(cmd *cobra.Command) *cobra.Command {
	f.scenarioFlags.register(cmd)
	flags := cmd.Flags()
	flags.StringVarP(&f.folder, "output", "o", "results", "the `DIR` for the result files")
	flags.IntVar(&f.threads, "threads", runtime.GOMAXPROCS(0), "use up to `N` threads; the results are the same for any number")
	flags.BoolVar(&f.noReport, "no-report", false, "write no report.html")
	f.trajectories.register(cmd)
	f.sumo.register(cmd)
	f.snapshots.register(cmd)
	f.controller.register(cmd)
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print only warnings and errors")
	return cmd
}

func runCommand() *cobra.Command {
	var f runFlags
	return f.register(&cobra.Command{
		Use: "run INPUT", Short: "Simulate a scenario, a .sumocfg, a bare map or a built-in example", Args: argumentsAsInUse,
		Example: "  evacsim run town.osm.pbf --vehicles 3000\n  evacsim run town.yaml --set departure.mean=45min -o slow",
		RunE:    func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	})
}

func (f *runFlags) checkAndLoad(cmd *cobra.Command, input string) (*scenarios.Scenario, error) {
	if err := checkRange(cmd, "threads", f.threads, limits.Threads); err != nil {
		return nil, err
	} else if f.folder == "" {
		return nil, usageError(cmd, "-o needs the name of a folder")
	}
	return f.load(cmd, input)
}

func (f *runFlags) run(cmd *cobra.Command, input string) error {
	scenario, err := f.checkAndLoad(cmd, input)
	if err != nil {
		return err
	}
	// Listening starts before the folder exists, so that a script which waits for the folder can safely interrupt.
	ctx, stop := untilInterrupted(cmd.Context())
	defer stop()
	controller, scenario, err := f.controller.start(ctx, cmd, scenario)
	if err != nil {
		return err
	}
	defer controller.stop()
	began, setup := time.Now(), scenario.Setup(scenario.Seed)
	saves, err := f.snapshots.read(cmd, scenario, setup)
	if err != nil {
		return err
	}
	out, progressOut := outputs(cmd, f.quiet)
	// Planning may take long, so the folder is tried first. It may change the roads, so all that draws them comes after.
	if err := results.CheckFolder(f.folder, nil); err != nil {
		return err
	} else if err := prepare(ctx, cmd, input, setup, progressOut); err != nil {
		return err
	}
	var watching watchers
	var extra []results.File
	if !f.noReport {
		page := report.New(scenario, setup)
		page.From = saves.resumeAt
		watching, extra = append(watching, page), append(extra, page.File())
	}
	folder, err := results.OpenFolder(f.folder, slices.Concat(scenario.Inputs, saves.inputs()), extra...)
	if err != nil {
		return err
	}
	if err := saves.checkTarget(folder); err != nil {
		return err
	}
	var streams atomicfile.Set // files that are written during the run
	if cmd.Flags().Changed("trajectories") || cmd.Flags().Changed("trajectory-interval") {
		file, err := f.trajectories.begin(cmd, folder, setup)
		if err != nil {
			return err
		}
		defer file.Discard()
		watching, streams.Drafts = append(watching, file), append(streams.Drafts, file.Draft)
	}
	sumoFiles, err := f.sumo.begin(cmd, folder, scenario, setup, saves.resumeAt)
	for _, file := range sumoFiles {
		defer file.Discard()
		watching, streams.Drafts = append(watching, file), append(streams.Drafts, file.Draft)
	}
	if err != nil {
		return err
	}
	progress, clearProgress := newProgress(progressOut, scenarios.Evacuees(setup))
	simulation, err := saves.start(setup, watching.join(sim.Options{Threads: f.threads, Progress: progress}, saves.resumeAt))
	if err != nil {
		return err
	}
	printGuesses(out, scenario.Guesses)
	saves.printResumed(out, len(watching) > 0)

	// A snapshot that cannot be written is no reason to lose the results too.
	saveErr := saves.runAndSave(ctx, simulation)
	result := simulation.Run(ctx)
	clearProgress()
	if errors.Is(result.Failure, context.Canceled) {
		result.Ending, result.Failure = sim.Interrupted, nil // Ctrl-C came while the controller was being asked
	}
	run := &results.Run{Result: result, Name: scenario.Name, Mode: scenario.Mode, Wall: time.Since(began)}
	summary := results.Summarize(run)
	for _, file := range sumoFiles {
		file.Finish(result)
	}
	if err := streams.Then(folder.Set(run, summary)).Commit(); err != nil {
		printOutcome(out, &summary, scenario.Start) // so that a full disk does not lose the answer too
		return errors.Join(saveErr, err)
	}
	lastWords := controller.finish(cmd.ErrOrStderr(), result, &summary)
	printOutcome(out, &summary, scenario.Start)
	say(out, "Results are in %s", f.folder)
	if !f.noReport {
		say(out, "Open %s in a browser to watch the evacuation", filepath.Join(f.folder, report.Name))
	}
	if saveErr == nil {
		saves.printSaved(out, cmd.ErrOrStderr())
	}
	warnOfRefusals(cmd.ErrOrStderr(), &result.Orders)
	if result.Failure != nil {
		return errors.Join(saveErr, result.Failure, lastWords, errors.New("the results so far are in "+f.folder+", marked as such"))
	}
	if summary.Interrupted {
		return errors.Join(saveErr, errors.New("interrupted; the results so far are in "+f.folder+", marked as such"))
	}
	if r := summary.Reversals; f.quiet && r != nil && r.InForce < r.Ordered {
		say(cmd.ErrOrStderr(), "warning: only %d of %d reversals came into force; see reversals.csv", r.InForce, r.Ordered)
	}
	if v := summary.Vehicles; f.quiet && v.Arrived < v.Total {
		say(cmd.ErrOrStderr(), "warning: %s", shortfall(v))
	}
	return saveErr
}

func prepare(ctx context.Context, cmd *cobra.Command, input string, setup *sim.Setup, progressOut io.Writer) error {
	if err := planners.Prepare(ctx, setup, func(line string) { say(progressOut, "%s", line) }); ctx.Err() != nil && err != nil {
		return errors.New("interrupted while planning; nothing was written")
	} else if err != nil {
		return fmt.Errorf("%s: %w", input, err)
	}
	if plan, planned := plans.Of(setup); planned {
		printWarnings(cmd, plan.Warnings)
	}
	return nil
}
