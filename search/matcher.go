package search

import (
	"bytes"
	"time"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/internal/sys/window"
	"github.com/sgrep/sgrep/search/internal/table"
)

// An Input is a kind of text. It decides the engine, never the result.
type Input uint8

// The kinds of input.
const (
	File   Input = iota // comes in large pieces
	Stream              // may come a byte at a time
)

// A Matcher searches with a [Pattern] on one goroutine. It holds the state of the
// current search, and caches that are worth keeping for the next.
type Matcher struct {
	pattern      *Pattern
	pickers      [Stream + 1]*enginePicker // each made when first needed
	picker       *enginePicker
	engine       engine // the picker's engine that is in use
	triedOutward bool
	sweeper      table.Sweeper
	midLine      bool // whether a line has begun and not ended
	matched      bool // whether it is known to match
	spanner      spanner
	line         window.Window
	spanEnds     []int64 // of the spans yielded so far, if the pattern has groups
	groupFinder  groupFinder
}

// Reset puts the matcher at the start of a new text.
func (m *Matcher) Reset(input Input) {
	p := m.pattern
	if p.strings == nil {
		input = File // the same engines do for both
	}
	if m.pickers[input] == nil {
		m.pickers[input] = newEnginePicker(p.newEngines(input))
	}
	m.picker = m.pickers[input]
	m.engine = m.picker.engine()
	m.midLine = false
	m.matched = false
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
	if len(piece) < minTimedPiece || len(m.picker.engines) == 1 && m.pattern.strings != nil {
		return m.scan(piece, 0, ends)
	}
	for len(piece)-read >= minTimedPiece && lines < len(ends) && err == nil {
		// Engines change only between lines, so each runs to the end of a line.
		if !m.midLine {
			m.pickEngine(piece[read:])
		}
		from := read
		due := read // the engine stops at the first line end from here on
		if !m.midLine {
			due += min(max(m.picker.remaining, sampleBytes), len(piece)-read)
		}
		stop := len(piece)
		if rest := bytes.IndexByte(piece[due:], m.pattern.end.Terminator); rest >= 0 {
			stop = due + rest + 1
		}
		var found int
		found, read, err = m.scan(piece[:stop], from, ends[lines:])
		m.picker.remaining = max(m.picker.remaining-(read-from), 0)
		lines += found
	}
	if err != nil {
		return lines, read, err
	}
	found, read, err := m.scan(piece, read, ends[lines:])
	return lines + found, read, err
}

// minLongText is the length from which a text is worth planning the outward engines for.
const minLongText = 32 << 10

// pickEngine is for the start of a line, with the text that is still to be read.
func (m *Matcher) pickEngine(text []byte) {
	if !m.triedOutward && len(text) >= minLongText {
		m.addOutwardEngines()
	}
	if sample := m.wholeLines(text, m.picker.wanted()); len(sample) > 0 {
		m.picker.compare(len(sample), func(e engine) time.Duration { return m.timeOf(e, sample) })
	}
	m.use(m.picker.engine())
}

// wholeLines returns the first lines of text: so many bytes at least, or all that end in it.
func (m *Matcher) wholeLines(text []byte, size int) []byte {
	if size == 0 {
		return nil
	}
	size = min(size, len(text))
	if rest := bytes.IndexByte(text[size:], m.pattern.end.Terminator); rest >= 0 {
		return text[:size+rest+1]
	}
	return text[:vector.LastIndexByte(text[:size], m.pattern.end.Terminator)+1]
}

// addOutwardEngines puts them first, if the pattern has any. A short search starts sooner without them.
func (m *Matcher) addOutwardEngines() {
	m.triedOutward = true
	if linear, ok := m.picker.engines[0].(*dfaEngine); ok {
		m.picker.putFirst(newOutwardEngines(linear))
	}
}

func (m *Matcher) use(e engine) {
	if e != m.engine {
		m.engine = e
		e.reset()
	}
}

// timeOf returns how long an engine takes for some whole lines.
func (m *Matcher) timeOf(e engine, text []byte) time.Duration {
	var ends [sampleBytes / 16]int // with fewer, a sweep would read some lines again
	m.use(e)
	start := time.Now()
	var err error // the search itself will meet it
	for read := 0; read < len(text) && err == nil; {
		_, read, err = m.scan(text, read, ends[:])
	}
	return time.Since(start)
}

// scan is Scan from piece[read] on, with the current engine.
func (m *Matcher) scan(piece []byte, read int, ends []int) (lines, _ int, err error) {
	terminator := m.pattern.end.Terminator
	automaton := m.engine.automaton()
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
			read += i
			if err != nil {
				return lines, read + 1, &LimitError{err}
			}
		}
		rest := 0
		if terminator := m.pattern.end.Terminator; piece[read] != terminator {
			rest = bytes.IndexByte(piece[read:], terminator)
		}
		m.matched = rest < 0
		if m.matched {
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

// sweep is Scan from piece[read] on, which must be whole lines. It runs the table
// over several lines at once, and asks the engine only about the lines that the
// table cannot decide.
func (m *Matcher) sweep(automaton table.Automaton, piece []byte, read int, ends []int) (lines, _ int) {
	text := piece[read:]
	for _, line := range m.sweeper.Sweep(automaton, text, m.pattern.end.Terminator) {
		if !line.Accepted {
			start := vector.LastIndexByte(text[:line.End], m.pattern.end.Terminator) + 1
			i, _ := m.engine.next(text[start : line.End+1])
			m.engine.reset()
			if i < 0 {
				continue
			}
		}
		ends[lines] = read + line.End
		lines++
		if lines == len(ends) {
			return lines, read + line.End + 1
		}
	}
	return lines, len(piece)
}

// Shrink frees all but a few KiB of caches, and keeps the matcher's position. Use
// it when very many matchers are waiting for input.
func (m *Matcher) Shrink() {
	for _, e := range m.picker.engines {
		e.shrink()
	}
	m.spanner = nil
	m.sweeper = table.Sweeper{}
	m.line = window.Window{}
	m.groupFinder = groupFinder{}
	m.spanEnds = nil
}

// Matched reports whether the line that has begun and not ended is already
// known to match, however it goes on.
func (m *Matcher) Matched() bool { return m.matched }
