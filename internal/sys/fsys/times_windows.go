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
	data := info.Sys().(*syscall.Win32FileAttributeData)
	return Times{Accessed: time.Unix(0, data.LastAccessTime.Nanoseconds()), Created: time.Unix(0, data.CreationTime.Nanoseconds())}, nil
}
