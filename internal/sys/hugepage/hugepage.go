// Package hugepage puts the start of Go's heap on huge pages.
//
// A short search spends more time on page faults than on searching, and half of them are in
// the heap. One huge page takes the place of 512 faults, at the price of about 20.
//
// It does nothing until [Enable] is called. Only the command does that: a library leaves
// the memory of its host alone.
package hugepage

import (
	"sync/atomic"
	"unsafe"
)

const (
	size = 2 << 20

	// maxPages bounds the memory that may be resident although nothing uses it. A search that
	// needs more takes long enough for the faults not to matter.
	maxPages = 8

	// heapStep is how much the runtime maps at a time. It aligns the mapping to that size.
	heapStep = 4 << 20

	// startingHeap is about what a program allocates before it makes its first large buffer.
	startingHeap = 1 << 20
)

var (
	// first is the address of the first huge page, or 0 if they are not in use.
	first uintptr

	// advised has a bit for each page from first on that has been asked for.
	advised atomic.Uint32

	// anchor is a variable of the package so that what it points to is in the heap.
	anchor []byte
)

// Enable starts using huge pages, if the system and GODEBUG allow them. It must be called before
// any goroutine is started.
func Enable() {
	if !available() {
		return
	}
	anchor = make([]byte, 40<<10) // large enough to get pages of its own, at the top of the heap
	top := uintptr(unsafe.Pointer(&anchor[0])) + uintptr(len(anchor))
	first = top &^ (size - 1)
	cover(top, top+1)

	// The heap starts at a random place in its first step. If that is near the end, have the
	// runtime map the next step now, while it can still be advised.
	if left := -top % heapStep; left < startingHeap {
		anchor = Make[byte](int(left) + len(anchor))
	}
	anchor = nil
}

// Make is make for a large buffer that is going to be filled. The heap grows by mapping
// ordinary pages, so each buffer asks for its own.
func Make[T any](length int) []T {
	buffer := make([]T, length)
	if first != 0 && length > 0 {
		start := uintptr(unsafe.Pointer(&buffer[0]))
		cover(start, start+uintptr(length)*unsafe.Sizeof(buffer[0]))
	}
	return buffer
}

// Renew asks for huge pages for all that the heap has grown by and that is still untouched,
// such as a buffer that a library has just made.
func Renew() {
	if first != 0 {
		prefer(first, maxPages*size)
	}
}

// cover asks for the pages that hold a range of the heap.
func cover(start, end uintptr) {
	for page := max(start, first) &^ (size - 1); page < min(end, first+maxPages*size); page += size {
		bit := uint32(1) << ((page - first) / size)
		if advised.Or(bit)&bit == 0 {
			prefer(page, size)
			collapse(page)
		}
	}
}
