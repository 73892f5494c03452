package decode

import "io"

const (
	aheadBlock  = 256 << 10
	aheadBlocks = 4
)

// A readAhead runs a decoder on a goroutine of its own, beside the search. It starts
// that only after a first block, as most files have no second.
type readAhead struct {
	input  io.Reader
	direct int // the bytes that were read before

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
	if r.direct < aheadBlock {
		n, err = r.input.Read(p)
		r.direct += n
		return n, err
	}
	if r.filled == nil {
		r.filled, r.empty = make(chan filledBlock, aheadBlocks), make(chan []byte, aheadBlocks)
		for range aheadBlocks {
			r.empty <- make([]byte, aheadBlock)
		}
		go r.fill()
		r.current = <-r.filled
	}
	if r.used == len(r.current.data) {
		if r.current.err != nil {
			return 0, r.current.err
		}
		r.empty <- r.current.data
		r.current, r.used = <-r.filled, 0
	}
	n = copy(p, r.current.data[r.used:])
	r.used += n
	return n, nil
}

func (r *readAhead) fill() {
	defer close(r.filled)
	full := newPeeker(r.input, Ready)
	for block := range r.empty {
		n, err := full.Read(block[:cap(block)])
		if r.filled <- (filledBlock{block[:n], err}); err != nil {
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
