//go:build unix

package solver

import (
	"os"
	"syscall"
)

// Signals go to the whole group, since cbc may be a script that starts the real one.

func interrupt(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGINT) }

func kill(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }
