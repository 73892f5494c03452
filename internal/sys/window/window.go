// Package window gives random access to a line that may be too long for memory.
package window

import (
	"errors"
	"io"
)

// size is how much of a long line is in memory at a time, unless a caller needs
// more at once.
const size = 128 << 10

// A Window shows part of a text. A text that is in memory is shown whole.
//
// If reading fails, the text seems to end there and [Window.Err] tells why.
type Window struct {
	shown  []byte
	offset int64 // of shown in the text
	length int64 // of the text
	source io.ReaderAt
	origin int64 // of the text in source
	buffer []byte
	err    error
}

// Show makes w a window on text.
func (w *Window) Show(text []byte) {
	w.shown = text
	w.offset = 0
	w.length = int64(len(text))
	w.source = nil
	w.err = nil
}

// Open makes w a window on length bytes of source, from origin on.
func (w *Window) Open(source io.ReaderAt, origin, length int64) {
	*w = Window{length: length, source: source, origin: origin, buffer: w.buffer}
}

// Cut drops the text from length on.
func (w *Window) Cut(length int64) {
	w.length = length
	w.shown = w.shown[:min(int64(len(w.shown)), max(length-w.offset, 0))]
}

// Len returns the length of the text.
func (w *Window) Len() int64 { return w.length }

// Err returns the error that reading met, if any.
func (w *Window) Err() error { return w.err }

// From returns bytes that start at pos: at least need of them, unless the text
// ends before. They are valid until the next call.
func (w *Window) From(pos int64, need int) []byte {
	if w.source != nil && !w.contains(pos, min(pos+int64(need), w.length)) {
		// Keep a little of what went before, for callers that look back.
		if !w.load(pos-size/8, pos+max(size, 2*int64(need))) {
			return nil
		}
	}
	return w.shown[pos-w.offset:]
}

// Before returns bytes that end at pos: at least need of them, unless the text
// starts after. They are valid until the next call.
func (w *Window) Before(pos int64, need int) []byte {
	if w.source != nil && !w.contains(max(pos-int64(need), 0), pos) {
		if !w.load(pos-max(size, 2*int64(need)), pos+size/8) {
			return nil
		}
	}
	return w.shown[:pos-w.offset]
}

func (w *Window) contains(from, to int64) bool {
	return from >= w.offset && to <= w.offset+int64(len(w.shown))
}

func (w *Window) load(from, to int64) bool {
	from, to = max(from, 0), min(to, w.length)
	if n := int(to - from); cap(w.buffer) < n {
		w.buffer = make([]byte, n)
	}
	w.shown = w.buffer[:to-from]
	w.offset = from
	if n, err := w.source.ReadAt(w.shown, w.origin+from); n < len(w.shown) {
		if errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		w.shown = nil
		w.err = err
		return false
	}
	return true
}
