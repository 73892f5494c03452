//go:build amd64 || arm64

package fsys

import "golang.org/x/sys/unix"

// sysFstatat is the number of the system call that fills in a unix.Stat_t.
const sysFstatat = unix.SYS_NEWFSTATAT
