package output

import (
	"bytes"
	"encoding/hex"

	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

const keyedSize = 2 * spool.TimeKeySize // in hexadecimal, so that it has no terminator

// A keyedFormatter puts a line's time before each line of its output.
type keyedFormatter struct {
	out        *buffer
	terminator byte
	inner      lineFormatter
	printed    buffer // by that
	key        spool.TimeKey
	midLine    bool
}

func newKeyedFormatter(out *buffer, f *Format, l *label) *keyedFormatter {
	p := &keyedFormatter{out: out, terminator: f.Terminator}
	p.printed = buffer{w: p, limit: smallBuffer}
	plain := *f
	plain.Keyed = false
	p.inner = newLineFormatter(&p.printed, &plain, l)
	return p
}

func (p *keyedFormatter) line(line *stage.Line) (withheld bool) {
	p.key = spool.TimeKey{}
	if t, known := line.Time(); known {
		p.key = spool.KeyOf(t)
	}
	withheld = p.inner.line(line)
	p.printed.err = nil // the outer buffer has it, and may be used again
	_ = p.printed.flush()
	return withheld
}

// Write takes what the inner formatter has printed.
func (p *keyedFormatter) Write(text []byte) (int, error) {
	for rest := text; len(rest) > 0; {
		if !p.midLine {
			p.out.buf = hex.AppendEncode(p.out.buf, p.key[:])
		}
		size := bytes.IndexByte(rest, p.terminator) + 1
		p.midLine = size == 0
		if p.midLine {
			p.out.addBytes(rest)
			p.out.lineGrew()
			break
		}
		p.out.addBytes(rest[:size])
		p.out.lineEnded()
		rest = rest[size:]
	}
	return len(text), p.out.err
}
