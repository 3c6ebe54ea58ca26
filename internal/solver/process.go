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

// grace is how long an interrupted CBC has to write its best solution. It looks at neither the clock
// nor the signal during presolve and some root LPs.
var grace = 2 * time.Second

// Find returns nil if cbc is on the PATH, or else an error that says how to install it.
func Find() error {
	_, err := locate()
	return err
}

func locate() (string, error) {
	path, err := exec.LookPath("cbc")
	if err != nil {
		return "", errors.New(`method: exact needs the solver COIN-OR CBC, and there is no cbc on the PATH. Install it, or use method: search.
  Debian, Ubuntu: sudo apt install coinor-cbc
  macOS:          brew install cbc
  Windows:        unpack a release from https://github.com/coin-or/Cbc/releases and add its bin folder to the PATH`)
	}
	return filepath.Abs(path)
}

// run runs CBC to its end. When the context ends it interrupts CBC, and kills it after the grace.
func run(ctx context.Context, path, dir string, args []string, log io.Writer) error {
	// Linux sends the signal of a parent's death when the thread that started the child ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log
	// A threaded BLAS takes longer to start than a small LP takes to solve.
	cmd.Env = append(cmd.Environ(), "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1")
	cmd.SysProcAttr = ownGroup()
	cmd.Cancel = func() error { return interrupt(cmd.Process) }
	cmd.WaitDelay = grace
	err := cmd.Run()
	switch {
	case cmd.ProcessState == nil:
		return err
	case cmd.ProcessState.Success():
		return nil
	}
	// CBC may be a script's child, which killing the script leaves behind.
	killGroup(cmd.Process)
	return err
}
