package fsys

import "golang.org/x/sys/unix"

// isLocal reports whether fd is on one of the usual file systems for a local disk.
// Those read through the page cache, and keep a caller waiting only for that disk.
//
// Calls on their files are made without telling the scheduler, which would hand the
// thread's place to another in the middle of a read. That is 6% of the search of a
// tree. A server may be silent for minutes, so elsewhere it must be told.
func isLocal(fd int) bool {
	var system unix.Statfs_t
	if unix.Fstatfs(fd, &system) != nil {
		return false
	}
	switch uint32(system.Type) {
	case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.F2FS_SUPER_MAGIC, unix.TMPFS_MAGIC, unix.OVERLAYFS_SUPER_MAGIC:
		return true
	}
	return false
}

func outcome(result, _ uintptr, errno unix.Errno) (int, error) {
	if errno != 0 {
		return -1, errno
	}
	return int(result), nil
}
