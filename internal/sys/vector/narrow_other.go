//go:build !amd64 || purego

package vector

func narrowBlocks(_, _ []byte, _ uint64, _ uint) int { return 0 }
