// Package atstart spares the start some page faults, as a side effect of being imported.
//
// Go initialises a package as soon as its imports are ready. This one needs little more than
// syscall, so it comes before the packages that allocate as they start.
package atstart

import "github.com/sgrep/sgrep/internal/sys/hugepage"

func init() {
	hugepage.Enable()
	growStack(0)
}

// growStack gives the main goroutine at once the stack that it is going to need. To move a stack, the runtime looks up
// each of its frames in tables that are not in memory yet. Now there are few frames, which saves 5% of all faults.
//
//go:noinline
func growStack(index int) byte {
	var frame [24 << 10]byte
	frame[index] = 1 // with an index that the compiler does not know, the array must exist
	return frame[index/2]
}
