package output

import (
	"bytes"
	"strconv"

	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// A packFormatter prints all that is known of a line, for [Unpack] to read back. That is how
// a Go program's matches go through the same orders as text, in the same bounded memory.
// Only the last byte of a packed line is a terminator:
//
//	"name"s12 3400 5 9 20 24 :text
//
// After the name come s for a selected line or c for context, the number, the offset, and
// the start and end of each match.
type packFormatter struct {
	out    *buffer
	format *Format
	label  *label
}

func (p *packFormatter) line(line *stage.Line) (withheld bool) {
	p.out.addBytes(p.label.name)
	if line.Selected {
		p.out.addByte('s')
	} else {
		p.out.addByte('c')
	}
	p.pair(line.Number, line.Offset)
	if line.Selected != p.format.Invert {
		for span := range line.Spans() {
			p.pair(span.Start, span.End)
			p.out.lineGrew()
		}
	}
	p.out.addByte(':')
	body := textWriter{out: p.out}
	body.write(line, 0, line.Len())
	p.out.addByte(p.format.Terminator)
	p.out.lineEnded()
	return false
}

func (p *packFormatter) pair(a, b int64) {
	for _, n := range [...]int64{a, b} {
		p.out.addNumber(n)
		p.out.addByte(' ')
	}
}

// An Unpacked is a line that was printed as [Packed].
type Unpacked struct {
	Input          string
	Selected       bool
	Number, Offset int64
	Spans          []search.Span
	Text           []byte
}

// Unpack reads a line that was printed as [Packed], without its terminator. The result's
// Text is a part of it.
func Unpack(packed []byte) (u Unpacked) {
	end := 1
	for ; packed[end] != '"'; end++ {
		if packed[end] == '\\' {
			end++
		}
	}
	u.Input, _ = strconv.Unquote(string(packed[:end+1])) // it was quoted by strconv
	u.Selected = packed[end+1] == 's'
	numbers, text, _ := bytes.Cut(packed[end+2:], []byte{':'})
	next := func() (n int64) {
		for ; numbers[0] != ' '; numbers = numbers[1:] {
			n = 10*n + int64(numbers[0]-'0')
		}
		numbers = numbers[1:]
		return n
	}
	u.Number = next()
	u.Offset = next()
	for len(numbers) > 0 {
		u.Spans = append(u.Spans, search.Span{Start: next(), End: next()})
	}
	u.Text = text
	return u
}
