package solver

import "syscall"

// ownGroup keeps the terminal's Ctrl-C from the child, and ends the child if this process dies.
func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
