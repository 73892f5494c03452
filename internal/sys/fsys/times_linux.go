package fsys

import (
	"time"

	"golang.org/x/sys/unix"
)

func timesIn(d Dir, name string, links Links) (t Times, _ error) {
	flags := 0
	if links == NoFollow {
		flags = unix.AT_SYMLINK_NOFOLLOW
	}
	var stat unix.Statx_t
	_, err := retry(func() (int, error) { return 0, unix.Statx(d.fd, name, flags, unix.STATX_ATIME|unix.STATX_BTIME, &stat) })
	if stat.Mask&unix.STATX_ATIME != 0 {
		t.Accessed = time.Unix(stat.Atime.Sec, int64(stat.Atime.Nsec))
	}
	if stat.Mask&unix.STATX_BTIME != 0 {
		t.Created = time.Unix(stat.Btime.Sec, int64(stat.Btime.Nsec))
	}
	return t, err
}
