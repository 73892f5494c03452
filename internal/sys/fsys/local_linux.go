package fsys

import "golang.org/x/sys/unix"

// isLocal reports whether fd is on one of the usual file systems for a local disk.
// Those read through the page cache, and keep a caller waiting only for that disk.
//
// System calls on their files are raw: they do not tell Go's scheduler, which would
// hand the processor to another thread in the middle of a read. That costs 6% of the
// search of a tree. A server may be silent for minutes, so on other file systems the
// scheduler must be told.
func isLocal(fd int) bool {
	var system unix.Statfs_t
	if unix.Fstatfs(fd, &system) != nil {
		return false
	}
	switch uint32(system.Type) {
	case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.F2FS_SUPER_MAGIC,
		unix.TMPFS_MAGIC, unix.OVERLAYFS_SUPER_MAGIC:
		return true
	}
	return false
}

func syscallResult(result, _ uintptr, errno unix.Errno) (int, error) {
	if errno != 0 {
		return -1, errno
	}
	return int(result), nil
}
