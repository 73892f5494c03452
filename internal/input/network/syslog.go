package network

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/input"
)

const (
	// framingPatience is how long a start that may be a frame is held back, for want of the
	// bytes that would tell.
	framingPatience = time.Second

	// maxHeld is the most bytes that are held back for that.
	maxHeld = 8 << 10

	maxLengthDigits   = 9
	maxPriorityDigits = 3
)

var errCutMessage = errors.New("the connection closed in the middle of a message")

// A timedReader is a connection.
type timedReader interface {
	io.ReadCloser

	// readWithin is Read, but gives nothing and no error after so long.
	readWithin(p []byte, limit time.Duration) (int, error)
}

// A syslogReader makes lines of messages that are framed by their length (RFC 6587, section
// 3.4.1), such as "9 <13>hello". Any other stream passes unchanged.
//
// A line of plain text may start with a number too. So the first frame must have a priority,
// and must end where the stream pauses or the next frame starts.
type syslogReader struct {
	source   timedReader
	framing  framing
	held     []byte // read, and not yet given out
	err      error  // that came after held
	left     int    // of the present message
	unframed bool   // whether the present message has no length, and ends with its line
	input.LineEnder
}

type framing uint8

const (
	undecided framing = iota
	byLines
	byLength
)

// A frameStart is what some bytes are, as the start of a frame.
type frameStart struct {
	possible bool // whether they agree with one as far as they go
	sized    bool // whether they go as far as the space after the length
	whole    bool // whether they go as far as the end of the priority
	prefix   int  // the size of the length and the space after it
	length   int
}

func parseFrameStart(data []byte) (f frameStart) {
	digits := countDigits(data)
	if digits > maxLengthDigits || bytes.HasPrefix(data, []byte("0")) || digits == 0 && len(data) > 0 {
		return f
	}
	for _, c := range data[:digits] {
		f.length = 10*f.length + int(c-'0')
	}
	f.prefix = digits + 1
	f.sized = digits > 0 && bytes.HasPrefix(data[digits:], []byte(" "))
	rest, ok := bytes.CutPrefix(data[digits:], []byte(" <"))
	if !ok {
		f.possible = len(rest) == 0 || string(rest) == " "
		return f
	}
	digits = countDigits(rest)
	f.whole = digits > 0 && digits <= maxPriorityDigits && bytes.HasPrefix(rest[digits:], []byte(">")) && f.length >= digits+2
	f.possible = f.whole || digits <= maxPriorityDigits && digits == len(rest)
	return f
}

func countDigits(data []byte) (n int) {
	for n < len(data) && data[n] >= '0' && data[n] <= '9' {
		n++
	}
	return n
}

// trimTrailer drops the line end that some senders put after a frame.
func trimTrailer(data []byte) []byte { return bytes.TrimLeft(data, "\r\n") }

// framingOf tells how a stream that starts with head is framed. If no more will be seen, it decides.
func framingOf(head []byte, last bool) framing {
	f := parseFrameStart(head)
	end := f.prefix + f.length
	switch {
	case !f.possible:
		return byLines
	case f.whole && end <= len(head):
		next := parseFrameStart(trimTrailer(head[end:]))
		if !next.possible {
			return byLines
		}
		if next.whole || next.length == 0 || last {
			return byLength
		}
	case f.whole && last && isLongMessage(head):
		return byLength
	}
	if last {
		return byLines
	}
	return undecided
}

// isLongMessage reports whether a first frame whose end has not come is one all the same. It
// takes two signs of three: it is long, it has no line end, and it has the header of an RFC.
func isLongMessage(head []byte) bool {
	header := string(head[bytes.IndexByte(head, '>')+1:])
	_, notDate := time.Parse("Jan _2 ", header[:min(len(header), len("Jan  1 "))])
	long, oneLine := len(head) >= maxHeld, bytes.IndexByte(head, '\n') < 0
	return long && oneLine || (long || oneLine) && (strings.HasPrefix(header, "1 ") || notDate == nil)
}

// decide reads until it knows how the stream is framed.
func (r *syslogReader) decide(p []byte) {
	var n int
	for n == 0 && r.err == nil {
		n, r.err = r.source.Read(p)
	}
	r.held = slices.Clone(p[:n])
	for last := false; r.framing == undecided; {
		r.framing = framingOf(r.held, last || r.err != nil || len(r.held) >= maxHeld)
		if r.framing == undecided {
			n, r.err = r.source.readWithin(p, framingPatience)
			r.held = append(r.held, p[:n]...)
			last = n == 0
		}
	}
}

func (r *syslogReader) Read(p []byte) (n int, _ error) {
	if r.framing == undecided {
		r.decide(p)
	}
	if r.framing == byLength {
		return r.readMessages(p)
	}
	if len(r.held) > 0 {
		n = copy(p, r.held)
		r.held = slices.Clone(r.held[n:])
		return n, nil
	}
	if r.err != nil {
		return 0, r.err
	}
	return r.source.Read(p)
}

func (r *syslogReader) readMessages(p []byte) (n int, _ error) {
	for {
		n = r.cut(p)
		switch {
		case n > 0:
			return n, nil
		case errors.Is(r.err, io.EOF) && r.left > 0:
			return 0, errCutMessage
		case r.err != nil:
			return 0, r.err
		}
		n, r.err = r.source.Read(p)
		r.held = slices.Concat(r.held, p[:n])
	}
}

// cut moves the messages in held to p, each with a line end.
func (r *syslogReader) cut(p []byte) (n int) {
	for n < len(p) {
		if r.left == 0 && !r.unframed {
			n += r.EndLine(p[n:])
			if !r.beginMessage() {
				break
			}
		}
		size := min(len(r.held), len(p)-n)
		if size == 0 {
			break
		}
		if !r.unframed {
			size = min(size, r.left)
			r.left -= size
		} else if end := bytes.IndexByte(r.held[:size], r.Terminator); end >= 0 {
			size = end + 1
			r.unframed = false
		}
		r.Saw(r.held[:size])
		n += copy(p[n:], r.held[:size])
		r.held = r.held[size:]
	}
	return n
}

// beginMessage reports whether enough has come to tell where the next message ends. The RFC
// lets a sender change its framing from one message to the next.
func (r *syslogReader) beginMessage() bool {
	r.held = trimTrailer(r.held)
	switch f := parseFrameStart(r.held); {
	case f.sized:
		r.left = f.length
		r.held = r.held[f.prefix:]
	case len(r.held) == 0, f.possible && r.err == nil:
		return false
	default:
		r.unframed = true
	}
	return true
}

func (r *syslogReader) Close() error { return r.source.Close() }
