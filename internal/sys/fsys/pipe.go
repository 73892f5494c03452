package fsys

import "os"

// bulkBytes is the number of bytes after which a pipe is worth enlarging.
const bulkBytes = 1 << 20

// Carry notes that more bytes have passed through f, after the number given by before.
// When a pipe reaches bulkBytes, its buffer is enlarged, so that the processes at its
// two ends run in parallel and not in turn. Smaller transfers are left alone, as pipe
// buffers count against a quota for each user.
func Carry(f *os.File, before int64, more int) {
	if before < bulkBytes && before+int64(more) >= bulkBytes {
		enlargePipe(f)
	}
}
