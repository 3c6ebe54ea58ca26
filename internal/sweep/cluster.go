package sweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/evacsim/evacsim/internal/sweep/slurm"
	"github.com/evacsim/evacsim/internal/units"
)

// Cluster says how to use Slurm.
type Cluster struct {
	Tasks   int      // the most to spread the runs over
	Threads int      // of each task
	Options []string // for sbatch
	Leave   bool     // return once the jobs are queued
	// Tell and Warn are given lines for the user.
	Tell, Warn func(line string)
}

// ErrLeft is what RunOn returns in place of waiting, if the Cluster says so.
var ErrLeft = errors.New("the jobs were left on Slurm")

// RunOn has Slurm make the runs that remain, unless it was given them before, and waits for it.
// It returns a line for each task that died. The next call submits their runs again, and those that failed.
func (s *Sweep) RunOn(ctx context.Context, c Cluster) (deaths []string, err error) {
	sub, known, err := s.takeUp(ctx, c)
	if err == nil && sub == nil {
		if pending := s.Survey(c.Tell, c.Warn); pending > 0 {
			sub, err = s.divide(ctx, pending, c.Tasks)
		}
	}
	if sub == nil || err != nil {
		return nil, err
	}
	jobs, err := s.submit(ctx, sub, known, c)
	if jobs != nil {
		c.Tell(fmt.Sprintf("submitted to Slurm: %s (%s)", units.Count(len(jobs), "job array"), strings.Join(jobs, " ")))
	}
	if err != nil {
		return nil, fmt.Errorf("%w; the same command submits what is left", err)
	} else if known, err = await(ctx, sub, c); err != nil {
		return nil, err
	}
	return s.deaths(sub, known), os.Remove(s.store.path(submissionName))
}

// takeUp returns the submission to go on with, if there is one, and what Slurm knows of it.
func (s *Sweep) takeUp(ctx context.Context, c Cluster) (*submission, []slurm.Task, error) {
	sub, err := s.outstanding()
	if sub == nil {
		return nil, nil, err
	}
	known, err := slurm.Tasks(ctx, sub.Arrays)
	switch {
	case err != nil:
	case known == nil && strings.Join(sub.Jobs, "") == "": // sbatch refused it, and the user may now ask for other tasks
		err = os.Remove(s.store.path(submissionName))
	case sub.isOf(s):
		return sub, known, nil
	default:
		c.Tell("the sweep has changed since it was submitted, so the rest is submitted once those jobs have ended")
		if _, err = await(ctx, sub, c); err == nil {
			err = os.Remove(s.store.path(submissionName))
		}
	}
	return nil, nil, err
}

// await asks ever less often, since a cluster's controller serves many people.
func await(ctx context.Context, sub *submission, c Cluster) ([]slurm.Task, error) {
	const longestPause, mostFailures = 30 * time.Second, 5
	var told string
	for pause, failures := 200*time.Millisecond, 0; ; pause = min(pause*11/10, longestPause) {
		tasks, err := slurm.Tasks(ctx, sub.Arrays)
		live := slices.DeleteFunc(slices.Clone(tasks), slurm.Task.HasEnded)
		switch state := describeQueue(live, len(sub.Tasks)); {
		case err != nil:
			if failures++; failures == mostFailures || c.Leave {
				return nil, fmt.Errorf("%w; the jobs go on, and the same command collects them", err)
			}
		case len(live) == 0:
			return tasks, nil
		default:
			if failures = 0; state != told {
				told = state
				c.Tell(state)
			}
		}
		if c.Leave {
			return nil, ErrLeft
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
	}
}

// describeQueue gives Slurm's reason for a wait, since some, such as a partition's time limit, last for ever.
func describeQueue(live []slurm.Task, tasks int) string {
	waiting := slices.DeleteFunc(slices.Clone(live), func(t slurm.Task) bool { return t.State != "PENDING" })
	state := fmt.Sprintf("of %s, %d running and %d waiting", units.Count(tasks, "task"), len(live)-len(waiting), len(waiting))
	if len(waiting) > 0 && waiting[0].Reason != "None" {
		state += " (" + waiting[0].Reason + ")"
	}
	return state
}

func (s *Sweep) deaths(sub *submission, known []slurm.Task) (lines []string) {
	for i, array := range sub.Arrays {
		for index := range array.Count {
			runs := s.unattempted(sub.Tasks[array.First+index])
			if runs == 0 {
				continue
			}
			line := fmt.Sprintf("Slurm task %s_%d ended with %s to go", sub.Jobs[i], index, units.Count(runs, "run"))
			if k := slices.IndexFunc(known, func(t slurm.Task) bool { return t.Array == array.Name && (t.Index == index || t.Index < 0) }); k >= 0 {
				line += ", as " + known[k].State
			}
			lines = append(lines, line+"; "+lastWords(s.store.path(filepath.Join("slurm", array.Log(index)))))
		}
	}
	return lines
}

func lastWords(log string) string {
	content, err := os.ReadFile(log)
	if err != nil {
		return "it left no log, so it never began, or its node cannot reach the folder"
	}
	lines := strings.Split(strings.TrimSpace(string(content)), "\n")
	return fmt.Sprintf("%s ends with %q", log, strings.Join(lines[max(len(lines)-2, 0):], "; "))
}

// Reclaim must precede Run, which would otherwise repeat what a cluster is doing. A folder that was copied from one is free.
func (s *Sweep) Reclaim(ctx context.Context) error {
	sub, err := s.outstanding()
	if sub == nil {
		return err
	}
	tasks, err := slurm.Tasks(ctx, sub.Arrays)
	if err != nil && !errors.Is(err, slurm.ErrAbsent) {
		return fmt.Errorf("%w; if no job of this sweep is left on Slurm, remove %s", err, s.store.path(submissionName))
	}
	var jobs []string
	for _, task := range slices.DeleteFunc(tasks, slurm.Task.HasEnded) {
		jobs = append(jobs, task.Job)
	}
	if slices.Sort(jobs); jobs != nil {
		return fmt.Errorf(`%s: this sweep has jobs on Slurm; add --on slurm to wait for them, or end them with "scancel %s"`, s.Folder, strings.Join(slices.Compact(jobs), " "))
	}
	return os.Remove(s.store.path(submissionName))
}
