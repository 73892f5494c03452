//go:build !amd64 || purego

package vector

// Prefetch is only a hint, which is not given on this processor.
func Prefetch(*byte) {}
