package stage

import (
	"errors"
	"math"
)

// errFinished ends a search that needs no more input. It never leaves this package.
var errFinished = errors.New("the search is finished")

// A selector does what depends on the units before: it counts the selected units, stops
// at MaxCount, and picks the context. It is told of each unit once, in order: take for one
// that is selected, and pass for one that is not. A record may come in several parts.
type selector struct {
	spec     *spec
	text     *backlog
	splitter *splitter
	out      *delivery

	wantsLines bool  // or else units are only counted
	hiddenFrom int64 // a line whose terminator is here or later is binary, and not for the sink
	keepFrom   int64 // the input from here on is needed by an earlier stage

	next    position // the first line that has not been dealt with
	midUnit bool     // whether that continues a unit
	after   int64    // the units of context still owed to the last selected one
	held    heldUnits

	selected int64
	full     bool  // whether MaxCount is reached
	end      int64 // the offset at which it was
	hidden   bool  // whether the last selected unit was binary
}

func (s *selector) reset(wantsLines bool) {
	s.held.clear()
	*s = selector{
		spec:       s.spec,
		text:       s.text,
		splitter:   s.splitter,
		out:        s.out,
		held:       s.held,
		wantsLines: wantsLines,
		hiddenFrom: math.MaxInt64,
		keepFrom:   math.MaxInt64,
	}
	if s.spec.Passthru && wantsLines {
		s.after = s.spec.After
	}
}

// hides reports whether the lines that end at the given offset are kept from the sink.
func (s *selector) hides(end int64) bool { return end > s.hiddenFrom }

// stopsAt reports whether a selected unit that ends at the given offset ends the search
// before it has gone to the sink.
func (s *selector) stopsAt(end int64) bool { return s.spec.Any || s.wantsLines && s.hides(end) }

// advance moves on to the given position, and returns where the selector was.
func (s *selector) advance(to position, unitEnds bool) (from position) {
	from = s.next
	s.next = to
	s.midUnit = !unitEnds
	return from
}

// take selects the lines up to the given position.
func (s *selector) take(to position, unitEnds bool) error {
	if s.full {
		return s.pass(to, unitEnds)
	}
	role := asContinuation
	if !s.midUnit {
		role = asSelected
		s.selected++
	}
	from := s.advance(to, unitEnds)
	if unitEnds && s.selected == s.spec.MaxCount {
		s.full = true
		s.end = to.offset
	}
	if s.stopsAt(to.offset) {
		s.hidden = s.wantsLines
		return errFinished
	}
	if s.wantsLines {
		if err := s.sendHeld(from); err != nil {
			return err
		}
		if err := s.out.send(from, to, role); err != nil {
			return err
		}
		s.after = s.spec.After
	}
	return s.stopIfDone()
}

func (s *selector) sendHeld(end position) error {
	if s.held.units == 0 {
		return nil
	}
	start := s.held.runs[0].start
	s.held.clear()
	return s.out.send(start, end, asContext)
}

func (s *selector) stopIfDone() error {
	if s.full && s.after == 0 {
		return errFinished
	}
	return nil
}

// pass deals with the lines up to the given position, which are of one unit that is not selected.
func (s *selector) pass(to position, unitEnds bool) error {
	unitStarts := !s.midUnit
	from := s.advance(to, unitEnds)
	switch {
	case s.after > 0:
		if !s.hides(to.offset) {
			if err := s.out.send(from, to, asContext); err != nil {
				return err
			}
		}
		if unitEnds {
			s.after--
		}
		return s.stopIfDone()
	case !s.holds(to.offset):
		return nil
	case unitStarts && unitEnds && to.line == from.line+1:
		s.held.addLines(from, 1)
	case unitStarts:
		s.held.addRecord(from)
	}
	return s.held.trim(s.spec.Before, s.text)
}

// holds reports whether the units that end at the given offset may yet become context.
func (s *selector) holds(end int64) bool { return s.wantsLines && s.spec.Before > 0 && !s.hides(end) }

// passAll deals with any number of whole units in the piece, up to the given position. It
// looks only at the first and the last few, which may be context.
func (s *selector) passAll(to position) error {
	if s.spec.Passthru {
		return s.pass(to, true) // all are context, so they need not be told apart
	}
	for s.after > 0 && s.next.offset < to.offset {
		if err := s.pass(s.endOfNextUnit(to), true); err != nil {
			return err
		}
	}
	if s.next.offset < to.offset && s.holds(to.offset) {
		return s.holdLast(to)
	}
	s.next = to
	return nil
}

func (s *selector) endOfNextUnit(limit position) position {
	piece := &s.text.piece
	text := piece.data[:limit.offset-piece.offset]
	start := int(s.next.offset - piece.offset)
	end := s.splitter.unitEnd(text, s.splitter.lineEnd(text, start))
	lines := 1
	if s.splitter.records {
		lines = countLines(text[start:end], piece.terminator)
	}
	return position{piece.offset + int64(end), s.next.line + int64(lines)}
}

// holdLast holds the last units before the given position.
func (s *selector) holdLast(to position) error {
	piece := &s.text.piece
	text := piece.data[:to.offset-piece.offset]
	first := int(s.next.offset - piece.offset)
	start, units := len(text), int64(0)
	for ; units < s.spec.Before && start > first; units++ {
		start = s.splitter.unitStart(text, first, start-1)
	}
	if units == s.spec.Before {
		s.held.clear()
	}
	lines := int64(countLines(text[start:], piece.terminator))
	s.next = position{piece.offset + int64(start), to.line - lines}
	if lines == units {
		s.held.addLines(s.advance(to, true), lines)
		return s.held.trim(s.spec.Before, s.text)
	}
	for s.next.offset < to.offset {
		if err := s.pass(s.endOfNextUnit(to), true); err != nil {
			return err
		}
	}
	return nil
}

// oldestForSink returns the offset of the first byte that may still go to the sink, or [math.MaxInt64].
func (s *selector) oldestForSink() int64 {
	switch {
	case !s.wantsLines || s.next.offset >= s.hiddenFrom:
		return math.MaxInt64
	case s.held.units > 0:
		return s.held.runs[0].start.offset
	}
	return s.next.offset
}

func (s *selector) oldest() int64 { return min(s.oldestForSink(), s.keepFrom) }

// tooLong reports whether keeping the input up to the offset end would pass MaxLineSize.
func (s *selector) tooLong(end int64) bool {
	return s.text.file == nil && end-s.oldest() > s.spec.MaxLineSize
}

// keep puts into the backlog what may be needed after the piece is gone.
func (s *selector) keep() error {
	end := s.text.piece.end()
	s.text.dropBefore(min(s.oldest(), end))
	return s.text.keepUpTo(end)
}
