// Package selector does what depends on the units before: it counts the selected units, stops at a
// number of them, and picks the context.
package selector

import (
	"errors"
	"math"

	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/stage/function"
)

// ErrFinished ends a search that needs no more input.
var ErrFinished = errors.New("the search is finished")

// Options count in units.
type Options struct {
	MaxCount      int64 // zero for no limit
	Any           bool  // whether the first selected unit ends the search before it goes to the sink
	Before, After int64
	Passthru      bool
	Functions     bool // whether the line that starts the function of a unit is context too

	// JoinNeighbours has selected units that follow each other go to the sink as one line.
	JoinNeighbours bool

	FirstRun          bool // whether the first unit that is passed after a selected one is the last
	SelectedInContext bool // whether a line can be selected in the context after MaxCount
}

// Edges finds those of the units among whole lines that are in memory.
type Edges interface {
	// UnitStart returns the start of the unit that has the line whose terminator is at the
	// index end. A unit is known to start at from.
	UnitStart(text []byte, from, end int) int

	// UnitAt returns the end of the unit that starts at an index, and its number of lines.
	UnitAt(text []byte, start int) (end, lines int)
}

// A Selector is told of each unit once, in order: Take for one that is selected, and Pass for one
// that is not. A record may come in several parts.
type Selector struct {
	opts  Options
	text  *blocks.Backlog
	edges Edges
	out   *delivery.Delivery

	functions *function.Finder // nil unless they are wanted

	wantsLines bool  // or else units are only counted
	hiddenFrom int64 // a line whose terminator is here or later is binary, and not for the sink
	keepFrom   int64 // the input from here on is needed by an earlier stage

	next    blocks.Position // the first line that has not been dealt with
	midUnit bool            // whether that continues a unit
	after   int64           // the units of context still owed to the last selected one
	held    heldUnits
	sent    int64 // the offset after the last line that has gone to the sink
	watch   nulWatch
	joined  joinedUnits

	selected int64
	full     bool  // whether MaxCount is reached
	end      int64 // the offset at which it was
	hidden   bool  // whether the last selected unit was binary
}

// New returns a selector for the units in a backlog.
func New(opts Options, text *blocks.Backlog, edges Edges, out *delivery.Delivery) *Selector {
	s := &Selector{opts: opts, text: text, edges: edges, out: out}
	if opts.Functions && !opts.Passthru {
		s.functions = function.NewFinder(text)
	}
	return s
}

// Reset starts on an input, for which the delivery has its sink.
func (s *Selector) Reset(name string) {
	if s.functions != nil {
		s.functions.Reset(name)
	}
	*s = Selector{opts: s.opts, text: s.text, edges: s.edges, out: s.out, functions: s.functions, held: s.held, hiddenFrom: math.MaxInt64, keepFrom: math.MaxInt64}
	s.wantsLines = s.out.Sink.Line != nil && !s.opts.Any
	s.SkipTo(blocks.Position{})
}

// SkipTo goes on after a gap, across which there is no context.
func (s *Selector) SkipTo(start blocks.Position) {
	s.full = s.full || s.inFirstRun() && start.Offset > s.next.Offset
	s.next = start
	s.held.clear()
	s.after = 0
	if s.opts.Passthru && s.wantsLines {
		s.after = s.opts.After
	}
}

// Selected returns the number of selected units.
func (s *Selector) Selected() int64 { return s.selected }

// Count adds some that need not be told apart.
func (s *Selector) Count(units int64) { s.selected += units }

// Full reports whether MaxCount has been reached.
func (s *Selector) Full() bool { return s.full }

// Indifferent reports whether it no longer matters if a unit is selected.
func (s *Selector) Indifferent() bool { return s.full && !s.opts.SelectedInContext }

// Last returns the offset at which it was, and whether the last selected unit was binary.
func (s *Selector) Last() (end int64, hidden bool) { return s.end, s.hidden }

// Next returns the first line that has not been dealt with.
func (s *Selector) Next() blocks.Position { return s.next }

// WantsLines reports whether any go to the sink.
func (s *Selector) WantsLines() bool { return s.wantsLines }

// HideFrom keeps the lines from an offset on from the sink, as they are binary.
func (s *Selector) HideFrom(offset int64) { s.hiddenFrom = offset }

// KeepFrom has the backlog keep the input from an offset on, for an earlier stage.
func (s *Selector) KeepFrom(offset int64) { s.keepFrom = offset }

// Wants says how much a selector must be told of the selected units.
type Wants struct {
	OnlyCount bool // whether their number is enough
	Lines     bool // whether their positions must have the true line
	Most      int
}

// Wants is for a caller that can list at most so many units.
func (s *Selector) Wants(most int, numbers bool) Wants {
	if left := s.opts.MaxCount - s.selected; left > 0 {
		most = int(min(left, int64(most)))
	}
	return Wants{OnlyCount: !s.wantsLines && s.opts.MaxCount <= 0, Lines: s.wantsLines && (numbers || s.opts.Before > 0), Most: most}
}

// TakeUnit passes all whole units up to a selected one, and takes that.
func (s *Selector) TakeUnit(start, end blocks.Position) error {
	if start.Offset > s.next.Offset {
		if err := s.PassAll(start); err != nil {
			return err
		}
	}
	s.next = start // with the line that the caller has counted
	return s.Take(end, true)
}

// hides reports whether the lines that end at the given offset are kept from the sink.
func (s *Selector) hides(end int64) bool { return end > s.hiddenFrom }

// StopsAt reports whether a selected unit that ends at the given offset ends the search
// before it has gone to the sink.
func (s *Selector) StopsAt(end int64) bool { return s.opts.Any || s.wantsLines && s.hides(end) }

// advance moves on to the given position, and returns where the selector was.
func (s *Selector) advance(to blocks.Position, unitEnds bool) (from blocks.Position) {
	from = s.next
	s.next = to
	s.midUnit = !unitEnds
	return from
}

// Take selects the lines up to the given position.
func (s *Selector) Take(to blocks.Position, unitEnds bool) error {
	if s.full && s.opts.SelectedInContext {
		s.selected++
		return s.pass(to, unitEnds, delivery.AsSelected)
	}
	if s.full {
		return s.Pass(to, unitEnds)
	}
	role := delivery.AsContinuation
	if !s.midUnit {
		role = delivery.AsSelected
		s.selected++
	}
	from := s.advance(to, unitEnds)
	if unitEnds && s.selected == s.opts.MaxCount {
		s.full = true
		s.end = to.Offset
	}
	if s.StopsAt(to.Offset) {
		s.hidden = s.wantsLines
		return ErrFinished
	}
	if s.wantsLines {
		if err := s.sendBefore(from, role); err != nil {
			return err
		}
		if s.watch.on && s.stopsAtNUL(from, to) {
			s.hidden = true
			return ErrFinished
		}
		s.sent = to.Offset
		if s.opts.JoinNeighbours {
			s.joined.add(from, to)
		} else if err := s.out.Send(from, to, role); err != nil {
			return err
		}
	}
	if s.wantsLines || s.full && s.opts.SelectedInContext {
		s.after = s.opts.After
	}
	return s.stopIfDone()
}

// SelectNoMore acts as if the last unit had reached MaxCount.
func (s *Selector) SelectNoMore() error {
	if !s.full {
		s.full = true
		s.end = s.next.Offset
	}
	return s.stopIfDone()
}

func (s *Selector) sendHeld(end blocks.Position) error {
	if s.held.units == 0 {
		return nil
	}
	start := s.held.runs[0].start
	s.held.clear()
	return s.sendContext(start, end, delivery.AsContext, true)
}

func (s *Selector) stopIfDone() error {
	if s.full && s.after == 0 {
		return ErrFinished
	}
	return nil
}

// Pass deals with the lines up to the given position, which are of one unit that is not selected.
func (s *Selector) Pass(to blocks.Position, unitEnds bool) error {
	if s.inFirstRun() {
		s.full = true
		s.after = min(s.after, 1)
	}
	return s.pass(to, unitEnds, delivery.AsContext)
}

// inFirstRun reports whether the next unit that is not selected is the last.
func (s *Selector) inFirstRun() bool { return s.opts.FirstRun && s.selected > 0 }

func (s *Selector) pass(to blocks.Position, unitEnds bool, role delivery.Role) error {
	if err := s.SendJoined(); err != nil {
		return err
	}
	unitStarts := !s.midUnit
	from := s.advance(to, unitEnds)
	switch {
	case s.after > 0:
		if s.wantsLines && !s.hides(to.Offset) {
			if err := s.sendContext(from, to, role, false); err != nil {
				return err
			}
		}
		s.sent = to.Offset
		if unitEnds {
			s.after--
		}
		return s.stopIfDone()
	case s.inFirstRun():
		return ErrFinished
	case !s.holds(to.Offset):
		return nil
	case unitStarts && unitEnds && to.Line == from.Line+1:
		s.held.addLines(from, 1)
	case unitStarts:
		s.held.addRecord(from)
	}
	return s.held.trim(s.opts.Before, s.text)
}

// holds reports whether the units that end at the given offset may yet become context.
func (s *Selector) holds(end int64) bool { return s.wantsLines && s.opts.Before > 0 && !s.hides(end) }

// PassAll deals with any number of whole units in the piece, up to the given position. It
// looks only at the first and the last few, which may be context.
func (s *Selector) PassAll(to blocks.Position) error {
	switch {
	case s.inFirstRun() && s.next.Offset == to.Offset:
		return nil
	case s.inFirstRun():
		return s.Pass(s.endOfNextUnit(to), true)
	case s.opts.Passthru:
		return s.Pass(to, true) // all are context, so they need not be told apart
	}
	if err := s.SendJoined(); err != nil {
		return err
	}
	for s.after > 0 && s.next.Offset < to.Offset {
		if err := s.Pass(s.endOfNextUnit(to), true); err != nil {
			return err
		}
	}
	if s.next.Offset < to.Offset && s.holds(to.Offset) {
		return s.holdLast(to)
	}
	s.next = to
	return nil
}

func (s *Selector) endOfNextUnit(limit blocks.Position) blocks.Position {
	piece := &s.text.Piece
	end, lines := s.edges.UnitAt(piece.Data[:limit.Offset-piece.Offset], int(s.next.Offset-piece.Offset))
	return blocks.Position{Offset: piece.Offset + int64(end), Line: s.next.Line + int64(lines)}
}

// holdLast holds the last units before the given position.
func (s *Selector) holdLast(to blocks.Position) error {
	piece := &s.text.Piece
	text := piece.Data[:to.Offset-piece.Offset]
	first := int(s.next.Offset - piece.Offset)
	start, units := len(text), int64(0)
	for ; units < s.opts.Before && start > first; units++ {
		start = s.edges.UnitStart(text, first, start-1)
	}
	if units == s.opts.Before {
		s.held.clear()
	}
	lines := int64(blocks.CountLines(text[start:], piece.Terminator))
	s.next = blocks.Position{Offset: piece.Offset + int64(start), Line: to.Line - lines}
	if lines == units {
		s.held.addLines(s.advance(to, true), lines)
		return s.held.trim(s.opts.Before, s.text)
	}
	for s.next.Offset < to.Offset {
		if err := s.Pass(s.endOfNextUnit(to), true); err != nil {
			return err
		}
	}
	return nil
}

// OldestForSink returns the offset of the first byte that may still go to the sink, or [math.MaxInt64].
func (s *Selector) OldestForSink() int64 {
	switch {
	case s.joined.any:
		return s.joined.from.Offset
	case !s.wantsLines || s.next.Offset >= s.hiddenFrom:
		return math.MaxInt64
	case s.held.units > 0:
		return s.held.runs[0].start.Offset
	}
	return s.next.Offset
}

func (s *Selector) oldest() int64 { return min(s.OldestForSink(), s.keepFrom) }

// TooLong reports whether keeping the input up to the offset end would take more than the backlog holds.
func (s *Selector) TooLong(end int64) bool {
	return !s.text.Holds(end - s.oldest())
}

// Keep puts into the backlog what may be needed after the piece is gone.
func (s *Selector) Keep() error {
	forFunctions, err := s.keepForFunctions()
	if err != nil {
		return err
	}
	end := s.text.Piece.End()
	s.text.DropBefore(min(s.oldest(), forFunctions, end))
	return s.text.KeepUpTo(end)
}
