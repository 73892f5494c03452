package selector

import (
	"math"

	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// sendBefore sends the context before some selected lines.
func (s *Selector) sendBefore(lines blocks.Position, role delivery.Role) error {
	if s.functions == nil || role != delivery.AsSelected || s.joined.any {
		return s.sendHeld(lines)
	}
	return s.sendWithFunction(lines)
}

// sendWithFunction sends the line that starts the function of a unit, and the context that is held.
// As in git, that line is left out if it, or any later one, has been sent.
func (s *Selector) sendWithFunction(unit blocks.Position) error {
	head, err := s.functions.Around(unit)
	switch {
	case err != nil:
		return err
	case head == nil || head.Start.Offset < s.sent:
	case s.held.units == 0 || head.Start.Offset < s.held.runs[0].start.Offset:
		err = s.out.SendCopy(head.Start, head.Text, delivery.AsFunction)
	default:
		return s.sendHeldAround(head.Start, head.End(), unit)
	}
	if err != nil {
		return err
	}
	return s.sendHeld(unit)
}

// sendHeldAround is sendHeld for context that has the line of a function.
func (s *Selector) sendHeldAround(headStart, headEnd, end blocks.Position) error {
	if err := s.sendHeld(headStart); err != nil {
		return err
	}
	if err := s.out.Send(headStart, headEnd, delivery.AsFunction); err != nil {
		return err
	}
	return s.sendContext(headEnd, end, delivery.AsContext, true)
}

// keepForFunctions returns the offset from which a stream must be kept for them, or [math.MaxInt64]. Its lines are
// looked at only when they grow too many, so a short one without a match is spared that. A file can be read again.
func (s *Selector) keepForFunctions() (offset int64, err error) {
	if s.functions == nil || s.text.InFile() || !s.wantsLines || s.full || s.hides(s.next.Offset) {
		return math.MaxInt64, nil
	}
	if unread := s.text.Piece.End() - s.functions.Offset(); unread > int64(s.text.Limit/2) || !s.text.Holds(2*unread) {
		err = s.functions.ReadUpTo(s.next.Offset)
	}
	return s.functions.Offset(), err
}
