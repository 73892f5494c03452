//go:build unix

package fsys

import (
	"io/fs"

	"golang.org/x/sys/unix"
)

//nolint:unconvert // the types of the fields differ among systems
func statusFrom(stat *unix.Stat_t) Status {
	return Status{
		Device:   uint64(stat.Dev),
		Inode:    stat.Ino,
		Size:     stat.Size,
		Modified: stat.Mtim.Nano(),
		Changed:  stat.Ctim.Nano(),
		Mode:     modeOf(uint32(stat.Mode)),
		Owner:    stat.Uid,
		Group:    stat.Gid,
	}
}

func modeOf(mode uint32) fs.FileMode { return typeOf(mode) | fs.FileMode(mode).Perm() }

func typeOf(mode uint32) fs.FileMode {
	switch mode & unix.S_IFMT {
	case unix.S_IFREG:
		return 0
	case unix.S_IFDIR:
		return fs.ModeDir
	case unix.S_IFLNK:
		return fs.ModeSymlink
	case unix.S_IFIFO:
		return fs.ModeNamedPipe
	case unix.S_IFSOCK:
		return fs.ModeSocket
	case unix.S_IFBLK:
		return fs.ModeDevice
	case unix.S_IFCHR:
		return fs.ModeDevice | fs.ModeCharDevice
	}
	return Unknown
}
