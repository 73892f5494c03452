// Package longbuf lends the memory for buffers of several MiB: a very long line, a copy of a part of it, or
// the records that a report holds.
//
// In Go's heap, a buffer that grows to such a size leaves several times as much garbage, and lets
// other garbage grow by as much again. A lent buffer is outside the heap and never has to grow. Only
// the pages that are written to take memory, and only until it is freed.
package longbuf

import (
	"slices"
	"sync"

	"github.com/sgrep/sgrep/internal/budget"
)

const (
	// Short is the most that stays in the heap. Nothing that is made of one block is longer.
	Short = 2 * budget.Block

	// size is the capacity of a lent buffer. It is odd, so no slice that append has made has it.
	size = budget.FieldsLine + 63
)

// idle has the buffers that have been freed. They stay mapped, as there may still be pointers into them.
var idle struct {
	sync.Mutex
	buffers [][]byte
}

// Grow returns b with room for n more bytes. The result must be given to [Free] in the end.
func Grow(b []byte, n int) []byte {
	if n <= cap(b)-len(b) {
		return b
	}
	return move(b, n)
}

func move(b []byte, n int) []byte {
	defer Free(b)
	if needed := len(b) + n; needed > Short && needed <= size {
		if lent := borrow(); lent != nil {
			return append(lent, b...)
		}
	}
	return slices.Grow(b, n)
}

// borrow returns nil if the system gives no memory outside the heap.
func borrow() []byte {
	idle.Lock()
	defer idle.Unlock()
	last := len(idle.buffers) - 1
	if last < 0 {
		return reserve(size)
	}
	b := idle.buffers[last]
	idle.buffers = idle.buffers[:last]
	return b
}

// Lent reports whether b is a buffer that [Free] would take back.
func Lent(b []byte) bool { return cap(b) == size }

// Free ends the use of b's bytes. It returns an empty buffer, which is b's unless that was lent.
func Free(b []byte) []byte {
	if !Lent(b) {
		return b[:0]
	}
	giveBack(b)
	return nil
}

func giveBack(b []byte) {
	discard(b[:size])
	idle.Lock()
	defer idle.Unlock()
	idle.buffers = append(idle.buffers, b[:0])
}
