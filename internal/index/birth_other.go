//go:build !linux

package index

func bornAfter(string, int64) bool { return false }
