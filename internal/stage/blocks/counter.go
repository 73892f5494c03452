package blocks

import (
	"cmp"
	"context"
	"io"
	"math"
	"sync"

	"github.com/sgrep/sgrep/internal/input"
)

// A Counter counts the lines in the parts of a file that are not searched.
type Counter struct {
	Inspector *Inspector
	Threads   Threads
	BlockSize int
}

// Count counts the lines between two offsets, on all threads that are free, and
// finds the first NUL there or -1.
func (c *Counter) Count(ctx context.Context, f io.ReaderAt, from, to int64) (lines, nul int64, err error) {
	if from == to {
		return 0, -1, nil
	}
	input.Expect(f, from, to)
	var mu sync.Mutex // guards from and the results
	blocks := (to - from) / int64(c.BlockSize)
	nul = math.MaxInt64
	c.Threads.Run(c.Threads.Acquire((blocks-1)/MinChunks), func() {
		buffer := make([]byte, c.BlockSize)
		mu.Lock()
		defer mu.Unlock()
		for from < to && err == nil {
			offset := from
			data := buffer[:min(int64(len(buffer)), to-from)]
			from += int64(len(data))
			mu.Unlock()
			readErr := ReadFull(f, data, offset)
			b := c.Inspector.Inspect(data)
			mu.Lock()
			lines += int64(b.Lines)
			if b.NUL >= 0 {
				nul = min(nul, offset+int64(b.NUL))
			}
			err = cmp.Or(err, readErr, context.Cause(ctx))
		}
	})
	if nul == math.MaxInt64 {
		nul = -1
	}
	return lines, nul, err
}
