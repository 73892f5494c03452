package ranges

import (
	"bytes"
	"cmp"
	"sync"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/stage/blocks"
)

// A Start is what a search must know to go on at a range as if it had read all before.
type Start struct {
	blocks.Position
	NUL int64 // the offset of one that makes the range binary, or -1

	// Uncounted returns the number of lines before the range that are not in the position. It counts them
	// only when it is called.
	Uncounted func() int64
}

// Enter goes from where a search has got to the start of a later range, and prepares the reader of entries
// for the line there. It counts the lines between only if numbers are wanted.
func (f *File) Enter(at blocks.Position, r Range, numbers bool) (s Start, err error) {
	s = Start{Position: blocks.Position{Offset: r.From, Line: at.Line}, NUL: -1, Uncounted: f.uncounted}
	if numbers {
		var lines int64
		lines, s.NUL, err = f.counter.Count(f.ctx, f.content, at.Offset, r.From)
		s.Line += lines
	} else {
		earlier := f.uncounted
		s.Uncounted = sync.OnceValue(func() int64 { return earlier() + f.count(at.Offset, r.From) })
		f.uncounted = s.Uncounted
		if !f.counter.Inspector.NULIsText {
			_, s.NUL, err = f.counter.Count(f.ctx, f.content, min(max(at.Offset, r.Behind), r.From), r.From)
		}
	}
	f.readHeaders(max(at.Offset, f.learnt), r.From)
	above := f.contextBefore(r.From)
	if above.Doubt != nil {
		above.Source = f.count(0, above.Source) + 1 - s.Uncounted()
	}
	*f.worker.Log.Above() = above
	return s, cmp.Or(f.err, err)
}

// count is for a message, whose number is only too low if it fails.
func (f *File) count(from, to int64) int64 {
	lines, _, _ := f.counter.Count(f.ctx, f.content, from, to)
	return lines
}

// readHeaders gives the reader of entries the lines between two offsets that change the format.
func (f *File) readHeaders(from, to int64) {
	log := f.worker.Log
	if log.Header() == nil || log.Header().IsTable() {
		return
	}
	for text := range f.texts(from, to) {
		for text = text[log.NextInOrder(text):]; len(text) > 0 && f.err == nil; text = text[log.NextInOrder(text):] {
			var line []byte
			line, text, _ = bytes.Cut(text, []byte{f.terminator})
			_, f.err = log.Read(line, 0, 0)
		}
	}
}

// contextBefore returns what a line at an offset would inherit, with an offset as its source. It reads ever
// more of the lines before, until they have all that is needed.
func (f *File) contextBefore(offset int64) logs.Context {
	above := f.worker.Log.Above()
	for span, from := f.step, offset; ; span *= 2 {
		*above = logs.Context{}
		if from <= f.learnt {
			*above = f.learntContext
		}
		for range f.lines(from, offset) { // which the reader takes note of
			continue
		}
		if from <= f.learnt || above.Complete(f.plan) || f.err != nil {
			above.Header = f.worker.Log.Header()
			return *above
		}
		from = max(offset-span, f.learnt)
	}
}
