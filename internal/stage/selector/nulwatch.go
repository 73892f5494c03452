package selector

import (
	"bytes"
	"cmp"

	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A nulWatch looks for the first NUL in the lines that go to the sink.
type nulWatch struct {
	on    bool
	stops bool // whether the line that has it ends the search unseen
	found bool
	at    int64
	line  blocks.Position // the start of the one that has it
}

// WatchForNUL has each line looked at before it goes to the sink, until one has a NUL.
func (s *Selector) WatchForNUL(stop bool) {
	s.watch.on = !s.watch.found
	s.watch.stops = stop
}

// SentNUL returns the offset of that.
func (s *Selector) SentNUL() (offset int64, found bool) { return s.watch.at, s.watch.found }

// sendContext gives the sink some lines of context, which may be those before a selected unit.
func (s *Selector) sendContext(from, to blocks.Position, role delivery.Role, beforeSelected bool) error {
	if !s.watch.on || !s.stopsAtNUL(from, to) {
		return s.out.Send(from, to, role)
	}
	s.hidden = beforeSelected
	if s.watch.line.Offset == from.Offset {
		return ErrFinished
	}
	return cmp.Or(s.out.Send(from, s.watch.line, role), ErrFinished)
}

// stopsAtNUL looks for one in some lines. If they cannot be read again, the delivery will say so.
func (s *Selector) stopsAtNUL(from, to blocks.Position) bool {
	w, terminator := &s.watch, s.text.Piece.Terminator
	w.line = from
	for offset := from.Offset; offset < to.Offset && w.on; {
		text, err := s.text.Between(offset, to.Offset)
		if err != nil || len(text) == 0 {
			break
		}
		before, _, found := bytes.Cut(text, []byte{0})
		if last := bytes.LastIndexByte(before, terminator); last >= 0 {
			w.line.Offset = offset + int64(last) + 1
			w.line.Line += int64(blocks.CountLines(before, terminator))
		}
		offset += int64(len(before))
		w.at = offset
		w.found = found
		w.on = !found
	}
	return w.found && w.stops
}
