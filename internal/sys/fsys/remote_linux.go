package fsys

import "golang.org/x/sys/unix"

// Remote reports whether a file may be on a server. What the system says of such a file may be
// some seconds old, until the file is opened.
func Remote(path string) bool {
	var system unix.Statfs_t
	if unix.Statfs(path, &system) != nil {
		return true
	}
	switch uint32(system.Type) {
	case unix.NFS_SUPER_MAGIC, unix.SMB_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC,
		unix.CEPH_SUPER_MAGIC, unix.AFS_SUPER_MAGIC, unix.AFS_FS_MAGIC, unix.V9FS_MAGIC, unix.FUSE_SUPER_MAGIC:
		return true
	}
	return false
}
