//go:build !linux

package fsys

// DiskReads returns 0, as the number is not known.
func DiskReads() int64 { return 0 }

// Uncached returns d.
func (d Dir) Uncached() Dir { return d }

// Prefetch does nothing.
func (Dir) Prefetch(string, Links, int64) {}
