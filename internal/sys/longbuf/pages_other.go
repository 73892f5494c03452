//go:build !linux

package longbuf

// reserve makes do with the heap, where a buffer is at least made only once.
func reserve(capacity int) []byte { return make([]byte, 0, capacity) }

func discard([]byte) {}
