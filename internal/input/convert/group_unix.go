//go:build unix

package convert

import (
	"os/exec"
	"syscall"
)

// endWithChildren gives a command a process group, as a converter is often a script.
func endWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
