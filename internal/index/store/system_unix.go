//go:build unix

package store

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// isOwn reports whether a file belongs to the user. Whoever can write an index can hide lines from its searches.
func isOwn(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && int(stat.Uid) == os.Geteuid()
}

// lockFile takes a lock that ends when the file is closed, however the process ends. It polls, as a
// system call that waits would not end with ctx.
func lockFile(ctx context.Context, file *os.File, waiting func()) error {
	for first := true; ; first = false {
		if err := unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB); !errors.Is(err, unix.EWOULDBLOCK) {
			return err
		}
		if first {
			waiting()
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(20 * time.Millisecond):
		}
	}
}
