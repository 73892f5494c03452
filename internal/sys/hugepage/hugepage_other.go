//go:build !linux || !(amd64 || arm64)

package hugepage

func available() bool { return false }

func advise(uintptr) {}
