//go:build unix

package program

import (
	"os/exec"
	"syscall"
)

// startFamily starts a command, and returns what kills it with all that it starts.
// In a group of its own, it is also out of reach of the terminal's Ctrl-C, which would look like a crash.
func startFamily(cmd *exec.Cmd) (kill func(), err error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return func() {
		// Both fail if nothing is left. The second is for a program that has left its group.
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		_ = cmd.Process.Kill()
	}, cmd.Start()
}
