package output

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A textWriter copies parts of a line to the output, and escapes them if that is a terminal.
type textWriter struct {
	out      *buffer
	escape   bool
	coloured bool // whether the text has turned a colour on
}

// write prints line[from:to].
func (w *textWriter) write(line *delivery.Line, from, to int64) {
	for from < to && w.out.err == nil {
		part := line.From(from)
		part = part[:min(int64(len(part)), to-from, bufferSize)]
		n := len(part)
		switch {
		case n == 0:
			return // it cannot be read again, as the search will tell
		case !w.escape:
			w.out.addBytes(part)
		case from+int64(n) < to:
			n = w.writeEscaped(part, n-maxColourSequence, false)
		default:
			n = w.writeEscaped(part, n, to == line.Len())
		}
		from += int64(n)
		w.out.lineGrew()
	}
}

// writeEscaped prints the first n bytes of text, and the rest of a character or sequence
// that starts in them. Colour sequences and line ends pass. It returns the number of
// bytes taken.
func (w *textWriter) writeEscaped(text []byte, n int, endsLine bool) (taken int) {
	for taken < n {
		rest := text[taken:]
		size := 1
		switch sequence := colourSequence(rest); {
		case sequence != nil:
			size = len(sequence)
			w.out.addBytes(sequence)
			if sequence[size-1] == 'm' {
				w.coloured = len(bytes.Trim(sequence[2:size-1], "0")) > 0
			}
		case rest[0] == '\n', bytes.HasPrefix(rest, []byte("\r\n")), endsLine && string(rest) == "\r":
			w.out.addByte(rest[0])
		default:
			w.out.buf, size = appendChar(w.out.buf, rest)
		}
		taken += size
	}
	return taken
}

// endLine turns off a colour that the text has left on.
func (w *textWriter) endLine() {
	if w.coloured {
		w.out.add(Reset)
		w.coloured = false
	}
}
