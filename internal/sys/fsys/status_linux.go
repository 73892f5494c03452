package fsys

import "golang.org/x/sys/unix"

// Status describes the file with the given name in d.
func (d Dir) Status(name string, links Links) (Status, error) {
	if len(name) >= unix.PathMax {
		return viaAncestor(d, name, func(near Dir, rest string) (Status, error) { return near.Status(rest, links) })
	}
	flags, raw := unix.AT_SYMLINK_NOFOLLOW, d.isQuick()
	if links == Follow { // a link may lead anywhere
		flags = 0
		raw = false
	}
	return statusAt(d.fd, name, flags, raw)
}

// Status describes the open file.
func (f *File) Status() (Status, error) { return statusAt(f.fd, "", unix.AT_EMPTY_PATH, f.local) }

func statusAt(fd int, name string, flags int, raw bool) (Status, error) {
	var stat unix.Stat_t
	for {
		switch err := fstatat(fd, name, &stat, flags, raw); {
		case err == nil:
			return statusFrom(&stat), nil
		case !isInterrupt(err):
			return Status{}, err
		}
	}
}
