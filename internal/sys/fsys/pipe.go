package fsys

import "os"

// bulk is the number of bytes after which a pipe is worth widening.
const bulk = 1 << 20

// Carry takes note that f, having carried so many bytes, carries more. If it is a
// pipe, and that makes it one for bulk, it gets room enough that the processes at its
// two ends run side by side and not in turn. The room comes out of a quota for each user.
func Carry(f *os.File, before int64, more int) {
	if before < bulk && before+int64(more) >= bulk {
		widenPipe(f)
	}
}
