package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"time"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/report"
	"github.com/evacsim/evacsim/internal/sweep"
	"github.com/evacsim/evacsim/internal/sweep/design"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/spf13/cobra"
)

type sweepFlags struct {
	scenarioFlags
	clusterFlags
	folder          string
	threads         int
	noReport, quiet bool
}

const sweepHelp = `Run a scenario with many settings and seeds, here or on Slurm. FILE is YAML:

  format: 1
  scenario: town.yaml      # relative to this file; or a map, or demo
  seeds: 10                # a count, from the scenario's seed; or a list, as in [1, 5, 9]
  grid:                    # every combination; keys and values are as for --set
    departure.mean: [15min, 30min, 1h]
    planner: [{name: nearest}, {name: rolling-horizon, replan: 5min}]
  sample:                  # random draws, the same at each point of the grid
    count: 50
    fire.spread.rate: {from: 20m/min, to: 60m/min}    # evenly within a range
    fire.spread.wind:                                 # one of a list
      - {from: SW, speed: 30km/h}
      - {from: NE, speed: 50km/h}

Either of grid and sample may be left out. The folder gets runs.csv, with a row for each run; means.csv,
with 95% confidence intervals; neighbourhoods.csv, if there is a fire; and sweep.html.

Each finished run is kept. The same command resumes after a kill, collects what was left on Slurm,
tries failed runs again, and makes only the new runs once values or seeds are added.`

func sweepCommand() *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use: "sweep FILE", Short: "Run a grid or a sample of settings times seeds, here or on Slurm", Long: sweepHelp, Args: argumentsAsInUse,
		Example: "  evacsim sweep winds.yaml --mode meso -o winds\n  evacsim sweep winds.yaml --on slurm --partition short --time 2h --no-wait",
		RunE:    func(cmd *cobra.Command, args []string) error { return f.sweep(cmd, args[0]) },
	}
	f.register(cmd)
	f.registerCluster(cmd)
	cmd.Flags().StringVarP(&f.folder, "output", "o", "sweep", "the `DIR` for the result files and the stored runs")
	cmd.Flags().BoolVar(&f.noReport, "no-report", false, "write no "+report.SweepName)
	addRunFlags(cmd, &f.threads, &f.quiet)
	return cmd
}

func (f *sweepFlags) loadSweep(cmd *cobra.Command, path string) (*sweep.Sweep, error) {
	options, err := f.read(cmd)
	problems := []error{err, checkRange(cmd, "threads", f.threads, limits.Threads), f.checkCluster(cmd)}
	if f.folder == "" {
		problems = append(problems, usageError(cmd, "-o needs the name of a folder"))
	}
	if cmd.Flags().Changed("plan") && f.plan == "" {
		problems = append(problems, usageError(cmd, "--plan needs the name of a file"))
	}
	d, err := design.Read(path)
	if err := errors.Join(append(problems, err)...); err != nil {
		return nil, err
	}
	printWarnings(cmd, d.Warnings)
	d.Common, d.Planner, d.Plan, d.Vehicles = options.Overrides, options.Planner, f.plan, options.Vehicles
	return sweep.Load(d, f.folder)
}

func (f *sweepFlags) sweep(cmd *cobra.Command, path string) error {
	defer limitThreads(max(f.threads, 1))()
	if cmd.Flags().Changed(sweep.TaskFlag) {
		return f.runTask(cmd, path)
	}
	s, err := f.loadSweep(cmd, path)
	if err != nil {
		return err
	}
	// Listening starts before the folder exists, so that a script which waits for the folder can safely interrupt.
	ctx, stop := untilInterrupted(cmd.Context())
	defer stop()
	defer s.Close()
	if err := s.Open(report.SweepName); err != nil {
		return err
	}
	printWarnings(cmd, slices.Concat(s.First.Warnings, s.Warnings))
	out, progress := outputs(cmd, f.quiet)
	printGuesses(out, s.First.Guesses)
	tell, warn := func(line string) { say(progress, "%s", line) }, func(line string) { printWarnings(cmd, []string{line}) }
	var deaths []string
	if f.on == onSlurm {
		deaths, err = s.RunOn(ctx, f.cluster(cmd, tell, warn))
	} else {
		err = f.runHere(ctx, s, tell, warn)
	}
	switch {
	case errors.Is(err, sweep.ErrLeft):
		say(out, "The sweep is on Slurm. The same command collects it in %s", f.folder)
		return nil
	case err != nil && ctx.Err() != nil && f.on == onSlurm:
		return errors.New("interrupted; the jobs go on, and the same command collects them")
	case err != nil && ctx.Err() != nil:
		return errors.New("interrupted; the finished runs are stored, and the same command resumes")
	case err != nil:
		return err
	}
	stop() // from here on, Ctrl-C loses nothing by ending the process
	return f.conclude(cmd, out, s, deaths)
}

func (f *sweepFlags) runHere(ctx context.Context, s *sweep.Sweep, tell, warn func(string)) error {
	if err := s.Reclaim(ctx); err != nil {
		return err
	}
	pending := s.Survey(tell, warn)
	if pending == 0 {
		return nil
	}
	const interval, mostWarnings = 2 * time.Second, 5
	began, told, made, warned := time.Now(), time.Now(), 0, map[string]bool{}
	return s.Run(ctx, 0, s.Runs(), f.threads, func(step sweep.Step) {
		if !step.Made {
			return
		}
		// The failures are listed at the end too, but that may be hours away.
		if made++; step.Failure != "" && !warned[step.Failure] && len(warned) < mostWarnings {
			warned[step.Failure] = true
			warn(fmt.Sprintf("the run with %s failed, and the others go on: %s", s.Describe(step.Run), step.Failure))
		}
		if time.Since(told) >= max(interval, time.Since(began)/50) && made < pending {
			told = time.Now()
			tell(fmt.Sprintf("%s of %s done, about %s to go", units.FormatCount(made), units.FormatCount(pending),
				units.FormatDuration(time.Since(began).Seconds()*float64(pending-made)/float64(made))))
		}
	})
}

func (f *sweepFlags) conclude(cmd *cobra.Command, out io.Writer, s *sweep.Sweep, deaths []string) error {
	var pages []sweep.Page
	if !f.noReport {
		pages = []sweep.Page{{Name: report.SweepName, Write: report.WriteSweep}}
	}
	summary, err := s.Merge(pages...)
	if err != nil {
		return err
	}
	printWarnings(cmd, slices.DeleteFunc(slices.Concat(summary.Remarks, summary.Cautions()), func(line string) bool { return slices.Contains(s.First.Warnings, line) }))
	printSweep(out, summary)
	say(out, "Results are in %s", f.folder)
	if !f.noReport {
		say(out, "Open %s in a browser for every figure", filepath.Join(f.folder, report.SweepName))
	}
	return failures(summary, deaths)
}

func failures(summary *sweep.Summary, deaths []string) error {
	if summary.Failed == 0 {
		return nil
	}
	const mostDeaths = 10
	var all []error
	for _, line := range deaths[:min(len(deaths), mostDeaths)] {
		all = append(all, errors.New(line))
	}
	if len(deaths) > mostDeaths {
		all = append(all, fmt.Errorf("%s ended early", units.Count(len(deaths)-mostDeaths, "more task")))
	}
	for _, failure := range summary.Failures {
		all = append(all, fmt.Errorf("%s: %s", failure.Which(), failure.Error))
	}
	return errors.Join(append(all, fmt.Errorf("%s of %s failed; %s lists each with its error, and the same command tries them again",
		units.FormatCount(summary.Failed), units.Count(summary.Runs(), "run"), filepath.Join(summary.Folder, sweep.RunsName)))...)
}
