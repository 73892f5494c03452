//go:build !linux || !(amd64 || arm64)

package hugepage

func available() bool { return false }

func prefer(_, _ uintptr) {}

func collapse(uintptr) {}
