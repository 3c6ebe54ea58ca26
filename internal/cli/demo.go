package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/planners/auto"
	"github.com/evacsim/evacsim/internal/report"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/spf13/cobra"
)

// demoRounds ends the search by a count and not by the clock, so that a seed always gives the same plan.
const demoRounds = "planner.iterations=6"

const demoPlanName = "plan.json"

func demoCommand() *cobra.Command {
	var f runFlags
	return f.register(&cobra.Command{
		Use: "demo", Short: "Evacuate the built-in town without a plan and with one, side by side", Args: argumentsAsInUse,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if f.isAboutOneRun(cmd) {
				return f.run(cmd, scenarios.Demo)
			}
			return f.runPair(cmd)
		},
	})
}

func (f *runFlags) isAboutOneRun(cmd *cobra.Command) bool {
	flags := []string{
		"planner", "plan", "controller", "controller-interval", "controller-timeout", "save", "save-at", "resume",
		"trajectories", "trajectory-interval", "tripinfo", "fcd", "fcd-period",
	}
	return slices.ContainsFunc(flags, cmd.Flags().Changed) || slices.ContainsFunc(f.sets, func(assignment string) bool {
		section, _, _ := strings.Cut(scenarios.ParseOverride(assignment).Key, ".")
		return strings.TrimSpace(section) == "planner"
	})
}

func (f *runFlags) runPair(cmd *cobra.Command) error {
	scenario, err := f.checkAndLoad(cmd, scenarios.Demo)
	if err != nil {
		return err
	}
	defer limitThreads(f.threads)()
	ctx, stop := untilInterrupted(cmd.Context())
	defer stop()
	// The folders are tried first, so that no planning is wasted, but the inner one is made only when there is a plan.
	inner := filepath.Join(f.folder, report.PlannedFolder)
	_, absent := os.Lstat(inner)
	if _, err = results.OpenFolder(f.folder, scenario.Inputs, f.pages(new(report.Pair).Files()...)...); err == nil && absent == nil {
		_, err = results.OpenFolder(inner, scenario.Inputs, append(f.pages(results.File{Name: report.Name}), results.File{Name: demoPlanName})...)
	}
	if err != nil {
		return err
	}
	out, progress := outputs(cmd, f.quiet)
	say(progress, "Evacuating the town with no plan")
	pair := &report.Pair{Unplanned: f.simulate(ctx, scenario, progress)}
	plan, err := f.planAndSimulate(ctx, cmd, pair, progress)
	if ctx.Err() != nil && absent == nil {
		// One half of an earlier pair is not replaced, or the two would pass for runs of the same drivers.
		return errors.New("interrupted; nothing was written, and the earlier results in " + f.folder + " are as they were")
	} else if ctx.Err() != nil || err != nil {
		return f.keepUnplanned(ctx, cmd, pair.Unplanned, err)
	}
	planned, innerErr := sideFiles(inner, scenario.Inputs, pair.Planned, append(f.pages(pair.Planned.Report.File()), plan))
	unplanned, outerErr := sideFiles(f.folder, scenario.Inputs, pair.Unplanned, f.pages(pair.Files()...))
	if err := cmp.Or(innerErr, outerErr); err != nil {
		return err
	} else if err := planned.Then(unplanned).Commit(); err != nil {
		return err
	}
	printPair(out, pair)
	say(out, "Results are in %s, and those with the plan in %s", f.folder, inner)
	if !f.noReport {
		say(out, "Open %s in a browser to watch the two side by side", filepath.Join(f.folder, report.Name))
	}
	if without, with := pair.Unplanned.Summary.Vehicles, pair.Planned.Summary.Vehicles; f.quiet && min(without.Arrived, with.Arrived) < with.Total {
		say(cmd.ErrOrStderr(), "warning: %s with no plan, and %s with the plan", shortfall(without), shortfall(with))
	}
	return nil
}

// keepUnplanned ends a demo that has no planned run as `run demo` would end.
func (f *runFlags) keepUnplanned(ctx context.Context, cmd *cobra.Command, side report.Side, cause error) error {
	scenario := side.Report.Scenario()
	if files, err := sideFiles(f.folder, scenario.Inputs, side, f.pages(side.Report.File())); err != nil {
		return err
	} else if err := files.Commit(); err != nil {
		return err
	}
	out, _ := outputs(cmd, f.quiet)
	printOutcome(out, &side.Summary, scenario.Start)
	if ctx.Err() != nil {
		return errors.New("interrupted; the run with no plan is in " + f.folder + ", as far as it got")
	}
	say(cmd.ErrOrStderr(), "warning: %v; only the run with no plan is in %s", cause, f.folder)
	return nil
}

// pages returns none under --no-report.
func (f *runFlags) pages(files ...results.File) []results.File {
	if f.noReport {
		return nil
	}
	return files
}

// planAndSimulate completes a pair, and returns the plan's file. The run follows that very text, so --plan repeats it.
func (f *runFlags) planAndSimulate(ctx context.Context, cmd *cobra.Command, pair *report.Pair, progress io.Writer) (file results.File, err error) {
	options, err := f.read(cmd)
	if err != nil || ctx.Err() != nil {
		return file, errors.Join(err, ctx.Err())
	}
	options.Planner, options.Overrides = auto.Name, append(options.Overrides, scenarios.ParseOverride(demoRounds))
	scenario, err := scenarios.Load(scenarios.Demo, options)
	if err != nil {
		return file, err
	}
	say(progress, "Searching for a plan")
	setup := scenario.Setup(scenario.Seed)
	plan, err := planners.Optimize(ctx, setup, nil)
	if err != nil || ctx.Err() != nil {
		return file, errors.Join(err, ctx.Err())
	}
	var content strings.Builder
	if err := plan.Write(&content, setup); err != nil {
		return file, err
	}
	planned, err := readBack(pair.Unplanned.Report.Scenario(), report.PlannedFolder+"/"+demoPlanName, content.String())
	if err == nil {
		scenario, err = planned.Runnable()
	}
	if err != nil {
		return file, err
	}
	printWarnings(cmd, slices.Concat(scenario.Warnings[min(len(pair.Unplanned.Report.Scenario().Warnings), len(scenario.Warnings)):], plan.Warnings))
	say(progress, "Evacuating it again with the plan")
	pair.Planned, pair.Remarks = f.simulate(ctx, scenario, progress), plan.Remarks
	return results.File{Name: demoPlanName, Write: func(w *bufio.Writer, _ *results.Run) error {
		_, err := w.WriteString(content.String())
		return err
	}}, nil
}

func (f *runFlags) simulate(ctx context.Context, scenario *scenarios.Scenario, progressOut io.Writer) report.Side {
	began, setup := time.Now(), scenario.Setup(scenario.Seed)
	page := report.New(scenario, setup)
	var watching watchers
	if !f.noReport {
		watching = watchers{page}
	}
	progress, clearProgress := newProgress(progressOut, scenarios.Evacuees(setup))
	defer clearProgress()
	result := sim.New(setup, watching.join(sim.Options{Threads: f.threads, Progress: progress}, 0)).Run(ctx)
	run := &results.Run{Result: result, Name: scenario.Name, Mode: scenario.Mode, Wall: time.Since(began)}
	return report.Side{Report: page, Run: run, Summary: results.Summarize(run)}
}

func sideFiles(path string, inputs []string, side report.Side, extra []results.File) (atomicfile.Set, error) {
	folder, err := results.OpenFolder(path, inputs, extra...)
	if err != nil {
		return atomicfile.Set{}, err
	}
	return folder.Set(side.Run, side.Summary), nil
}
