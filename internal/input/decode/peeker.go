package decode

import (
	"io"
	"slices"

	"github.com/sgrep/sgrep/internal/input"
)

// A peeker is a reader whose first bytes can be looked at. Unless its input is live, each
// read fills the buffer.
type peeker struct {
	input io.Reader
	pace  input.Pace
	head  []byte // read, and not yet given out
	err   error  // that came after head

	inputArrived func() bool // see [input.Input.Arrived]
}

func newPeeker(r io.Reader, pace input.Pace) *peeker { return &peeker{input: r, pace: pace} }

// arrived reports whether the next read is known not to wait.
func (p *peeker) arrived() bool { return p.inputArrived != nil && p.inputArrived() }

// peek returns the first bytes. On a live input it reads once, and again only while
// undecided says that more must be seen.
func (p *peeker) peek(undecided func(head []byte) bool) []byte {
	size := HeadSize
	if p.pace == input.OneOfMany {
		size = 2 << 10
	}
	for p.err == nil && len(p.head) < size && (p.pace == input.Ready || len(p.head) == 0 || undecided(p.head)) {
		p.head = slices.Grow(p.head, size-len(p.head))
		var n int
		n, p.err = p.input.Read(p.head[len(p.head):size])
		p.head = p.head[:len(p.head)+n]
	}
	return p.head
}

func (p *peeker) Read(buffer []byte) (n int, _ error) {
	n = copy(buffer, p.head)
	p.head = p.head[n:]
	if len(p.head) > 0 {
		return n, nil
	}
	p.head = nil
	for p.err == nil && n < len(buffer) && (n == 0 || p.pace == input.Ready) {
		var more int
		more, p.err = p.input.Read(buffer[n:])
		n += more
	}
	if n > 0 {
		return n, nil
	}
	return 0, p.err
}
