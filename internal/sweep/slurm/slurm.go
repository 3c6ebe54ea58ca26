// Package slurm submits job arrays and watches them, through Slurm's own commands. It knows nothing of what they do.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// ErrAbsent is the error of a machine that has no Slurm.
var ErrAbsent = errors.New("run this on a machine from which Slurm jobs can be submitted, or leave out --on slurm")

func call(ctx context.Context, name string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, name, args...)
	// A user's own defaults for squeue could hide jobs, which would then pass for dead.
	command.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "SQUEUE_") })
	printed, err := command.Output()
	var failure *exec.ExitError
	switch {
	case err == nil:
		return string(printed), nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%s is not on the PATH; %w", name, ErrAbsent)
	case errors.As(err, &failure) && len(failure.Stderr) > 0:
		return "", fmt.Errorf("%s failed: %s", name, strings.ReplaceAll(strings.TrimSpace(string(failure.Stderr)), "\n", "; "))
	}
	return "", fmt.Errorf("%s failed: %w", name, err)
}

var arrayLimits = regexp.MustCompile(`(?mi)(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)`)

// ArraySize is the most tasks that an array may have. It is 0 on a cluster that allows no arrays.
func ArraySize(ctx context.Context) (int, error) {
	config, err := call(ctx, "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	return arraySizeIn(config), nil
}

func arraySizeIn(config string) int {
	var limits []int
	for _, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
		if limit, err := strconv.Atoi(match[1]); err == nil {
			limits = append(limits, limit)
		}
	}
	if limits == nil {
		return 1001 // Slurm's default
	}
	return slices.Min(limits)
}

// Array is some tasks that run one command, to which each adds its number as the last argument.
type Array struct {
	Name         string // of letters, digits and hyphens, and like that of no other job
	First, Count int
	Plain        bool // it is a job of one task, for a cluster that allows no arrays
}

// Log is the file, in the folder given to Submit, that has what the task at an index printed.
func (a Array) Log(index int) string { return fmt.Sprintf("%s-%d.log", a.Name, index) }

// quote makes any text one word of a shell script. The break after each line's end keeps sbatch from
// taking the next line for a directive, and from refusing a script with DOS line ends.
func quote(word string) string {
	return "'" + strings.NewReplacer("'", `'\''`, "\n", "\n''", "\r", "\r''").Replace(word) + "'"
}

func (a Array) script(folder, workingFolder string, command []string) string {
	words := make([]string, len(command))
	for i, word := range command {
		words[i] = quote(word)
	}
	index := "$SLURM_ARRAY_TASK_ID"
	if a.Plain {
		index = "0"
	}
	return fmt.Sprintf("#!/bin/sh\nset -e\nindex=%s\nexec >>%s\"$index\".log 2>&1\ncd %s\nexec %s \"$((%d + index))\"\n",
		index, quote(filepath.Join(folder, a.Name+"-")), quote(workingFolder), strings.Join(words, " "), a.First)
}

// Submit writes an array's script to a folder, whose path is absolute, and queues it. The options are sbatch's, and pass through no shell.
func (a Array) Submit(ctx context.Context, folder string, command, options []string) (job string, err error) {
	workingFolder, err := os.Getwd()
	if err != nil {
		return "", err
	}
	script := filepath.Join(folder, a.Name+".sh")
	if err := os.WriteFile(script, []byte(a.script(folder, workingFolder, command)), 0o666); err != nil {
		return "", err
	}
	// Slurm adds to the log why it ended a task. In the log's path it expands %, unless there is a backslash, which it drops.
	log, array := strings.ReplaceAll(filepath.Join(folder, a.Name), "%", "%%")+"-%a.log", []string{fmt.Sprintf("--array=0-%d", a.Count-1)}
	if a.Plain {
		log, array = strings.TrimSuffix(log, "%a.log")+"0.log", nil
	}
	if strings.Contains(log, `\`) {
		log = "/dev/null"
	}
	printed, err := call(ctx, "sbatch", slices.Concat(options, array, []string{"--parsable", "--job-name=" + a.Name, "--output=" + log, "--open-mode=append", script})...)
	if err != nil {
		return "", err
	}
	match := jobNumber.FindStringSubmatch(printed)
	if match == nil {
		return "", fmt.Errorf("sbatch named no job, but printed %q; check its options", printed)
	}
	return match[1], nil
}

var jobNumber = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)

// Task is one that Slurm still remembers, as it does for some minutes after its end.
type Task struct {
	Array, Job    string
	Index         int // -1 for several that were cancelled before they began
	State, Reason string
}

// HasEnded is false of any state that is new to this program, so that no live task is submitted twice.
func (t Task) HasEnded() bool {
	return slices.Contains([]string{"COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "NODE_FAIL", "PREEMPTED", "BOOT_FAIL", "DEADLINE", "OUT_OF_MEMORY"}, t.State)
}

// Tasks lists those of some arrays. It goes by their names, since those are known before a job is submitted.
func Tasks(ctx context.Context, arrays []Array) (tasks []Task, err error) {
	for some := range slices.Chunk(arrays, 1000) { // an argument has a longest length
		var names []string
		for _, a := range some {
			names = append(names, a.Name)
		}
		printed, err := call(ctx, "squeue", "--noheader", "--all", "--array", "--states=all", "--format=%j|%F|%K|%T|%r", "--name="+strings.Join(names, ","))
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, tasksIn(printed)...)
	}
	return tasks, nil
}

func tasksIn(printed string) (tasks []Task) {
	for line := range strings.Lines(printed) {
		if fields := strings.SplitN(strings.TrimSpace(line), "|", 5); len(fields) == 5 {
			index, err := strconv.Atoi(strings.Replace(fields[2], "N/A", "0", 1))
			if err != nil || index < 0 {
				index = -1
			}
			tasks = append(tasks, Task{fields[0], fields[1], index, fields[3], fields[4]})
		}
	}
	return tasks
}
