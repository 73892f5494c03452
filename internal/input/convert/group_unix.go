//go:build unix

package convert

import (
	"os/exec"
	"syscall"
)

// endWithChildren gives a command a process group, as a converter is often a script. It has no
// terminal either, so one that asks for a password fails and does not wait unseen.
func endWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
