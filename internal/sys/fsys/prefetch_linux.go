package fsys

import "golang.org/x/sys/unix"

// DiskReads returns the number of blocks that the process has had read from a disk.
func DiskReads() int64 {
	var usage unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_SELF, &usage) // it cannot fail with these arguments
	return int64(usage.Inblock)                  //nolint:unconvert // it has 32 bits on some systems
}

// Uncached returns d for files that are not in the cache. A thread that waits for one of
// them lets other goroutines have its core.
func (d Dir) Uncached() Dir {
	d.uncached = true
	return d
}

// Prefetch starts to read the first bytes of a regular file into the cache. If that fails,
// whoever reads the file finds out why.
func (d Dir) Prefetch(name string, links Links, size int64) {
	if fd, err := d.Uncached().open(name, unix.O_NONBLOCK, links); err == nil {
		_ = unix.Fadvise(fd, 0, size, unix.FADV_WILLNEED)
		unix.Close(fd)
	}
}
