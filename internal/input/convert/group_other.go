//go:build !unix

package convert

import "os/exec"

// endWithChildren can end only the command itself here.
func endWithChildren(*exec.Cmd) {}
