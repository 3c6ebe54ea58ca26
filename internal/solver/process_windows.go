package solver

import (
	"os"
	"syscall"
)

// ownGroup keeps the console's Ctrl-C from the child.
func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// interrupt cannot reach CBC's handler on Windows. The grace still lets CBC stop at its own time limit.
func interrupt(*os.Process) {}

func kill(p *os.Process) { _ = p.Kill() }
