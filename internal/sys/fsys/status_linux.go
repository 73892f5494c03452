package fsys

import "golang.org/x/sys/unix"

// Status describes the file with the given name in d.
func (d Dir) Status(name string, links Links) (Status, error) {
	if len(name) >= unix.PathMax {
		return viaAncestor(d, name, func(near Dir, rest string) (Status, error) { return near.Status(rest, links) })
	}
	if links == NoFollow {
		return statusAt(d.fd, name, unix.AT_SYMLINK_NOFOLLOW, d.isQuick())
	}
	return statusAt(d.fd, name, 0, false) // a link may lead anywhere
}

// Status describes the open file.
func (f *File) Status() (Status, error) { return statusAt(f.fd, "", unix.AT_EMPTY_PATH, f.local) }

func statusAt(fd int, name string, flags int, local bool) (Status, error) {
	var stat unix.Stat_t
	if _, err := retry(func() (int, error) { return 0, fstatat(fd, name, &stat, flags, local) }); err != nil {
		return Status{}, err
	}
	return statusFrom(&stat), nil
}
