package index

import (
	"time"

	"golang.org/x/sys/unix"
)

// bornAfter reports whether the file system tells that a file was made after a time, in nanoseconds since 1970.
func bornAfter(path string, nanoseconds int64) bool {
	var stat unix.Statx_t
	if err := unix.Statx(unix.AT_FDCWD, path, 0, unix.STATX_BTIME, &stat); err != nil || stat.Mask&unix.STATX_BTIME == 0 {
		return false
	}
	return time.Unix(stat.Btime.Sec, int64(stat.Btime.Nsec)).UnixNano() > nanoseconds
}
