//go:build !linux

package fsys

// Remote would report whether a file may be on a server. Here that is not looked up.
func Remote(string) bool { return false }
