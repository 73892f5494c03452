// Package unlzw decodes the .Z files of the program compress.
//
// Go's compress/lzw is for GIF and PDF: its codes stop at 12 bits, and it does not know
// the padding that this format has where their width changes.
package unlzw

import (
	"bufio"
	"errors"
	"io"
)

const (
	mark       = "\x1f\x9d"
	headerSize = len(mark) + 1

	// The last byte of the header has the greatest width of a code, and flags.
	widthMask = 0x1f
	reserved  = 0x60
	hasClear  = 0x80

	minWidth  = 9
	maxWidth  = 16
	clearCode = 256
	noCode    = -1

	// Codes are written in groups of eight, which fill whole bytes. The rest of a group is
	// padding when the width changes or the table is cleared.
	groupCodes = 8
)

var errCode = errors.New("compress: bad code")

// IsHeader reports whether data that starts with head is in this format.
func IsHeader(head []byte) bool {
	if len(head) < headerSize || string(head[:len(mark)]) != mark {
		return false
	}
	flags := head[len(mark)]
	return flags&reserved == 0 && flags&widthMask >= minWidth && flags&widthMask <= maxWidth
}

// An entry is a string: that of an earlier code, and one more byte.
type entry struct {
	prefix uint16
	last   byte
}

// A Reader decodes to the end of its input. The format has no end mark and no checksum, so a
// file that is cut between two codes looks whole.
type Reader struct {
	codes    codeReader
	widest   int
	clears   bool // whether clearCode is that, and not a string
	table    [1 << maxWidth]entry
	size     int // of the table, which starts with the 256 bytes
	previous int // code

	text   [1 << maxWidth]byte // the latest string, at the end
	unread []byte
	err    error
}

// NewReader returns a reader of what packed holds, whose start must pass IsHeader.
func NewReader(packed *bufio.Reader) (*Reader, error) {
	var header [headerSize]byte
	if _, err := io.ReadFull(packed, header[:]); err != nil {
		return nil, err
	}
	flags := header[len(mark)]
	r := &Reader{codes: codeReader{source: packed}, widest: int(flags & widthMask), clears: flags&hasClear != 0}
	r.clear()
	return r, nil
}

func (r *Reader) clear() {
	r.codes.setWidth(minWidth)
	r.previous = noCode
	r.size = clearCode
	if r.clears {
		r.size++
	}
}

func (r *Reader) Read(p []byte) (n int, _ error) {
	for n < len(p) && r.err == nil {
		if len(r.unread) == 0 {
			if n > 0 && r.codes.mayWait() {
				break
			}
			r.err = r.decode()
		}
		copied := copy(p[n:], r.unread)
		r.unread = r.unread[copied:]
		n += copied
	}
	return n, r.err
}

// decode reads one code, and puts its string in unread.
func (r *Reader) decode() error {
	code, err := r.codes.next()
	switch {
	case err != nil:
		return err
	case code == clearCode && r.clears:
		r.clear()
		return nil
	case code > r.size, code == r.size && (r.previous == noCode || r.size == 1<<r.widest):
		return errCode
	}

	// A code may name the entry that it adds: the previous string and its own first byte.
	start, known := len(r.text), code
	if code == r.size {
		start--
		known = r.previous
	}
	for ; known > 0xff; known = int(r.table[known].prefix) {
		start--
		r.text[start] = r.table[known].last
	}
	first := byte(known)
	start--
	r.text[start] = first
	if code == r.size {
		r.text[len(r.text)-1] = first
	}
	r.unread = r.text[start:]

	if r.previous != noCode && r.size < 1<<r.widest {
		r.table[r.size] = entry{prefix: uint16(r.previous), last: first}
		r.size++
	}
	r.previous = code
	if r.size == 1<<r.codes.width && r.codes.width < r.widest {
		r.codes.setWidth(r.codes.width + 1)
	}
	return nil
}

// A codeReader reads codes, the lowest bit first.
type codeReader struct {
	source   *bufio.Reader
	width    int
	group    [maxWidth + 2]byte
	pos, end int // in group, in bits
}

func (c *codeReader) setWidth(width int) {
	c.width = width
	c.pos = 0
	c.end = 0
}

func (c *codeReader) mayWait() bool { return c.pos == c.end && c.source.Buffered() < c.width }

func (c *codeReader) next() (code int, _ error) {
	if c.pos == c.end {
		n, err := io.ReadFull(c.source, c.group[:c.width*groupCodes/8])
		if n == 0 {
			return 0, err
		}
		c.pos = 0
		c.end = 8 * n
	}
	switch left := c.end - c.pos; {
	case left < 8:
		return 0, io.EOF
	case left < c.width:
		return 0, io.ErrUnexpectedEOF
	}
	at := c.group[c.pos/8:]
	code = (int(at[0]) | int(at[1])<<8 | int(at[2])<<16) >> (c.pos % 8) & (1<<c.width - 1)
	c.pos += c.width
	return code, nil
}
