package output

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A Source gives the bytes of a text that may be larger than memory, as a [delivery.Line] does.
type Source interface {
	// From returns those from pos on: all of them, or at least a thousand. It returns none if they cannot be read.
	From(pos int64) []byte
}

// A textWriter copies parts of a line to the output, and escapes them if that is a terminal.
type textWriter struct {
	Escaper
	escape bool
}

// write prints line[from:to].
func (w *textWriter) write(line *delivery.Line, from, to int64) {
	if w.escape {
		w.Print(line, from, to, to == line.Len())
		return
	}
	for from < to && w.Out.err == nil {
		part := line.From(from)
		if len(part) == 0 {
			return // it cannot be read again, as the search will tell
		}
		from += w.Out.AddPart(part, to-from)
	}
}

// An Escaper prints text so that a terminal shows its control characters and does not obey them.
type Escaper struct {
	Out      *Buffer
	coloured bool // whether the text has turned a colour on
}

// Print prints text[from:to], which may be the end of a line.
func (w *Escaper) Print(text Source, from, to int64, endsLine bool) {
	for from < to && w.Out.err == nil {
		part := text.From(from)
		part = part[:min(int64(len(part)), to-from, bufferSize)]
		n := len(part)
		switch {
		case n == 0:
			return // it cannot be read again, as the search will tell
		case from+int64(n) < to:
			n = w.writeEscaped(part, n-maxColourSequence, false)
		default:
			n = w.writeEscaped(part, n, endsLine)
		}
		from += int64(n)
		w.Out.LineGrew()
	}
}

// writeEscaped prints the first n bytes of text, and the rest of a character or sequence
// that starts in them. Colour sequences and line ends pass. It returns the number of
// bytes taken.
func (w *Escaper) writeEscaped(text []byte, n int, endsLine bool) (taken int) {
	for taken < n {
		rest := text[taken:]
		size := 1
		switch sequence := colourSequence(rest); {
		case sequence != nil:
			size = len(sequence)
			w.Out.AddBytes(sequence)
			if sequence[size-1] == 'm' {
				w.coloured = len(bytes.Trim(sequence[2:size-1], "0")) > 0
			}
		case rest[0] == '\n', bytes.HasPrefix(rest, []byte("\r\n")), endsLine && string(rest) == "\r":
			w.Out.AddByte(rest[0])
		default:
			w.Out.buf, size = appendChar(w.Out.buf, rest)
		}
		taken += size
	}
	return taken
}

// EndLine turns off a colour that the text has left on.
func (w *Escaper) EndLine() {
	if w.coloured {
		w.Out.Add(Reset)
		w.coloured = false
	}
}
