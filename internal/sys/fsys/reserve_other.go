//go:build !unix

package fsys

// ReservePoller does nothing: here there is no small limit on descriptors.
func ReservePoller() error { return nil }
