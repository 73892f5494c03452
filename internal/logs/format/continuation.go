package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/wrapper"
)

// A Continuation is why an entry goes on in the next line.
type Continuation uint8

// The continuations.
const (
	Ended    Continuation = iota
	Split                 // a container's runtime has cut a long line
	InValue               // klog writes a value of several lines
	InQuotes              // a table's cell has a line end
)

// After returns the continuation after a line, given that before it and the header, which may be nil.
func (c Continuation) After(line []byte, header *Header) Continuation {
	line = bytes.TrimSuffix(line, []byte{'\r'})
	switch {
	case header.IsTable() && header.endsInQuotes(line, c == InQuotes):
		return InQuotes
	case header != nil:
		return Ended
	case c == InValue && ascii.At(line, 0) == '\t', opensValue(line):
		return InValue
	case isSplit(line):
		return Split
	}
	return Ended
}

// opensValue is for klog's first line of an entry, and for the line that closes its last value.
func opensValue(line []byte) bool {
	return bytes.HasSuffix(line, []byte("=<")) && (ascii.HasPrefix(line, " > ") || level.IsKlog(line))
}

const dockerMiddle = `","stream":"`

func isSplit(line []byte) bool {
	if !ascii.HasPrefix(line, dockerStart) {
		return criPart(line).Partial
	}
	end := bytes.LastIndex(line, []byte(dockerMiddle))
	if end < 0 {
		return false
	}
	text, endsInN := bytes.CutSuffix(line[:end], []byte{'n'})
	backslashes := len(text) - len(bytes.TrimRight(text, `\`))
	return !endsInN || backslashes%2 == 0
}

func criPart(line []byte) wrapper.Line {
	if !ascii.IsDigit(ascii.At(line, 0)) {
		return wrapper.Line{}
	}
	_, text, _ := bytes.Cut(line[:min(len(line), len("2026-03-01T14:00:05.123456789+01:00 stdout P "))], []byte{' '})
	return wrapper.CRI(text)
}

// A Runtime is one that may have split the lines of a log.
type Runtime uint8

// The runtimes.
const (
	NoRuntime Runtime = iota
	CRI
	Docker
)

// RuntimeOf tells by any line of a log.
func RuntimeOf(line []byte) Runtime {
	switch {
	case ascii.HasPrefix(line, dockerStart):
		return Docker
	case criPart(line).Kind != wrapper.None:
		return CRI
	}
	return NoRuntime
}

// NextSplit returns the start of the first of some whole lines that the runtime has split, or len(text).
func (r Runtime) NextSplit(text []byte) int {
	switch r {
	case CRI:
		return firstLineWith(text, "P ", '\n', isSplit)
	case Docker:
		for start := 0; start < len(text); {
			end := start + bytes.IndexByte(text[start:], '\n')
			if !endsAsUsual(text[start:end]) && isSplit(text[start:end]) {
				return start
			}
			start = end + 1
		}
	case NoRuntime:
	}
	return len(text)
}

// endsAsUsual is a quick test for most whole lines of Docker's. It looks only where a time of nine decimals puts the line end.
func endsAsUsual(line []byte) bool {
	at := len(line) - len(`\n","stream":"stdout","time":"2026-03-01T14:00:05.123456789Z"}`)
	return at > 0 && line[at-1] != '\\' && ascii.HasPrefix(line[at:], `\n`+dockerMiddle)
}

// NextValue returns the start of the first of some whole lines that opens a value of several, or len(text).
func NextValue(text []byte) int {
	return firstLineWith(text, "=<", '\n', func(line []byte) bool { return opensValue(bytes.TrimSuffix(line, []byte{'\r'})) })
}
