package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/evacsim/evacsim/internal/testenv"
)

// awkwardName would break a script, or leave a file named hit, if any shell or pattern read it.
const awkwardName = "it's \"a\" $(touch hit) `touch hit` $HOME 100%j %a;\n#SBATCH --partition=none\r\n é"

// sweeper runs the program in a folder that has a town with a fire.
type sweeper struct {
	*testing.T
	folder string
	env    []string
}

func newSweeper(t *testing.T, sweep string) sweeper {
	s := sweeper{T: t, folder: filepath.Join(t.TempDir(), "town")}
	roads, err := os.ReadFile(filepath.Join("..", "scenarios", "testdata", "town.osm"))
	s.must(err)
	s.must(os.Mkdir(s.folder, 0o777))
	s.write("town.osm", string(roads))
	s.write("town.yaml", "mode: meso\nnetwork: {file: '${ROADS}'}\ndemand: [{spread: residential, vehicles: 200}]\nshelters: [{node: 5}]\n"+
		"departure: {curve: gamma, mean: 30min}\nfire: {ignitions: [{node: 6}], spread: {rate: 9m/min}}\n")
	s.write("sweep.yaml", sweep)
	s.env = []string{"ROADS=town.osm"}
	return s
}

func (s sweeper) must(err error) {
	if s.Helper(); err != nil {
		s.Fatal(err)
	}
}

func (s sweeper) write(name, content string) {
	s.must(os.WriteFile(filepath.Join(s.folder, name), []byte(content), 0o666))
}

func (s sweeper) command(program string, args ...string) *exec.Cmd {
	command := exec.CommandContext(s.Context(), program, args...)
	command.Dir, command.Env = s.folder, append(os.Environ(), s.env...)
	return command
}

// run returns all that a program printed, which must match a pattern.
func (s sweeper) run(status int, pattern, program string, args ...string) string {
	s.Helper()
	command := s.command(program, args...)
	printed, _ := command.CombinedOutput()
	if command.ProcessState.ExitCode() != status || !regexp.MustCompile(pattern).Match(printed) {
		s.Fatalf("%s %q: want status %d and %q, got %v and\n%s", program, args, status, pattern, command.ProcessState, printed)
	}
	return string(printed)
}

func (s sweeper) sweep(status int, pattern string, args ...string) string {
	s.Helper()
	return s.run(status, pattern, "evacsim", append([]string{"sweep", "sweep.yaml"}, args...)...)
}

func (s sweeper) sameTables(a, b string) {
	s.Helper()
	for _, name := range []string{"runs.csv", "means.csv", "neighbourhoods.csv", "sweep.html"} {
		first, err := os.ReadFile(filepath.Join(s.folder, a, name))
		s.must(err)
		if second, _ := os.ReadFile(filepath.Join(s.folder, b, name)); string(first) != string(second) {
			s.Errorf("%s differs between %q and %q", name, a, b)
		}
	}
}

// stored has when each finished run was written.
func (s sweeper) stored() map[string]time.Time {
	paths, err := filepath.Glob(filepath.Join(s.folder, "sweep", "store", "runs", "*", "*.json"))
	s.must(err)
	times := map[string]time.Time{}
	for _, path := range paths {
		info, err := os.Stat(path)
		s.must(err)
		times[path] = info.ModTime()
	}
	return times
}

func (s sweeper) await(what string, holds func() bool) {
	for began := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(began) > 2*time.Minute {
			s.Fatalf("waited in vain for %s", what)
		}
	}
}

func TestASweepResumesAfterAKill(t *testing.T) {
	t.Parallel()
	s := newSweeper(t, "scenario: town.yaml\nseeds: 4\nsample: {count: 12, fire.spread.rate: {from: 1m/min, to: 20m/min}}\n")
	s.sweep(0, "0 stored, 48 to do", "-o", "whole")
	var before map[string]time.Time
	for _, runs := range []int{3, 20} {
		killed := s.command("evacsim", "sweep", "sweep.yaml", "--threads", "1")
		s.must(killed.Start())
		s.await("some runs", func() bool { return len(s.stored()) >= runs })
		_ = killed.Process.Kill() // on a stalled machine it may have ended
		_ = killed.Wait()
		before = s.stored()
	}
	s.sweep(0, fmt.Sprintf("; %d stored, %d to do", len(before), 48-len(before)))
	s.sameTables("whole", "sweep")
	after := s.stored()
	for path, written := range before {
		if !after[path].Equal(written) {
			t.Errorf("%s was made again", path)
		}
	}
}

func TestAFolderHasOneSweepAtATime(t *testing.T) {
	t.Parallel()
	if runtime.GOOS == "windows" {
		t.Skip("needs signals")
	}
	s := newSweeper(t, "scenario: town.yaml\nseeds: 5000\n")
	first := s.command("evacsim", "sweep", "sweep.yaml", "--threads", "1")
	var printed strings.Builder
	first.Stderr = &printed
	s.must(first.Start())
	s.await("a run", func() bool { return len(s.stored()) > 0 })
	s.sweep(1, "another sweep is at work in this folder")
	s.must(first.Process.Signal(os.Interrupt))
	if err := first.Wait(); err == nil || !strings.Contains(printed.String(), "interrupted; the finished runs are stored") {
		t.Errorf("%v\n%s", err, &printed)
	}
}

func TestTheSweepInTheHelpRuns(t *testing.T) {
	t.Parallel()
	example := strings.Split(sweepHelp, "\n\n")[1]
	s := newSweeper(t, strings.NewReplacer("seeds: 10", "seeds: 1", "count: 50", "count: 1").Replace(example))
	s.sweep(0, "6 runs: 6 grid points by 1 random draw by 1 seed", "--set", "demand.0.vehicles=10")
}

// onSlurm has the sweeper use the cluster that .ci/slurm starts, whose arrays have at most three tasks.
func (s sweeper) onSlurm() sweeper {
	s.env = append(s.env, "SLURM_CONF="+testenv.Slurm(s))
	return s
}

func TestSlurmGivesTheSameTables(t *testing.T) {
	for _, name := range []string{awkwardName, `back\slash %j`} {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			s := newSweeper(t, "").onSlurm()
			s.write("sweep.yaml", fmt.Sprintf("scenario: town.yaml\nseeds: 2\ngrid: {name: %q, fire.ignitions.0.node: [6, 999, 12]}\n"+
				"sample: {count: 2, departure.mean: {from: 5min, to: 1h}}\n", name))
			s.must(os.Rename(s.folder, filepath.Join(s.folder, "..", name)))
			s.folder = filepath.Join(s.folder, "..", name)
			s.sweep(1, "4 of 12 runs failed", "-o", "here")
			s.sweep(1, `(?s)submitted to Slurm: 2 job arrays.*4 of 12 runs failed`,
				"-o", name, "--on", "slurm", "--tasks", "5", "--time", "90s", "--partition", "test", "--sbatch=--comment="+name)
			s.sameTables("here", name)
			beside, _ := os.ReadDir(filepath.Dir(s.folder))
			if within, _ := os.ReadDir(s.folder); len(within) != 5 || len(beside) != 1 {
				t.Errorf("there are stray files among %v and %v", within, beside)
			}
		})
	}
}

func TestSlurmJobsAreLeftCollectedAndSubmittedAgain(t *testing.T) {
	t.Parallel()
	s := newSweeper(t, "scenario: town.yaml\nseeds: 8\n").onSlurm()
	s.sweep(1, "(?i)sbatch failed: .*invalid partition", "--on", "slurm", "--partition", "none")
	leave := []string{"--on", "slurm", "--tasks", "4", "--no-wait", "--sbatch=--hold"}
	submitted := regexp.MustCompile(`2 job arrays \((\d+) (\d+)\)`)
	jobs := submitted.FindStringSubmatch(s.sweep(0, submitted.String(), leave...))[1:]
	s.sweep(0, `rest\nof 4 tasks, 0 running and 4 waiting \(JobHeld\w+\)\nThe sweep is on Slurm`, leave...)
	s.sweep(1, "this sweep has jobs on Slurm")

	// A cluster need not pass on the environment.
	s.run(0, "^seed 7: done\nseed 8: done\n$", "env", "ROADS=", "evacsim", "sweep", "sweep", "--slurm-task", "3")

	s.run(0, "", "scancel", jobs[0]+"_1")
	s.run(0, "", "scontrol", "release", jobs[0]+"_0", jobs[0]+"_2", jobs[1])
	printed := s.sweep(1, `(?s)Slurm task `+jobs[0]+`_1 ended with 2 runs to go.*2 of 8 runs failed`, "--on", "slurm")
	if strings.Contains(printed, "submitted") {
		t.Errorf("collecting submitted something:\n%s", printed)
	}
	s.sweep(0, `6 stored, 2 to do\nsubmitted to Slurm: 1 job array`, "--on", "slurm")
	s.sweep(0, "", "-o", "here")
	s.sameTables("here", "sweep")
	s.sweep(0, "8 stored, 0 to do\ntown", "--on", "slurm")
}
