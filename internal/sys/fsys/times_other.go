//go:build !linux && !darwin && !freebsd && !netbsd && !windows

package fsys

func timesIn(Dir, string, Links) (Times, error) { return Times{}, nil }
