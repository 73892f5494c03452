package stage

import (
	"errors"
	"fmt"

	"github.com/sgrep/sgrep/search"
)

// A role is why lines go to the sink.
type role uint8

const (
	asContext      role = iota // they are context
	asSelected                 // they start a selected unit
	asContinuation             // they are later lines of a selected record
)

// later returns the role of the lines that follow the first.
func (r role) later() role {
	if r == asSelected {
		return asContinuation
	}
	return r
}

// A delivery takes the selector's lines to the sink: at once, or while a chunk is being
// selected, by way of its batch.
type delivery struct {
	sink    *Sink
	text    *backlog
	feeder  *lineFeeder
	time    unixTime     // of the selected lines that are sent next
	batch   *batch       // nil if lines go to the sink at once
	skipped func() int64 // returns the lines before the part that are in no line number
}

// send delivers the lines between two positions.
func (d *delivery) send(from, to position, role role) error {
	if queued := d.feeder.line.spans.queued; queued != nil && queued.joins {
		return d.sendJoined(from, to, role, queued.queue)
	}
	piece := &d.text.piece
	for from.offset < min(to.offset, piece.offset) {
		next := to
		if to.line != from.line+1 || to.offset > piece.offset {
			var err error
			next, err = d.text.nextLine(from)
			if err != nil {
				return err
			}
		}
		if err := d.sendEarlier(from, next.offset-1, role); err != nil {
			return err
		}
		from = next
		role = role.later()
	}
	if from.offset == to.offset {
		return nil
	}
	lines := lineRange{start: from, size: int32(to.offset - from.offset), role: role, single: to.line == from.line+1}
	if d.batch != nil && d.batch.add(lines, d.time) {
		return nil
	}
	if err := d.catchUp(); err != nil {
		return err
	}
	d.feeder.line.time = d.time
	return d.feeder.feed(lines, piece.data[from.offset-piece.offset:], d)
}

// sendJoined is send under [Options.JoinLines].
func (d *delivery) sendJoined(from, to position, role role, queue *matchQueue) (err error) {
	piece := &d.text.piece
	for match := queue.first; from.offset < to.offset && err == nil; role = role.later() {
		next := from
		for joined := true; joined && next.offset < to.offset; {
			next, err = d.text.nextLine(next)
			if err != nil {
				return err
			}
			match, joined = queue.spans(match, next.offset)
		}
		if from.offset < piece.offset {
			err = d.sendEarlier(from, next.offset-1, role)
		} else {
			d.feeder.line.time = d.time
			d.feeder.line.show(piece.data[from.offset-piece.offset : next.offset-1-piece.offset])
			err = d.feeder.give(from, role, d)
		}
		from = next
	}
	return err
}

// sendEarlier delivers a line that starts before the piece, and whose terminator is at end.
func (d *delivery) sendEarlier(start position, end int64, role role) error {
	if err := d.text.keepUpTo(end); err != nil {
		return err
	}
	text, err := d.text.from(start.offset)
	if err != nil {
		return err
	}
	size := end - start.offset
	inMemory := int64(len(text)) >= size
	if d.batch != nil && inMemory && d.batch.addCopy(start, text[:size], role, d.time) {
		return nil
	}
	if err := d.catchUp(); err != nil {
		return err
	}
	if inMemory {
		d.feeder.line.show(text[:size])
	} else {
		d.feeder.line.open(d.text, start.offset, size)
	}
	d.feeder.line.time = d.time
	return d.feeder.give(start, role, d)
}

// catchUp delivers all earlier lines, and has the rest of the chunk go to the sink at once.
func (d *delivery) catchUp() error {
	b := d.batch
	if b == nil {
		return nil
	}
	d.batch = nil
	return b.flush(d.feeder)
}

// gaveUp reports the error that a matcher met in the line with the given number.
func (d *delivery) gaveUp(number int64, cause error) error {
	if err := d.catchUp(); err != nil {
		return err
	}
	return d.report(number, cause)
}

// report is gaveUp for a caller that has delivered all earlier lines.
func (d *delivery) report(number int64, cause error) error {
	limit, ok := errors.AsType[*search.LimitError](cause)
	number += d.skipped()
	if !ok || d.sink.GaveUp == nil {
		return fmt.Errorf("line %d: %w", number, cause)
	}
	return d.sink.GaveUp(number, limit)
}

// line implements [lineReceiver].
func (d *delivery) line(line *Line) error { return d.sink.Line(line) }

// spansFailed implements [lineReceiver].
func (d *delivery) spansFailed(start position, cause error) error {
	return d.report(d.text.piece.exact(start).line+1, cause)
}
