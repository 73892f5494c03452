package search

import (
	"bytes"
	"time"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/internal/sys/window"
	"github.com/sgrep/sgrep/search/internal/table"
)

// An engine finds matching lines in a text that comes in pieces.
type engine interface {
	// next reads on until it knows that a line matches. It returns the index
	// of a byte of that line, which may be the terminator, or -1 if text ends
	// first. With an error, the index is the terminator of a line that it
	// gave up on. After either kind of index, it needs a reset.
	next(text []byte) (int, error)

	// reset puts the engine at the start of a line.
	reset()

	// shrink lets go of what memory it can, and keeps its place.
	shrink()

	// automaton returns the table that the engine steps through for each
	// byte, or nil if it has a way to skip.
	automaton() table.Automaton

	// describe tells what the engine is, for [Pattern.Explain].
	describe() Engine
}

// An Input is a kind of text. It decides the engine, never the result.
type Input uint8

// The kinds of input.
const (
	File   Input = iota // comes in large pieces
	Stream              // may come a byte at a time
)

// A Matcher is one goroutine's means to search with a [Pattern]. It holds the
// state of a search under way, and caches that are worth keeping for the next.
type Matcher struct {
	pattern  *Pattern
	races    [Stream + 1]*race // each made when first needed
	race     *race
	engine   engine // one of its
	sweeper  table.Sweeper
	midLine  bool // whether a line is under way
	matched  bool // whether it is known to match
	spanner  spanner
	line     window.Window
	previous int64 // the end of the span before the present one
	grouper  grouper
}

// NewMatcher returns a matcher that is at the start of a [File].
func (p *Pattern) NewMatcher() *Matcher {
	m := &Matcher{pattern: p}
	m.Reset(File)
	return m
}

// Reset puts the matcher at the start of a new text.
func (m *Matcher) Reset(input Input) {
	p := m.pattern
	if p.strings == nil {
		input = File // the same engines do for both
	}
	if m.races[input] == nil {
		if p.strings != nil {
			m.races[input] = newRace(p.strings.newEngines(input))
		} else {
			m.races[input] = newRace(p.regex.newEngines())
		}
	}
	m.race = m.races[input]
	m.engine, m.midLine, m.matched = m.race.engine(), false, false
	m.engine.reset()
}

// Scan reads the next piece of the text. For each matching line that ends in
// it, it stores the index of the line's terminator in ends. It returns the
// number of such lines and the number of bytes read, which is less than
// len(piece) only if ends is full or there is an error.
//
// An error is a [*LimitError] for the last line read. The next call goes on
// after that line.
//
// If the text does not end with a terminator, finish it by scanning one.
func (m *Matcher) Scan(piece []byte, ends []int) (lines, read int, err error) {
	if len(m.race.engines) == 1 || len(piece) < minTimed {
		return m.scan(piece, 0, ends)
	}
	for read < len(piece) && lines < len(ends) && err == nil {
		if next := m.race.engine(); next != m.engine && !m.midLine {
			m.engine = next
			next.reset()
		}
		// Engines change only between lines, so each runs to the end of one.
		turn, from, due, stop := m.engine == m.race.engine(), read, read, len(piece)
		if turn {
			due += min(m.race.left, stop-read)
		}
		if rest := bytes.IndexByte(piece[due:], m.pattern.end.Terminator); rest >= 0 {
			stop = due + rest + 1
		}
		var found int
		start := time.Now()
		if found, read, err = m.scan(piece[:stop], from, ends[lines:]); turn {
			m.race.record(read-from, time.Since(start))
		}
		lines += found
	}
	return lines, read, err
}

// scan is Scan from piece[read] on, with the present engine.
func (m *Matcher) scan(piece []byte, read int, ends []int) (lines, _ int, err error) {
	terminator, automaton := m.pattern.end.Terminator, m.engine.automaton()
	for read < len(piece) && lines < len(ends) && err == nil {
		var found int
		stop := len(piece)
		if automaton != nil {
			ahead := piece[read:min(read+min(len(ends)-lines, maxSweep/minSweep)*minSweep, len(piece))]
			if whole := vector.LastIndexByte(ahead, terminator) + 1; !m.midLine && whole >= minSweep/2 {
				found, read = m.sweep(automaton, piece[:read+whole], read, ends[lines:])
				lines += found
				continue
			}
			if rest := bytes.IndexByte(piece[read:], terminator); rest >= 0 && len(piece)-read > minSweep {
				stop = read + rest + 1 // and then see whether a sweep can take over
			}
		}
		found, read, err = m.step(piece[:stop], read, ends[lines:])
		lines += found
		m.midLine = piece[read-1] != terminator
	}
	return lines, read, err
}

// step is Scan from piece[read] on, by the engine alone.
func (m *Matcher) step(piece []byte, read int, ends []int) (lines, _ int, _ error) {
	for read < len(piece) && lines < len(ends) {
		if !m.matched {
			i, err := m.engine.next(piece[read:])
			if i < 0 {
				return lines, len(piece), nil
			}
			m.engine.reset()
			if read += i; err != nil {
				return lines, read + 1, &LimitError{err}
			}
		}
		rest := bytes.IndexByte(piece[read:], m.pattern.end.Terminator)
		if m.matched = rest < 0; m.matched {
			return lines, len(piece), nil
		}
		ends[lines] = read + rest
		lines++
		read += rest + 1
	}
	return lines, read, nil
}

// A sweep takes up to minSweep bytes for each line that is wanted, so that little
// is wasted when the search stops at one, and up to maxSweep in all.
const (
	minSweep = 2 << 10
	maxSweep = 64 << 10
)

// sweep is Scan from piece[read] on, where that is whole lines. It steps through
// several at once, and asks the engine only where the table does not decide.
func (m *Matcher) sweep(automaton table.Automaton, piece []byte, read int, ends []int) (lines, _ int) {
	text := piece[read:]
	for _, halt := range m.sweeper.Sweep(automaton, text, m.pattern.end.Terminator) {
		if !halt.Accepted {
			start := vector.LastIndexByte(text[:halt.End], m.pattern.end.Terminator) + 1
			i, _ := m.engine.next(text[start : halt.End+1])
			if m.engine.reset(); i < 0 {
				continue
			}
		}
		ends[lines] = read + halt.End
		if lines++; lines == len(ends) {
			return lines, read + halt.End + 1
		}
	}
	return lines, len(piece)
}

// Shrink lets go of all but a few KiB of caches, and keeps the matcher's place.
// It is for one of very many matchers that wait for input.
func (m *Matcher) Shrink() {
	m.engine.shrink() // the others share its caches
	m.spanner, m.sweeper, m.line, m.grouper = nil, table.Sweeper{}, window.Window{}, grouper{}
}

// Matched reports whether the line that has begun and not ended is already
// known to match, however it goes on.
func (m *Matcher) Matched() bool { return m.matched }
