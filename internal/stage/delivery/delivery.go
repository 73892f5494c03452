package delivery

import (
	"errors"
	"fmt"
	"math"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/search"
)

// A Role is why lines go to the sink.
type Role uint8

// The roles.
const (
	AsContext      Role = iota // they are context
	AsSelected                 // they start a selected unit
	AsContinuation             // they are later lines of a selected record
	AsFunction                 // it is one line of context, which starts a function
)

// later returns the role of the lines that follow the first.
func (r Role) later() Role {
	if r == AsSelected {
		return AsContinuation
	}
	return r
}

// A Delivery takes the selector's lines to the sink: at once, or while a chunk is being
// selected, by way of its batch.
type Delivery struct {
	Sink    Sink
	Details logs.Details  // of the lines that are sent next
	Parsed  *fields.Store // if set, it has the fields of some of them

	// Uncounted, if set, returns the number of lines that were skipped, and are in no position.
	Uncounted func() int64

	name   string // of the input
	opts   *Options
	text   *blocks.Backlog
	feeder *Feeder
	batch  *Batch // nil if lines go to the sink at once
}

// New returns a delivery for the lines of a backlog.
func New(text *blocks.Backlog, feeder *Feeder) *Delivery {
	return &Delivery{opts: feeder.opts, text: text, feeder: feeder}
}

// Reset starts on an input.
func (d *Delivery) Reset(sink Sink, name string) {
	d.Sink = sink
	d.name = name
	d.feeder.line.input = name
	d.feeder.joined.Take()
	d.feeder.joined.Release()
	d.Details = logs.Details{}
	d.Uncounted = nil
	d.feeder.size = math.MaxInt64
}

// EndAt tells the size of the input.
func (d *Delivery) EndAt(size int64) { d.feeder.size = size }

// Size returns that, or the largest number before it is known.
func (d *Delivery) Size() int64 { return d.feeder.size }

// UseQueue has the main pattern's matches taken from a queue, as they may span lines. With join, the lines
// that a match spans go to the sink as one.
func (d *Delivery) UseQueue(queue *Queue, crlf, join bool) {
	line := &d.feeder.line
	line.spans.queued = &queuedSpans{queue: queue, line: line, crlf: crlf, joins: join}
}

// BeginBatch has the lines of the next chunk put into a batch, if the sink and the lines allow.
func (d *Delivery) BeginBatch(b *Batch, chunk []byte, parsed *fields.Store) {
	if d.Sink.Branch != nil && d.feeder.line.spans.queued == nil {
		b.piece = d.text.Piece
		b.piece.Data = chunk
		b.parsed = parsed
		d.batch = b
	}
}

// EndBatch is for when that chunk has been dealt with. It reports whether a batch has taken all its lines.
// If not, no earlier batch is still to be merged.
func (d *Delivery) EndBatch() (batched bool) {
	batched = d.batch != nil
	d.batch = nil
	return batched
}

// Shrink lets go of all buffers.
func (d *Delivery) Shrink() { d.feeder.shrink() }

// Send delivers the lines between two positions.
func (d *Delivery) Send(from, to blocks.Position, role Role) error {
	if err := d.send(from, to, role); err != nil || !d.feeder.joins {
		return err
	}
	return d.feeder.endEntry(d)
}

func (d *Delivery) send(from, to blocks.Position, role Role) error {
	if queued := d.feeder.line.spans.queued; queued != nil && queued.joins && !d.opts.JoinNeighbours {
		return d.sendJoined(from, to, role, queued.queue)
	}
	piece := &d.text.Piece
	for from.Offset < min(to.Offset, piece.Offset) {
		next := to
		if to.Line != from.Line+1 || to.Offset > piece.Offset {
			var err error
			next, err = d.text.NextLine(from)
			if err != nil {
				return err
			}
		}
		if err := d.sendEarlier(from, next.Offset-1, role); err != nil {
			return err
		}
		from = next
		role = role.later()
	}
	if from.Offset == to.Offset {
		return nil
	}
	lines := lineRange{start: from, size: int32(to.Offset - from.Offset), role: role, single: to.Line == from.Line+1}
	if d.batch != nil && d.batch.add(lines, d.Details) {
		return nil
	}
	if err := d.catchUp(); err != nil {
		return err
	}
	d.feeder.line.details = d.Details
	return d.feeder.feed(lines, piece.Data[from.Offset-piece.Offset:], d.Parsed, d)
}

// sendJoined is Send for the lines that matches join.
func (d *Delivery) sendJoined(from, to blocks.Position, role Role, queue *Queue) (err error) {
	for match := queue.first; from.Offset < to.Offset && err == nil; role = role.later() {
		next := from
		for joined := true; joined && next.Offset < to.Offset; {
			next, err = d.text.NextLine(next)
			if err != nil {
				return err
			}
			match, joined = queue.Spans(match, next.Offset)
		}
		err = d.SendAsOne(from, next, role)
		from = next
	}
	return err
}

// SendAsOne delivers the lines between two positions as one. It is only for matches that may span lines.
func (d *Delivery) SendAsOne(from, to blocks.Position, role Role) error {
	piece := &d.text.Piece
	if from.Offset < piece.Offset {
		return d.sendEarlier(from, to.Offset-1, role)
	}
	d.feeder.line.details = d.Details
	d.feeder.line.show(piece.Data[from.Offset-piece.Offset : to.Offset-1-piece.Offset])
	return d.feeder.give(from, role, nil, d)
}

// sendEarlier delivers a line that starts before the piece, and whose terminator is at end.
func (d *Delivery) sendEarlier(start blocks.Position, end int64, role Role) error {
	if err := d.text.KeepUpTo(end); err != nil {
		return err
	}
	text, err := d.text.From(start.Offset)
	if err != nil {
		return err
	}
	size := end - start.Offset
	if int64(len(text)) >= size {
		return d.SendCopy(start, text[:size], role)
	}
	if err := d.catchUp(); err != nil {
		return err
	}
	d.feeder.line.open(d.text, start.Offset, size)
	d.feeder.line.details = d.Details
	return d.feeder.give(start, role, nil, d)
}

// SendCopy delivers one line whose text the caller has, without its terminator. The backlog need not have it any longer.
func (d *Delivery) SendCopy(start blocks.Position, text []byte, role Role) error {
	if d.batch != nil && d.batch.addCopy(start, text, role, d.Details) {
		return nil
	}
	if err := d.catchUp(); err != nil {
		return err
	}
	d.feeder.line.show(text)
	d.feeder.line.details = d.Details
	return d.feeder.give(start, role, nil, d)
}

// catchUp delivers all earlier lines, and has the rest of the chunk go to the sink at once.
func (d *Delivery) catchUp() error {
	b := d.batch
	if b == nil {
		return nil
	}
	d.batch = nil
	return b.flush(d.feeder)
}

// GaveUp reports the error that a matcher met in the line with the given number.
func (d *Delivery) GaveUp(number int64, cause error) error {
	if err := d.catchUp(); err != nil {
		return err
	}
	return d.report(number, cause)
}

// report is GaveUp for a caller that has delivered all earlier lines.
func (d *Delivery) report(number int64, cause error) error {
	limit, ok := errors.AsType[*search.LimitError](cause)
	number = d.Number(number)
	if !ok || d.Sink.GaveUp == nil {
		return fmt.Errorf("line %d: %w", number, cause)
	}
	return d.Sink.GaveUp(number, limit)
}

// Warn gives the sink a warning, after all earlier lines.
func (d *Delivery) Warn(line int64, reason error) error {
	if err := d.catchUp(); err != nil || d.Sink.Warn == nil {
		return err
	}
	return d.Sink.Warn(line, reason)
}

// Number returns the true number of a line, for a message.
func (d *Delivery) Number(line int64) int64 {
	if d.Uncounted == nil {
		return line
	}
	return line + d.Uncounted()
}

// line implements [lineReceiver].
func (d *Delivery) line(line *Line) error { return d.Sink.Line(line) }

// spansFailed implements [lineReceiver].
func (d *Delivery) spansFailed(start blocks.Position, cause error) error {
	return d.report(d.text.Piece.Exact(start).Line+1, cause)
}

// inTurn implements [lineReceiver].
func (d *Delivery) inTurn(start blocks.Position, f func(number int64)) error {
	f(d.Number(d.text.Piece.Exact(start).Line + 1))
	return nil
}
