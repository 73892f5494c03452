package fsys

import "golang.org/x/sys/unix"

// isLocal reports whether fd is on one of the usual file systems for a local disk.
// Those read through the page cache, and keep a caller waiting only for that disk.
//
// System calls on their files are raw: they do not tell Go's scheduler, which would
// hand the processor to another thread in the middle of a read. That costs 6% of the
// search of a tree. A server may be silent for minutes, so on other file systems the
// scheduler must be told. The raw calls are those of package syscall with six arguments,
// which have the fewest frames: after a system call, the processor mispredicts each return.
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

// Generated reports whether the kernel makes a file's text when it is read. The size of such a
// file says nothing, and no event tells of a change.
func Generated(path string) bool {
	var system unix.Statfs_t
	if unix.Statfs(path, &system) != nil {
		return false
	}
	switch uint32(system.Type) {
	case unix.PROC_SUPER_MAGIC, unix.SYSFS_MAGIC, unix.CGROUP_SUPER_MAGIC, unix.CGROUP2_SUPER_MAGIC,
		unix.DEBUGFS_MAGIC, unix.TRACEFS_MAGIC, unix.SECURITYFS_MAGIC:
		return true
	}
	return false
}
