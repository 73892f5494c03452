package dfa

import (
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/growing"
	"github.com/sgrep/sgrep/search/internal/syntax"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A Finder is a [Spanner] for a text that is still growing. It stops where the text does, and goes
// on when there is more.
type Finder struct {
	forward machine
	starts  startFinder
	text    *growing.Text

	from      int64 // no match that is still to come starts before this
	settledAt int64 // the position from which that was last worked out
	pos       int64 // how far the forward pass has read
	row       uint32
	phase     phase

	// The best match so far ends at end, unless that is -1. The state there was endRow, if
	// the cache is still of that generation.
	end           int64
	endRow        uint32
	endGeneration int
}

type phase uint8

const (
	searching  phase = iota
	afterEmpty       // a character must be passed before the next search
	exhausted        // there is no further match, however the text goes on
)

// NewFinder returns a finder for a program and its reverse, both from [NewMultiline].
func NewFinder(forward, reverse *Automaton, ordered bool, text *growing.Text) *Finder {
	f := &Finder{text: text}
	f.forward.init(forward, leftmost(ordered))
	f.starts.init(reverse, text)
	return f
}

// Restart begins a new search at a position.
func (f *Finder) Restart(pos int64) {
	f.startIn(f.forward.start(f.forward.prog.SideBefore(f.text.Before(pos)), false), pos)
}

func (f *Finder) startIn(row uint32, pos int64) {
	f.from = pos
	f.settledAt = pos
	f.pos = pos
	f.row = row
	f.end = -1
	f.phase = searching
}

// Pos returns how far the text has been read.
func (f *Finder) Pos() int64 { return f.pos }

// Settled returns a position before which no further match starts.
func (f *Finder) Settled() int64 { return f.from }

// CanSkip reports whether a Restart further on would lose nothing that has been learnt.
func (f *Finder) CanSkip() bool {
	return f.phase == searching && f.end < 0 && f.forward.stateAt(f.row).failed == 0
}

// Next returns the next match, which may be empty, if that is settled by the text before limit.
func (f *Finder) Next(limit int64) (start, end int64, found bool) {
	if f.phase == afterEmpty {
		f.skipChar()
	}
	if f.phase == searching && f.run(limit) {
		f.phase = exhausted
		if f.end >= 0 {
			start, end = f.starts.ofMatch(f.from, f.end), f.end
			f.goOnAfter(start == end)
			return start, end, true
		}
	}
	if f.phase == exhausted {
		f.startIn(f.row, f.text.End())
		f.phase = exhausted
	}
	return 0, 0, false
}

// Settle moves Settled up as far as is known. That takes a pass back over what is not settled, so
// over a long stretch it is done ever more rarely.
func (f *Finder) Settle() {
	const short = 1 << 10
	switch s := f.forward.stateAt(f.row); {
	case f.phase != searching:
	case len(s.threads) == int(s.failed) && f.end < 0:
		f.from = f.pos
	case f.pos-f.from <= short || f.pos-f.settledAt >= f.settledAt-f.from:
		f.from = f.starts.ofUnfinished(f.from, f.pos)
		f.settledAt = f.pos
	}
}

// EarliestStart returns the first position, from the given one on, at which a match may start
// that goes at least up to pos.
func (f *Finder) EarliestStart(from, pos int64) int64 { return f.starts.ofUnfinished(from, pos) }

// run steps forward up to limit, and reports whether the search has ended.
func (f *Finder) run(limit int64) (ended bool) {
	m := &f.forward
	for f.pos < limit {
		text := f.text.From(f.pos)
		if n := f.runASCII(text[:min(int64(len(text)), limit-f.pos)]); n > 0 {
			continue
		}
		size := f.charSize(text)
		switch {
		case size > 0:
			generation := m.generation
			entry := m.nextChar(f.row, text[:size])
			f.noteMatch(entry, generation)
			f.row = entry & rowMask
			f.pos += int64(size)
			if has(entry, deadFlag) {
				return true
			}
		case f.text.Complete():
			generation := m.generation
			f.noteMatch(m.next(f.row, m.endColumn()), generation)
			return true
		default:
			return f.endsHere()
		}
	}
	return false
}

// runASCII takes the steps that are in the table and do not end the search, and returns their number.
func (f *Finder) runASCII(text []byte) (n int) {
	m, row := &f.forward, f.row
	for ; n < len(text) && text[n] < utf8.RuneSelf; n++ {
		entry := m.Next[row+uint32(m.Class[text[n]])]
		if entry >= table.Stop {
			if has(entry, deadFlag) { // which an unknown entry has too
				break
			}
			f.end = f.pos + int64(n)
			f.endRow = row
			f.endGeneration = m.generation
			entry &= rowMask
		}
		row = entry
	}
	f.row = row
	f.pos += int64(n)
	return n
}

// charSize returns the size of the first character of text, or 0 if that has not all come.
func (f *Finder) charSize(text []byte) int {
	enc := f.forward.prog.Encoding
	if len(text) == 0 || enc == charset.UTF8 && !utf8.FullRune(text) && !f.text.Complete() {
		return 0
	}
	_, size := enc.Decode(text)
	return size
}

func (f *Finder) noteMatch(entry uint32, generation int) {
	if has(entry, matchFlag) {
		f.end = f.pos
		f.endRow = f.row
		f.endGeneration = generation
	}
}

// endsHere reports whether the best match ends where the text does for now, whatever follows. A
// live stream may send nothing more for a long time.
func (f *Finder) endsHere() bool {
	m := &f.forward
	if len(m.stateAt(f.row).threads) == 0 {
		return false
	}
	for after := range syntax.Sides {
		if s := m.load(f.row); !m.stepper.follow(s, after) || slices.ContainsFunc(s.threads[s.failed:], isThread) {
			return false
		}
	}
	f.noteMatch(matchFlag, -1)
	return true
}

// goOnAfter starts the next search at the end of the match.
func (f *Finder) goOnAfter(empty bool) {
	m := &f.forward
	if f.endGeneration == m.generation && (f.pos-f.end > maxOvershoot || m.stateAt(f.endRow).failed > 0) {
		s := m.load(f.endRow)
		m.stepper.follow(s, m.prog.SideAfter(f.text.From(f.end)))
		s.markFailed()
		f.startIn(m.intern(s), f.end)
	} else {
		f.Restart(f.end)
	}
	if empty {
		f.phase = afterEmpty
	}
}

// skipChar moves past an empty match, if the character after it has come.
func (f *Finder) skipChar() {
	m := &f.forward
	text := f.text.From(f.pos)
	size := f.charSize(text)
	switch {
	case size > 0:
		r, _ := m.prog.Encoding.Decode(text)
		s := m.load(f.row)
		s.searching = false
		m.stepper.step(s, r)
		s.markFailed()
		f.startIn(m.intern(s), f.pos+int64(size))
	case f.text.Complete():
		f.phase = exhausted
	}
}

func isThread(pc int32) bool { return pc != groupMark }
