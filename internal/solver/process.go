package solver

import (
	"context"
	"errors"
	"io"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"
)

// An interrupted CBC has a grace in which to write its best solution. It looks at neither the clock
// nor the signal during presolve and some root LPs.
var leastGrace, mostGrace = 2 * time.Second, 15 * time.Second

// Find returns nil if cbc is on the PATH, or else an error that says how to install it.
func Find() error {
	_, err := locate()
	return err
}

func locate() (string, error) {
	path, err := exec.LookPath("cbc")
	if err != nil {
		return "", errors.New("method: exact needs the solver COIN-OR CBC, and there is no cbc on the PATH; use method: search, or install it: " +
			`"sudo apt install coinor-cbc" on Debian and Ubuntu, "brew install cbc" on macOS, or on Windows a release from https://github.com/coin-or/Cbc/releases`)
	}
	return filepath.Abs(path)
}

// lineBuffered keeps the last lines of the log, and the bound in them, from being lost when CBC is killed or crashes.
func lineBuffered(path string, args []string) (string, []string) {
	if stdbuf, err := exec.LookPath("stdbuf"); err == nil && runtime.GOOS == "linux" {
		return stdbuf, append([]string{"-oL", path}, args...)
	}
	return path, args
}

// run runs CBC to its end, or until the grace after the end of the context.
func run(ctx context.Context, path, dir string, args []string, log io.Writer) error {
	// Linux sends the signal of a parent's death when the thread that started the child ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	cmd := exec.Command(path, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log
	cmd.Env = append(cmd.Environ(), "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1")
	cmd.SysProcAttr = ownGroup()
	cmd.WaitDelay = leastGrace
	started := time.Now()
	if err := cmd.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
	}
	grace := min(max(time.Since(started)/10, leastGrace), mostGrace)
	patience := time.Duration(0)
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		// CBC knows the deadline, and a signal could spoil the LP with which it finishes its solution.
		patience = grace / 2
	}
	defer time.AfterFunc(patience, func() { interrupt(cmd.Process) }).Stop()
	defer time.AfterFunc(grace, func() { kill(cmd.Process) }).Stop()
	return <-ended
}
