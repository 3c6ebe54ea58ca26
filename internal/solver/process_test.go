//go:build unix

package solver

import (
	"context"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evacsim/evacsim/internal/testenv"
)

// fake puts a shell script on the PATH as cbc, and returns its folder, which it knows as $HERE.
// It also checks that no temporary file is left.
func fake(t *testing.T, script string) string {
	dir := t.TempDir()
	temporary := filepath.Join(dir, "with spaces")
	must(t, os.Mkdir(temporary, 0o700))
	must(t, os.WriteFile(filepath.Join(dir, "cbc"), []byte("#!/bin/sh\n"+script+"\n"), 0o700))
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	t.Setenv("HERE", dir)
	t.Setenv("TMPDIR", temporary)
	t.Cleanup(func() {
		if left, _ := os.ReadDir(temporary); len(left) > 0 {
			t.Errorf("left %v", left)
		}
	})
	return dir
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func await(done func() bool) bool {
	for range 3000 {
		if done() {
			return true
		}
		time.Sleep(10 * time.Millisecond)
	}
	return false
}

// atLeastThree minimizes a whole x with 2x >= 5.
func atLeastThree() *Model {
	m := new(Model)
	m.AtLeast("need", 5, Term{m.Integer("x", 0, 9, 1), 2})
	return m
}

func TestFaultsAreErrorsWithTheLog(t *testing.T) {
	const optimal = `echo Optimal - objective value 0 >solution.txt; cp "$HERE/answer" solution.bin`
	for want, c := range map[string]struct {
		script   string
		value, x float64
		relax    bool
	}{
		"exit status 3":             {script: "exit 3"},
		"killed":                    {script: "kill -KILL $$"},
		"wrote no solution":         {script: "true"},
		`starts with "banana"`:      {script: "echo banana >solution.txt"},
		"of 3 bytes":                {script: optimal + "; echo no >solution.bin"},
		"gave up":                   {script: "echo Stopped on difficulties >solution.txt"},
		"though the start is one":   {script: "echo Infeasible >solution.txt"},
		"bounded model unbounded":   {script: "echo Unbounded >solution.txt"},
		`variable 0 "x" is 2.5`:     {script: optimal, value: 2.5, x: 2.5},
		`row 0 "need" sums to 4`:    {script: optimal, value: 2, x: 2},
		"outside 0 to 9":            {script: optimal, value: 10, x: 10},
		"value 1 for a solution":    {script: optimal, value: 1, x: 3},
		"though a solution costs 4": {script: optimal, value: 5, x: 5},
		"its duals prove 0":         {script: optimal, value: 3, x: 3, relax: true},
	} {
		t.Run(want, func(t *testing.T) {
			dir := fake(t, "echo last words >&2; "+c.script)
			answer, err := binary.Append(nil, binary.NativeEndian, struct {
				Rows, Vars                   int32
				Value, Sum, Dual, X, Reduced float64
			}{Rows: 1, Vars: 1, Value: c.value, X: c.x})
			must(t, err)
			must(t, os.WriteFile(filepath.Join(dir, "answer"), answer, 0o600))
			s, err := Solve(t.Context(), atLeastThree(), Options{Start: []float64{4}, Relax: c.relax})
			if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "last words") {
				t.Errorf("got the error %v", err)
			}
			if s.Status != Stopped || s.Value != 4 || s.Bound != -Inf {
				t.Errorf("got %+v, want the start", s)
			}
		})
	}
}

func TestSecondTryDoesWithoutPreprocessing(t *testing.T) {
	installed := testenv.Program(t, "cbc")
	fake(t, fmt.Sprintf(`case "$*" in *"-preprocess off"*) exec %q "$@";; esac
echo Pre-processing says infeasible or unbounded; echo Integer infeasible - objective value 0 >solution.txt`, installed))
	if s := solve(t, atLeastThree(), Options{}, Optimal); s.Value != 3 {
		t.Errorf("got %+v", s)
	}
}

func TestCancelledSolverGivesStartAndBound(t *testing.T) {
	defer func(was time.Duration) { leastGrace = was }(leastGrace)
	leastGrace = 100 * time.Millisecond
	for name, onInterrupt := range map[string]string{"hangs": "", "claims infeasible": "echo Infeasible >solution.txt; exit"} {
		t.Run(name, func(t *testing.T) {
			dir := fake(t, "trap '"+onInterrupt+`' INT
echo "Cbc0010I After 0 nodes, 1 on tree, 1e+50 best solution, best possible 2.5 (0.16 seconds)"
: >"$HERE/ready"; sleep 60`)
			ctx, cancel := context.WithCancel(t.Context())
			go func() {
				await(func() bool { _, err := os.Stat(filepath.Join(dir, "ready")); return err == nil })
				cancel()
			}()
			s, err := Solve(ctx, atLeastThree(), Options{Start: []float64{4}})
			if err != nil || s.Status != Stopped || !slices.Equal(s.Values, []float64{4}) || s.Bound > 2.5 || s.Bound < 2.4999 {
				t.Errorf("got %+v and %v", s, err)
			}
		})
	}
}

func TestSolverHasItsOwnGroupAndDiesWithItsParent(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells a child of its parent's death")
	}
	if os.Getenv("SOLVER_TEST_PARENT") != "" {
		_, err := Solve(t.Context(), atLeastThree(), Options{})
		t.Fatalf("not killed: %v", err)
	}
	dir := fake(t, `echo $$ >"$HERE/pid"; exec sleep 60`)
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run", t.Name())
	parent.Env = append(os.Environ(), "SOLVER_TEST_PARENT=1", "TMPDIR="+dir)
	must(t, parent.Start())
	var pid string
	if !await(func() bool {
		text, _ := os.ReadFile(filepath.Join(dir, "pid"))
		pid = strings.TrimSpace(string(text))
		return pid != ""
	}) {
		t.Fatal("cbc did not start")
	}
	stat := func() []string { text, _ := os.ReadFile("/proc/" + pid + "/stat"); return strings.Fields(string(text)) }
	if group := stat()[4]; group != pid {
		t.Errorf("process %s is in group %s", pid, group)
	}
	must(t, parent.Process.Kill())
	_ = parent.Wait()
	if !await(func() bool { fields := stat(); return len(fields) == 0 || fields[2] == "Z" }) {
		t.Error("cbc outlived its parent")
	}
}
