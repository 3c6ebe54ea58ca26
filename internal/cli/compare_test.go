//go:build unix

package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// interrupter presses Ctrl-C when a text is printed.
type interrupter struct {
	bytes.Buffer
	at string
}

func (w *interrupter) Write(line []byte) (int, error) {
	if w.at != "" && bytes.Contains(line, []byte(w.at)) {
		w.at = ""
		if err := syscall.Kill(os.Getpid(), syscall.SIGINT); err != nil {
			return 0, err
		}
	}
	return w.Buffer.Write(line)
}

func TestCtrlCKeepsTheCompleteSeedsAndTheEarlierComparison(t *testing.T) {
	folder := t.TempDir()
	compare := func(seeds, interruptAt string) (status int, stderr string) {
		errs := &interrupter{at: interruptAt}
		args := []string{"compare", "demo", "--vehicles", "200", "--mode", "meso", "--variant", "calm: fire=null", "--seeds", seeds, "-o", folder}
		return Main(args, new(bytes.Buffer), errs), errs.String()
	}
	read := func(path ...string) string {
		content, err := os.ReadFile(filepath.Join(folder, filepath.Join(path...)))
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
	if status, stderr := compare("2", ""); status != exitDone {
		t.Fatal(stderr)
	}
	earlier := read("runs.csv")
	if status, stderr := compare("1000", "run 7 of"); status != exitFailure || !strings.Contains(stderr, "error: interrupted; the first ") {
		t.Fatalf("exit status %d: %s", status, stderr)
	}
	partial := read("partial", "runs.csv")
	if rows := strings.Count(partial, "\n") - 1; read("runs.csv") != earlier || !strings.HasPrefix(partial, earlier) || rows < 6 || rows%2 != 0 {
		t.Errorf("the earlier runs changed, or these are not whole seeds:\n%s", partial)
	}
	if !strings.Contains(read("partial", "comparison.html"), "of the 1000 seeds that were asked for") {
		t.Error("the page does not say that it is incomplete")
	}
}

func TestCtrlCLeavesNoPlan(t *testing.T) {
	folder, errs := t.TempDir(), &interrupter{at: "round 1"}
	status := Main([]string{"plan", "demo", "--vehicles", "8000", "--planner", "rolling-horizon", "-o", filepath.Join(folder, "plan.json")}, new(bytes.Buffer), errs)
	if left, _ := os.ReadDir(folder); status != exitFailure || len(left) > 0 || !strings.Contains(errs.String(), "no plan was written") {
		t.Errorf("exit status %d, leaving %v: %s", status, left, errs)
	}
}
