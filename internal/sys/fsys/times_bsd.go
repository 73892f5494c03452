//go:build darwin || freebsd || netbsd

package fsys

import (
	"syscall"
	"time"
)

func timesIn(d Dir, name string, links Links) (Times, error) {
	info, err := d.Stat(name, links)
	if err != nil {
		return Times{}, err
	}
	stat := info.Sys().(*syscall.Stat_t)
	return Times{Accessed: time.Unix(stat.Atimespec.Unix()), Created: time.Unix(stat.Birthtimespec.Unix())}, nil
}
