package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/comparison"
	"github.com/evacsim/evacsim/internal/exporters/handout"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/planners/auto"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/text"
	"github.com/spf13/cobra"
)

type planFlags struct {
	scenarioFlags
	file, model, budget string
	threads             int
	noReport, quiet     bool
}

func planCommand() *cobra.Command {
	var f planFlags
	cmd := &cobra.Command{
		Use: "plan SCENARIO", Short: "Optimize shelters, routes and times, and write the plan", Args: argumentsAsInUse,
		Example: "  evacsim plan town.yaml --budget 1min -o plan.json\n  evacsim plan town.yaml --planner zone-schedule -o plan.json",
		RunE:    func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.registerSettings(cmd)
	f.registerPlanner(cmd)
	cmd.Flags().StringVarP(&f.file, "output", "o", "plan.json", "write the plan to `FILE`")
	cmd.Flags().StringVar(&f.budget, "budget", "", "stop after this `TIME` with the best plan so far; 2min for auto")
	cmd.Flags().StringVar(&f.model, "mps", "", "also write the planner's mathematical programme to `FILE`, for another solver")
	cmd.Flags().BoolVar(&f.noReport, "no-report", false, "write no sheets, lists or GeoJSON beside the plan")
	addRunFlags(cmd, &f.threads, &f.quiet)
	return cmd
}

func (f *planFlags) run(cmd *cobra.Command, input string) error {
	if err := checkRange(cmd, "threads", f.threads, limits.Threads); err != nil {
		return err
	} else if f.file == "" {
		return usageError(cmd, "-o needs the name of a file")
	}
	defer limitThreads(f.threads)()
	f.options.UsualPlanner = auto.Name
	if cmd.Flags().Changed("budget") {
		f.last = append(f.last, scenarios.TextOverride("--budget", "planner.time_limit", f.budget))
	}
	scenario, err := f.load(cmd, input)
	if err != nil {
		return err
	}
	setup := scenario.Setup(scenario.Seed)
	if setup.Itineraries != nil {
		return problem.In(input, "a SUMO configuration brings its own routes; to plan on its roads, name its .net.xml as a scenario's network")
	} else if err := cmp.Or(results.CheckFile(f.file, scenario.Inputs), checkNoInputLost(f.file)); err != nil {
		return err
	}
	ctx, stop := untilInterrupted(cmd.Context())
	defer stop()
	// The file is tried first, so that no optimization is wasted on a folder that cannot be written.
	probe, err := atomicfile.Begin(f.file)
	if err != nil {
		return problem.In(f.file, "cannot be written: %s; choose another place", text.Cause(err))
	}
	probe.Discard()
	handouts := handout.For(f.file, filepath.Dir(f.file), scenario.Inputs)
	if err := f.checkHandouts(handouts); err != nil {
		return err
	}
	out, progressOut := outputs(cmd, f.quiet)
	printGuesses(out, scenario.Guesses)
	if err := f.writeModel(ctx, scenario, setup); err != nil {
		return err
	}
	plan, err := planners.Optimize(ctx, setup, func(line string) { say(progressOut, "%s", line) })
	if ctx.Err() != nil && err != nil {
		return errors.New("interrupted; no plan was written")
	} else if err != nil {
		return fmt.Errorf("%s: %w", input, err)
	} else if ctx.Err() != nil {
		plan.Warn("interrupted, so this is the best plan so far")
	}
	var content bytes.Buffer
	if err := plan.Write(&content, setup); err != nil {
		return err
	}
	planned, err := readBack(scenario, f.file, content.String())
	if err != nil {
		// It is the planner's fault and not the input's, so the error must not be wrapped.
		return fmt.Errorf("the planner made a plan that cannot be driven, so none was written: %s", strings.SplitN(err.Error(), "\n", 2)[0])
	}
	written, unwritten := f.write(content.Bytes(), handouts, planned, setup, plan.Remarks)
	printWarnings(cmd, planned.Warnings[min(len(scenario.Warnings), len(planned.Warnings)):])
	printWarnings(cmd, plan.Warnings)
	warnOfPromise(cmd.ErrOrStderr(), planned, setup)
	warnOfUnsafeShelters(cmd.ErrOrStderr(), planned.Plan, setup)
	printPlan(out, planned, setup)
	for _, fact := range plan.Facts {
		say(out, "  %-14s %s", fact.Label, fact.Text)
	}
	if unwritten != nil {
		return unwritten
	} else if !f.noReport {
		printHandouts(out, written)
	}
	if err := breaches(planned); err != nil {
		return errors.Join(err, errors.New(f.file+" was written, but breaks these rules"))
	}
	say(out, "It breaks no rule. To test it in traffic, run")
	say(out, "  %s", f.validateLine(cmd, input))
	return nil
}

// write replaces the plan and its handouts together. Failing that, it tries to keep the plan under another name, since it may have taken hours.
func (f *planFlags) write(content []byte, handouts handout.Place, planned *scenarios.Planned, setup *sim.Setup, remarks plans.Remarks) (written handout.Written, err error) {
	set := atomicfile.Set{Stale: handouts.Earlier()}
	if !f.noReport {
		set, written, err = handouts.Set(planned, setup, remarks)
	}
	if set.Files = append(set.Files, atomicfile.Of(f.file, content)); err == nil {
		err = set.Commit()
	}
	if spare := f.file + ".new"; err != nil && checkNewFiles(false, spare) == nil && atomicfile.Write(atomicfile.Of(spare, content)) == nil {
		err = errors.Join(err, errors.New("the new plan is in "+spare+", without its handouts"))
	}
	return written, err
}

func (f *planFlags) checkHandouts(handouts handout.Place) error {
	if f.noReport {
		return nil
	} else if f.model != "" && handouts.Has(f.model) {
		return problem.In(f.model, "is where a handout goes; give --mps another name")
	}
	return handouts.Check()
}

func (f *planFlags) writeModel(ctx context.Context, scenario *scenarios.Scenario, setup *sim.Setup) error {
	modelPath, _ := filepath.Abs(f.model) // empty only if the working folder is gone
	planPath, _ := filepath.Abs(f.file)
	if f.model == "" {
		return nil
	} else if modelPath == planPath {
		return problem.In(f.model, "is where the plan goes; give --mps another name")
	} else if err := cmp.Or(results.CheckFile(f.model, scenario.Inputs), checkNoInputLost(f.model)); err != nil {
		return err
	}
	draft, err := atomicfile.Begin(f.model)
	if err != nil {
		return problem.In(f.model, "cannot be written: %s; choose another place", text.Cause(err))
	}
	defer draft.Discard()
	model, err := planners.Model(ctx, setup)
	if err != nil {
		return fmt.Errorf("--mps: %w", err)
	} else if err := model.WriteMPS(draft); err != nil && draft.Flush() == nil { // Commit words a failure of the disk
		return err
	}
	return draft.Commit()
}

// readBack checks the very text that others will read, by rules that share no code with its planner.
func readBack(scenario *scenarios.Scenario, path, content string) (*scenarios.Planned, error) {
	file, err := plans.Read(path, content)
	if err != nil {
		return nil, err
	}
	planned, err := scenario.WithPlan(file)
	if err == nil {
		_, err = planned.Runnable()
	}
	return planned, err
}

// validateLine repeats the flags that changed the scenario, since the plan holds only with them.
func (f *planFlags) validateLine(cmd *cobra.Command, input string) string {
	words := []string{"evacsim", "validate", input, f.file}
	for _, assignment := range f.sets {
		if !comparison.TunesPlanner(scenarios.ParseOverride(assignment)) {
			words = append(words, "--set", assignment)
		}
	}
	for _, name := range []string{"vehicles", "seed", "until"} {
		if flag := cmd.Flags().Lookup(name); flag.Changed {
			words = append(words, "--"+name, flag.Value.String())
		}
	}
	return shellLine(words...)
}
