package decode

import (
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/sys/hugepage"
)

const (
	aheadBlock  = 256 << 10
	aheadBlocks = 4
	trial       = 4 << 20 // bytes, before which it is not worth judging
)

// A readAhead moves a decoder to a goroutine of its own, if the search takes long
// enough for that to pay. Handing blocks over costs about a fifth of decoding gzip,
// which is as much as a search for a string and the checksum take together.
type readAhead struct {
	input      io.Reader
	sideBySide func() bool // whether the decoder keeps all threads busy by itself

	// How it has gone without one.
	direct          int // bytes
	first           time.Time
	decoding, total time.Duration

	filled  chan filledBlock // closed when the goroutine ends
	empty   chan []byte
	current filledBlock
	used    int // of current
}

type filledBlock struct {
	data []byte
	err  error
}

func (r *readAhead) Read(p []byte) (n int, err error) {
	if r.filled == nil && (r.direct < trial || r.total < r.decoding*4/3 || r.sideBySide()) {
		start := time.Now()
		if r.direct == 0 {
			r.first = start
		}
		n, err = r.input.Read(p)
		r.direct += n
		r.decoding += time.Since(start)
		r.total = time.Since(r.first)
		return n, err
	}
	if r.filled == nil {
		r.filled = make(chan filledBlock, aheadBlocks)
		r.empty = make(chan []byte, aheadBlocks)
		for range aheadBlocks {
			r.empty <- hugepage.Make[byte](aheadBlock)
		}
		go r.fill()
		r.current = <-r.filled
	}
	if r.used == len(r.current.data) {
		if r.current.err != nil {
			return 0, r.current.err
		}
		r.empty <- r.current.data
		r.current = <-r.filled
		r.used = 0
	}
	n = copy(p, r.current.data[r.used:])
	r.used += n
	return n, nil
}

func (r *readAhead) fill() {
	defer close(r.filled)
	full := newPeeker(r.input, input.Ready)
	for block := range r.empty {
		n, err := full.Read(block[:cap(block)])
		r.filled <- filledBlock{block[:n], err}
		if err != nil {
			return
		}
	}
}

// stop returns when the input is no longer being read.
func (r *readAhead) stop() {
	if r.filled != nil {
		close(r.empty)
		for range r.filled {
			continue
		}
	}
}
