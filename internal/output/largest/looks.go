package largest

import (
	"encoding/binary"
	"io"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A look is one of the ways to print the same lines. A shard cannot know whether they will be shown
// on a terminal or in colour, and only it has the entries, so it prints them in each.
type look uint8

const (
	escaped look = 1 << iota
	coloured

	looks = 1 << iota
)

// lookOf returns that of a format. JSON has only one.
func lookOf(f *output.Format) (l look) {
	if f.Syntax == output.Text && f.Escape {
		l |= escaped
	}
	if f.Syntax == output.Text && f.Palette != (output.Palette{}) {
		l |= coloured
	}
	return l
}

// A looksPrinter prints each line in all looks, as frames. A frame is a look, two bytes of length, and some of the output.
type looksPrinter struct {
	printers []*output.LonePrinter
	frames   []*frameWriter
}

const (
	frameHeader = 3
	maxFrame    = 32 << 10
)

func newLooksPrinter(w io.Writer, opts *output.Options, in *input.Input, palette *output.Palette) *looksPrinter {
	p := new(looksPrinter)
	for l := range look(looks) {
		own := *opts
		own.Format.Links = nil // they would lead to files on another machine
		own.Format.Escape = l&escaped != 0
		own.Format.Palette = output.Palette{}
		if l&coloured != 0 {
			own.Format.Palette = *palette
		}
		if lookOf(&own.Format) == l {
			frames := &frameWriter{to: w, frame: []byte{byte(l), 0, 0}}
			p.frames = append(p.frames, frames)
			p.printers = append(p.printers, output.NewLonePrinter(frames, &own, in))
		}
	}
	return p
}

// Print implements [Printer].
func (p *looksPrinter) Print(line *delivery.Line) (withheld bool, err error) {
	for i := 0; i < len(p.printers) && err == nil; i++ {
		withheld, err = p.printers[i].Print(line)
		if err == nil {
			err = p.frames[i].flush()
		}
	}
	return withheld, err
}

// A frameWriter fills each frame, so that they do not depend on how a long line was read.
type frameWriter struct {
	to    io.Writer
	frame []byte
}

func (w *frameWriter) Write(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		size := min(len(p)-n, maxFrame-len(w.frame))
		w.frame = append(w.frame, p[n:n+size]...)
		n += size
		if len(w.frame) == maxFrame {
			err = w.flush()
		}
	}
	return n, err
}

func (w *frameWriter) flush() (err error) {
	if size := len(w.frame) - frameHeader; size > 0 {
		binary.BigEndian.PutUint16(w.frame[1:], uint16(size))
		_, err = w.to.Write(w.frame)
	}
	w.frame = w.frame[:frameHeader]
	return err
}

// cutFrame returns the first of some frames, unless only a part of it is there.
func cutFrame(frames []byte) (l look, text, rest []byte, whole bool) {
	if len(frames) < frameHeader {
		return 0, nil, frames, false
	}
	end := frameHeader + int(binary.BigEndian.Uint16(frames[1:]))
	if len(frames) < end {
		return 0, nil, frames, false
	}
	return look(frames[0]), frames[frameHeader:end], frames[end:], true
}
