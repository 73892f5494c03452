//go:build !linux && !darwin && !freebsd && !netbsd && !windows

package fsys

func (Dir) times(string, Links) (Times, error) { return Times{}, nil }
