package sweep

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/sweep/design"
	"github.com/evacsim/evacsim/internal/sweep/slurm"
)

// submission is the work that was handed to Slurm and has yet to be collected. It is stored before the
// first job is submitted, and the jobs are found by their names, so a kill at any moment submits none twice.
type submission struct {
	Identity  identity          `json:"identity"`
	Inputs    []input           `json:"inputs"` // of the first setting
	Design    *design.Design    `json:"design"`
	Variables map[string]string `json:"variables"` // since a cluster may not pass on the environment
	Tasks     [][2]int          `json:"tasks"`     // the runs of each, from one number up to another
	Arrays    []slurm.Array     `json:"arrays"`
	Jobs      []string          `json:"jobs"` // by array; empty for one that is not known to be submitted
}

var submissionName = filepath.Join("slurm", "submission.json")

// outstanding returns nil if there is none.
func (s *Sweep) outstanding() (*submission, error) {
	var sub submission
	if err := s.store.read(submissionName, &sub); errors.Is(err, os.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w; once squeue shows no job of this sweep, remove it and repeat the command", s.store.path(submissionName), err)
	}
	return &sub, nil
}

// divide shares the runs that remain evenly among tasks. Neighbouring runs go together, so that few tasks load any one setting.
func (s *Sweep) divide(ctx context.Context, pending, tasks int) (*submission, error) {
	size, err := slurm.ArraySize(ctx)
	if err != nil {
		return nil, err
	}
	sub := &submission{Identity: s.identity(), Design: s.Design, Variables: variablesIn(s.inputs.scenarioText + s.Plan)}
	if sub.Inputs, err = s.inputs.list(s.First.Inputs); err != nil {
		return nil, err
	}
	tasks, seen := min(tasks, pending), 0
	s.eachRun(0, s.Runs(), func(run int, t *setting) {
		if s.finished(t, s.Seed(run)) != nil {
			return
		}
		if len(sub.Tasks) <= int(int64(seen)*int64(tasks)/int64(pending)) {
			sub.Tasks = append(sub.Tasks, [2]int{run, run})
		}
		sub.Tasks[len(sub.Tasks)-1][1], seen = run+1, seen+1
		for _, value := range t.values {
			maps.Copy(sub.Variables, variablesIn(value.YAML))
		}
	})
	for _, common := range s.Common {
		maps.Copy(sub.Variables, variablesIn(common.Value))
	}
	name := "evacsim-" + strings.ToLower(rand.Text()[:10]) + "-"
	for first := 0; first < len(sub.Tasks); first += max(size, 1) {
		sub.Arrays = append(sub.Arrays, slurm.Array{Name: name + strconv.Itoa(len(sub.Arrays)), First: first, Count: min(max(size, 1), len(sub.Tasks)-first), Plain: size == 0})
	}
	sub.Jobs = make([]string, len(sub.Arrays))
	return sub, s.store.write(submissionName, sub)
}

// isOf reports whether a submission is of the sweep as it is now.
func (sub *submission) isOf(s *Sweep) bool {
	return sub.Identity == s.identity() && !s.isStale(&setting{settingRecord: settingRecord{Inputs: sub.Inputs}})
}

// unattempted counts the runs of some tasks that have neither finished nor failed.
func (s *Sweep) unattempted(tasks ...[2]int) (runs int) {
	for _, task := range tasks {
		s.eachRun(task[0], task[1], func(run int, t *setting) {
			if s.finished(t, s.Seed(run)) == nil && s.failure(t, s.Seed(run)) == "" {
				runs++
			}
		})
	}
	return runs
}

// submit queues the arrays that have not been, and returns their jobs.
func (s *Sweep) submit(ctx context.Context, sub *submission, known []slurm.Task, c Cluster) (jobs []string, err error) {
	folder, err := filepath.Abs(s.Folder)
	if err != nil {
		return nil, err
	}
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	for i, array := range sub.Arrays {
		if sub.Jobs[i] != "" {
			continue
		}
		if k := slices.IndexFunc(known, func(t slurm.Task) bool { return t.Array == array.Name }); k >= 0 {
			sub.Jobs[i] = known[k].Job
		} else if s.unattempted(sub.Tasks[array.First:array.First+array.Count]...) > 0 {
			command := []string{program, "sweep", folder, "--threads", strconv.Itoa(c.Threads), "--" + TaskFlag}
			options := append([]string{"--cpus-per-task=" + strconv.Itoa(c.Threads)}, c.Options...)
			if sub.Jobs[i], err = array.Submit(ctx, filepath.Join(folder, storeName, "slurm"), command, options); err != nil {
				return jobs, err
			}
			jobs = append(jobs, sub.Jobs[i])
		}
		if err := s.store.write(submissionName, sub); err != nil {
			return jobs, err
		}
	}
	return jobs, nil
}

// TaskFlag has the sweep command take a folder in place of a file, and call RunTask.
const TaskFlag = "slurm-task"

// RunTask makes one task's share of the runs that were submitted in a folder.
func RunTask(ctx context.Context, folder string, task, threads int, progress func(description string, step Step)) error {
	var sub submission
	if err := store(filepath.Join(folder, storeName)).read(submissionName, &sub); err != nil {
		return problem.In(folder, "has no work for a task: %v; the folder must be on a file system that the cluster's nodes share", err)
	} else if task < 0 || task >= len(sub.Tasks) {
		return problem.In(folder, "has no task %d", task)
	}
	for name, value := range sub.Variables {
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	s, err := newSweep(sub.Design, folder)
	if err != nil {
		return err
	} else if !sub.isOf(s) {
		return errors.New("evacsim, the scenario or one of its files is not as it was when the sweep was submitted, or this node cannot read it")
	}
	return s.Run(ctx, sub.Tasks[task][0], sub.Tasks[task][1], threads, func(step Step) { progress(s.Describe(step.Run), step) })
}
