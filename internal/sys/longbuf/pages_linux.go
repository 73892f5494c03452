package longbuf

import "syscall"

// reserve returns an empty buffer outside the heap, or nil.
func reserve(capacity int) []byte {
	b, err := syscall.Mmap(-1, 0, capacity, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		return nil
	}
	return b[:0]
}

// discard gives the pages of such a buffer back to the system.
func discard(b []byte) {
	_ = syscall.Madvise(b, syscall.MADV_DONTNEED) // if they stay, they are used again
}
