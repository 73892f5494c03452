package fsys

import (
	"os"

	"golang.org/x/sys/unix"
)

func enlargePipe(f *os.File) {
	const wantedSize = 1 << 20 // the most that Linux gives by default
	if conn, err := f.SyscallConn(); err == nil {
		_ = conn.Control(func(fd uintptr) { // any failure costs only speed
			if size, err := unix.FcntlInt(fd, unix.F_GETPIPE_SZ, 0); err == nil && size < wantedSize {
				_, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, wantedSize)
			}
		})
	}
}
