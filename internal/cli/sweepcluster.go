package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/sweep"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/spf13/cobra"
)

type clusterFlags struct {
	on, partition, limit string
	sbatch               []string
	tasks, task          int
	noWait               bool
}

const onLocal, onSlurm = "local", "slurm"

func (f *clusterFlags) registerCluster(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.on, "on", onLocal, "`WHERE` to run: local or slurm")
	flags.StringVar(&f.partition, "partition", "", "on Slurm, the partition's `NAME`")
	flags.StringVar(&f.limit, "time", "", "on Slurm, each task's time `LIMIT`, as 2h or 2:00:00")
	flags.IntVar(&f.tasks, "tasks", 100, "on Slurm, spread the runs over up to `N` tasks, each with one core unless --threads is given")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil, "on Slurm, any other `OPTION` of sbatch, as in --sbatch=--mem=4G (repeatable)")
	flags.BoolVar(&f.noWait, "no-wait", false, "on Slurm, leave the jobs to run; the same command collects them later")
	flags.IntVar(&f.task, sweep.TaskFlag, 0, "")
	flags.Lookup(sweep.TaskFlag).Hidden = true
}

var (
	slurmTime = regexp.MustCompile(`^(\d+-)?\d+(:\d+){0,2}$`)
	// ownOptions are those by which the jobs are started and found again.
	ownOptions = regexp.MustCompile(`^(--(array|job-name|output|wrap|wait|test-only|clusters?)(=|$)|-[aJoWM])`)
)

// checkCluster also puts the time limit as Slurm takes it.
func (f *clusterFlags) checkCluster(cmd *cobra.Command) error {
	const mostTasks = 100_000
	all := []error{checkRange(cmd, "tasks", f.tasks, mostTasks)}
	if f.on != onLocal && f.on != onSlurm {
		return problem.In("", "--on: unknown value %q; %s", f.on, suggest.Remedy(f.on, []string{onLocal, onSlurm}))
	}
	for _, name := range []string{"partition", "time", "tasks", "sbatch", "no-wait"} {
		if f.on == onLocal && cmd.Flags().Changed(name) {
			all = append(all, problem.In("", "--%s applies only to a cluster; add --on slurm, or leave it out", name))
		}
	}
	if seconds, err := units.Duration.Parse(f.limit); err == nil && seconds > 0 {
		f.limit = fmt.Sprintf("%.0f", math.Ceil(seconds/60))
	} else if f.limit != "" && !slurmTime.MatchString(f.limit) {
		all = append(all, problem.In("", "--time: %q is not a time limit; write one such as 90min or 1:30:00", f.limit))
	}
	for _, option := range f.sbatch {
		if !strings.HasPrefix(option, "-") || strings.Trim(option, "-") == "" {
			all = append(all, problem.In("", "--sbatch: %q is not an option; join each to its value, as in --sbatch=--mem=4G", option))
		} else if ownOptions.MatchString(option) {
			all = append(all, problem.In("", "--sbatch: with %s, evacsim could not start or find its jobs; leave it out", option))
		}
	}
	return errors.Join(all...)
}

func (f *sweepFlags) cluster(cmd *cobra.Command, tell, warn func(string)) sweep.Cluster {
	c := sweep.Cluster{Tasks: f.tasks, Threads: 1, Leave: f.noWait, Tell: tell, Warn: warn}
	if cmd.Flags().Changed("threads") { // this machine's cores say nothing of a node's
		c.Threads = f.threads
	}
	if f.partition != "" {
		c.Options = append(c.Options, "--partition="+f.partition)
	}
	if f.limit != "" {
		c.Options = append(c.Options, "--time="+f.limit)
	}
	c.Options = append(c.Options, f.sbatch...)
	return c
}

func (f *sweepFlags) runTask(cmd *cobra.Command, folder string) error {
	ctx, stop := untilInterrupted(cmd.Context())
	defer stop()
	err := sweep.RunTask(ctx, folder, f.task, f.threads, func(description string, step sweep.Step) {
		if step.Made {
			say(cmd.ErrOrStderr(), "%s: %s", description, cmp.Or(step.Failure, "done"))
		}
	})
	if err != nil && ctx.Err() != nil {
		return errors.New("interrupted")
	}
	return err
}
