// Package decode turns files as people keep them into plain text. It knows
// compressed data, archives and Unicode's encodings by their first bytes, never by
// their names.
package decode

import (
	"fmt"
	"io"
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"
)

const (
	// HeadSize is how much of an input the guesses rest on.
	HeadSize = 32 << 10

	// maxLayers bounds compression inside compression. Some data expands to itself.
	maxLayers = 4
)

// Options say what is decoded.
type Options struct {
	Decompress bool
	ReadAhead  bool // decompress a large input on another thread
	Archives   bool
	Marks      bool              // obey byte-order marks
	GuessUTF16 bool              // also without a mark
	SplitAtCR  bool              // in a file that has CRs and no LF
	Encoding   encoding.Encoding // of text that has no mark, or nil to leave it as it is
}

// Needed reports whether a file that starts with head is anything but plain text.
func (o *Options) Needed(head []byte) bool {
	head = head[:min(len(head), HeadSize)]
	if o.Decompress && Compressed(head) || o.Archives && archiveOf(head) != NoArchive {
		return true
	}
	text, mark := o.Charset(head)
	return text != nil || mark > 0 || o.Splitter(head) != nil
}

// A Content is what an input holds, decoded.
type Content struct {
	io.Reader

	// Archive, if set, is the kind that the reader gives, in place of text.
	Archive Archive

	// Verbatim tells that the reader gives the input itself, but for its
	// first Skipped bytes. A file may then be read directly.
	Verbatim bool
	Skipped  int

	closers []func()
}

// Close stops the decoders. It leaves the input open.
func (c *Content) Close() {
	for _, stop := range slices.Backward(c.closers) {
		stop()
	}
}

// A Pace says whether an input may keep its reader waiting.
type Pace uint8

// The paces.
const (
	Ready   Pace = iota // such as a file: it is read in full blocks
	Live                // a guess rests on what has arrived, unless that is the start of a mark
	Crowded             // live, and one of very many: it is looked at through a small buffer
)

// Open looks at the start of input, and returns its content.
func (o *Options) Open(input io.Reader, pace Pace) (*Content, error) {
	c := &Content{Verbatim: true}
	p := newPeeker(input, pace)
	for layers := 0; o.Decompress; layers++ {
		format := compressionOf(p.peek(beginsCompression))
		if format == nil {
			break
		}
		if layers == maxLayers {
			c.Close()
			return nil, fmt.Errorf("the data is compressed more than %d times over", maxLayers)
		}
		unpacked := &unpacker{format: format, packed: source{Reader: p}}
		c.Verbatim, c.closers = false, append(c.closers, unpacked.close)
		p = newPeeker(unpacked, pace)
		if o.ReadAhead && pace == Ready {
			ahead := &readAhead{input: unpacked}
			p.input, c.closers = ahead, append(c.closers, ahead.stop)
		}
	}
	if o.Archives {
		if c.Archive = archiveOf(p.peek(beginsArchive)); c.Archive != NoArchive {
			c.Reader = p
			return c, nil
		}
	}

	text, mark := o.Charset(p.peek(func(head []byte) bool { return o.Marks && BeginsMark(head) }))
	p.head, c.Skipped = p.head[mark:], mark
	if text != nil {
		c.Verbatim, p = false, newPeeker(transform.NewReader(p, text), pace)
	}
	if pace == Ready {
		if splitter := o.Splitter(p.peek(nil)); splitter != nil {
			c.Verbatim, p = false, newPeeker(transform.NewReader(p, splitter), pace)
		}
	}
	c.Reader = p
	return c, nil
}

// A peeker is a reader whose first bytes can be looked at.
type peeker struct {
	input io.Reader
	pace  Pace
	head  []byte // read, and not yet given out
	err   error  // that came after head
}

func newPeeker(input io.Reader, pace Pace) *peeker { return &peeker{input: input, pace: pace} }

// peek returns the first bytes. On a live input it reads once, and again only while
// undecided says that more must be seen.
func (p *peeker) peek(undecided func(head []byte) bool) []byte {
	size := HeadSize
	if p.pace == Crowded {
		size = 2 << 10
	}
	for p.err == nil && len(p.head) < size && (p.pace == Ready || len(p.head) == 0 || undecided(p.head)) {
		p.head = slices.Grow(p.head, size-len(p.head))
		var n int
		n, p.err = p.input.Read(p.head[len(p.head):size])
		p.head = p.head[:len(p.head)+n]
	}
	return p.head
}

func (p *peeker) Read(buffer []byte) (n int, _ error) {
	n = copy(buffer, p.head)
	if p.head = p.head[n:]; len(p.head) > 0 {
		return n, nil
	}
	p.head = nil
	for p.err == nil && n < len(buffer) && (n == 0 || p.pace == Ready) {
		var more int
		more, p.err = p.input.Read(buffer[n:])
		n += more
	}
	if n > 0 {
		return n, nil
	}
	return 0, p.err
}

// agree reports whether head and mark agree as far as both go. In a mark, ? stands
// for any byte.
func agree(head []byte, mark string) bool {
	for i := range min(len(head), len(mark)) {
		if head[i] != mark[i] && mark[i] != '?' {
			return false
		}
	}
	return true
}

// couldBegin reports whether head is too short to tell if mark comes first.
func couldBegin(head []byte, mark string) bool { return len(head) < len(mark) && agree(head, mark) }

func startsWith(head []byte, mark string) bool { return len(head) >= len(mark) && agree(head, mark) }
