package fsys

import (
	"os"

	"golang.org/x/sys/unix"
)

// WidenPipe gives f, if it is a pipe, room enough that the processes at its two
// ends run side by side and not in turn. That room comes out of a quota for each
// user, so it is only for a pipe that has shown that it carries bulk.
func WidenPipe(f *os.File) {
	const room = 1 << 20 // the most that Linux gives by default
	if conn, err := f.SyscallConn(); err == nil {
		_ = conn.Control(func(fd uintptr) { // any failure costs only speed
			if size, err := unix.FcntlInt(fd, unix.F_GETPIPE_SZ, 0); err == nil && size < room {
				_, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, room)
			}
		})
	}
}
