package cli

import (
	"bufio"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/report"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/validation"
	"github.com/spf13/cobra"
)

type validateFlags struct {
	scenarioFlags
	folder          string
	seeds, threads  int
	noReport, quiet bool
}

func validateCommand() *cobra.Command {
	var f validateFlags
	cmd := &cobra.Command{
		Use: "validate SCENARIO PLAN", Short: "Check a plan's rules, simulate it, and set its promise against the outcome", Args: argumentsAsInUse,
		Example: "  evacsim validate town.yaml plan.json --seeds 10 -o checked",
		RunE:    func(cmd *cobra.Command, args []string) error { return f.validate(cmd, args[0], args[1]) },
	}
	f.registerSettings(cmd)
	flags := cmd.Flags()
	flags.Lookup("mode").Usage += "; micro by default, whatever the scenario says"
	flags.IntVar(&f.seeds, "seeds", 5, "simulate `N` seeds, counting up from the scenario's")
	flags.StringVarP(&f.folder, "output", "o", "", "write validation.json and the first seed's results in `DIR`")
	flags.BoolVar(&f.noReport, "no-report", false, "write no report.html")
	addRunFlags(cmd, &f.threads, &f.quiet)
	return cmd
}

func (f *validateFlags) loadPlanned(cmd *cobra.Command, input, plan string) (*scenarios.Planned, error) {
	options, err := f.read(cmd)
	if err := errors.Join(err, checkRange(cmd, "seeds", f.seeds, limits.Seeds), checkRange(cmd, "threads", f.threads, limits.Threads)); err != nil {
		return nil, err
	} else if cmd.Flags().Changed("output") && f.folder == "" {
		return nil, usageError(cmd, "-o needs the name of a folder")
	}
	options.Overrides = slices.Insert(options.Overrides, 0, scenarios.TextOverride("validate", "mode", "micro"))
	return scenarios.LoadPlanned(input, plan, options)
}

func (f *validateFlags) validate(cmd *cobra.Command, input, plan string) error {
	planned, err := f.loadPlanned(cmd, input, plan)
	if err != nil {
		return err
	}
	printWarnings(cmd, planned.Warnings)
	out, progressOut := outputs(cmd, f.quiet)
	v := validation.New(planned)
	if err := f.examine(cmd.Context(), planned, v, out, progressOut); err != nil {
		return err
	}
	if f.quiet && v.Verdict != validation.BreaksRules && v.Verdict != validation.PromiseKept && v.Verdict != validation.NoPromise {
		say(cmd.ErrOrStderr(), "warning: %s", verdict(v))
	}
	return breaches(planned)
}

// breaches joins the rules that a plan breaks, and is nil if it breaks none.
func breaches(planned *scenarios.Planned) error {
	var all []error
	for _, line := range planned.Describe(plans.Breach, plans.Impossible) {
		all = append(all, errors.New(line))
	}
	return errors.Join(all...)
}

// examine simulates a plan if it can be driven, and prints and writes the answer.
func (f *validateFlags) examine(ctx context.Context, planned *scenarios.Planned, v *validation.Validation, out, progressOut io.Writer) (err error) {
	// Listening starts before the folder exists, so that a script which waits for the folder can safely interrupt.
	ctx, stop := untilInterrupted(ctx)
	defer stop()
	setup := planned.Setup(planned.Seed)
	var watching watchers
	var extra []results.File
	if scenario, err := planned.Runnable(); err == nil && f.folder != "" && !f.noReport {
		page := report.New(scenario, setup)
		watching, extra = append(watching, page), append(extra, page.File())
	}
	var folder *results.Folder
	if f.folder != "" {
		extra = append(extra, results.File{Name: validation.FileName, Write: func(w *bufio.Writer, _ *results.Run) error { return v.Write(w) }})
		if folder, err = results.OpenFolder(f.folder, planned.Inputs, extra...); err != nil {
			return err
		}
	}
	printGuesses(out, planned.Guesses)
	printRules(out, v, planned)
	if !planned.IsDrivable() {
		if say(out, "%s", verdict(v)); folder == nil {
			return nil
		}
		return folder.WriteAlone(validation.FileName, v.Write)
	}

	progress, clearProgress := newProgress(progressOut, scenarios.Evacuees(setup))
	first, err := v.Simulate(ctx, planned, validation.Options{Seeds: f.seeds, Threads: f.threads, First: watching.join(sim.Options{Progress: progress}, 0)})
	if clearProgress(); err != nil {
		return errors.New("interrupted; nothing was written, since only all the seeds together give an answer")
	}
	printSeeds(out, v)
	printBreakdown(out, v.Breakdown, planned.Plan)
	if folder != nil {
		if err = folder.Write(first, results.Summarize(first)); err == nil {
			say(out, "%s and the results of seed %d are in %s", validation.FileName, planned.Seed, f.folder)
		}
	}
	say(out, "%s", verdict(v))
	return err
}
