//go:build !purego

package vector

// Prefetch starts to bring a byte into the cache, and does not wait for it.
//
//go:noescape
func Prefetch(p *byte)
