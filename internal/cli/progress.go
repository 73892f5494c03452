package cli

import (
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"
)

const (
	progressDelay = 2 * time.Second
	progressTick  = 250 * time.Millisecond
)

// A meter counts the bytes of input, as they are stored.
type meter struct {
	bytes atomic.Int64
	count func(int) // nil if nobody is looking
}

type meteredReader struct {
	io.Reader
	meter *meter
}

func (r meteredReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.meter.count(n)
	return n, err
}

func (m *meter) reader(r io.Reader) io.Reader {
	if m.count == nil {
		return r
	}
	return meteredReader{r, m}
}

// showProgress keeps a line on the terminal once the search has taken a while. It
// returns a function that takes the line away for good.
func (j *job) showProgress() (stop func()) {
	j.meter.count = func(n int) { j.meter.bytes.Add(int64(n)) }
	start, stopped := time.Now(), make(chan struct{})
	go func() {
		total := int64(-1)
		for wait := progressDelay; ; wait = progressTick {
			select {
			case <-stopped:
				return
			case <-time.After(wait):
			}
			if total < 0 {
				total = j.totalSize()
			}
			j.floor.Lock() // so that it comes between lines
			j.console.setStatus(progressLine(j.meter.bytes.Load(), total, time.Since(start)))
			j.floor.Unlock()
		}
	}()
	return func() {
		close(stopped)
		j.console.endStatus()
	}
}

// totalSize returns the size of the input, or 0 unless it is all regular files and
// downloads of known length.
func (j *job) totalSize() (total int64) {
	for _, root := range j.roots {
		size, known := j.sizeOf(root)
		if !known || len(j.followed)+len(j.live.listen) > 0 {
			return 0
		}
		total += size
	}
	return total
}

func (j *job) sizeOf(root string) (size int64, known bool) {
	if r := j.remotes[root]; r != nil {
		size = r.size.Load()
		return size, size > 0
	}
	info, err := os.Stat(root)
	if root == stdinOperand {
		info, err = os.Stdin.Stat()
	}
	if err != nil {
		return 0, false
	}
	return info.Size(), info.Mode().IsRegular()
}

func progressLine(done, total int64, elapsed time.Duration) string {
	rate := float64(done) / elapsed.Seconds()
	line := fmt.Sprintf("%s, %s/s", formatSize(float64(done)), formatSize(rate))
	if done > 0 && done <= total {
		left := time.Duration(float64(total-done) / rate * float64(time.Second))
		line += fmt.Sprintf(", %.0f%%, %v left", 100*float64(done)/float64(total), left.Round(time.Second))
	}
	return line
}
