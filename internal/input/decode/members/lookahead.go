package members

import (
	"io"
	"slices"

	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// readSize is what a pipe can hold.
const readSize = 1 << 20

// A lookahead is the packed input, with what has been read of it and not yet decoded.
type lookahead struct {
	source  io.Reader
	arrived func() bool // whether source can be read without a wait
	err     error       // that came after buffer

	buffer []byte
	pos    int // in buffer
	wanted int // how much to have at hand; while it is zero, reads go straight to source
}

func (l *lookahead) unread() []byte { return l.buffer[l.pos:] }

func (l *lookahead) hasMore() bool { return l.pos < len(l.buffer) || l.err == nil && l.arrived() }

// Read may wait.
func (l *lookahead) Read(p []byte) (n int, _ error) {
	if l.pos == len(l.buffer) && l.err == nil {
		if l.wanted == 0 {
			n, l.err = l.source.Read(p)
			return n, l.err
		}
		l.fill()
	}
	n = copy(p, l.unread())
	l.pos += n
	if n > 0 {
		return n, nil
	}
	return 0, l.err
}

// fill reads the source once.
func (l *lookahead) fill() {
	if l.pos >= len(l.unread())/4 { // so that no byte is moved more than a few times
		l.buffer = append(l.buffer[:0], l.unread()...)
		l.pos = 0
	}
	l.buffer = longbuf.Grow(l.buffer, readSize)
	var n int
	n, l.err = l.source.Read(l.buffer[len(l.buffer):][:readSize])
	l.buffer = l.buffer[:len(l.buffer)+n]
}

// topUp reads what is wanted and has arrived.
func (l *lookahead) topUp() {
	for len(l.unread()) < l.wanted && l.err == nil && l.arrived() {
		l.fill()
	}
}

// wantMore is for when the bytes at hand are not all of a member. It reports whether it got any more.
func (l *lookahead) wantMore() bool {
	before := len(l.unread())
	l.wanted = min(max(l.wanted, 2*before+1), maxPacked)
	l.topUp()
	return len(l.unread()) > before
}

// putBack makes the latest bytes that were taken unread again.
func (l *lookahead) putBack(taken []byte) {
	if len(taken) > l.pos {
		l.buffer = slices.Replace(longbuf.Grow(l.buffer, len(taken)), 0, l.pos, taken...)
		l.pos = 0
		return
	}
	l.pos -= len(taken)
	copy(l.unread(), taken)
}

func (l *lookahead) free() {
	l.buffer = longbuf.Free(l.buffer)
	l.pos = 0
}
