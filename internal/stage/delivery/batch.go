package delivery

import (
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage/blocks"
)

const (
	// A batch holds at most maxBatchRanges ranges and maxBatchCopy bytes of earlier
	// chunks. The lines past those go to the sink in order, on one thread.
	maxBatchRanges = 64 << 10
	maxBatchCopy   = 256 << 10
)

// A Batch is the lines that the selector has picked while it dealt with one chunk. Any
// thread can give them to the batch's branch of the sink.
type Batch struct {
	out    *Delivery
	wait   func() error // returns when all earlier batches have been merged
	branch Branch       // nil until it is needed

	piece   blocks.Piece  // the chunk
	parsed  *fields.Store // has the fields of some of its lines
	ranges  []lineRange
	details []logs.Details // of each range, if they are wanted
	copied  []byte         // the lines that start before the chunk, end to end; they come first
}

// Reset prepares the batch for the chunks of an input. It may wait for the earlier batches.
func (b *Batch) Reset(out *Delivery, wait func() error) {
	b.clear()
	b.out = out
	b.wait = wait
	b.branch = nil
}

// Merge passes on to the sink what the branch has made of the lines.
func (b *Batch) Merge() error { return b.branch.Merge() }

// Empty reports whether it has no lines.
func (b *Batch) Empty() bool { return len(b.ranges) == 0 }

func (b *Batch) clear() {
	b.ranges = b.ranges[:0]
	b.details = b.details[:0]
	b.copied = b.copied[:0]
}

// add takes lines that lie in the chunk, and reports whether it had room.
func (b *Batch) add(lines lineRange, details logs.Details) bool {
	if len(b.ranges) == maxBatchRanges || lines.start.Offset < b.piece.Offset {
		return false
	}
	b.push(lines, details)
	return true
}

func (b *Batch) push(lines lineRange, details logs.Details) {
	b.ranges = append(b.ranges, lines)
	if b.out.opts.Details {
		b.details = append(b.details, details)
	}
}

// addCopy is add for one line, without its terminator, that the backlog has.
func (b *Batch) addCopy(start blocks.Position, line []byte, role Role, details logs.Details) bool {
	lines := lineRange{start: start, size: int32(len(line) + 1), role: role, single: true}
	if start.Offset >= b.piece.Offset {
		return b.add(lines, details)
	}
	if len(b.ranges) == maxBatchRanges || len(b.copied)+len(line) >= maxBatchCopy {
		return false
	}
	b.push(lines, details)
	b.copied = append(b.copied, line...)
	b.copied = append(b.copied, b.piece.Terminator)
	return true
}

// Format gives the lines to the branch.
func (b *Batch) Format(feeder *Feeder) error {
	feeder.line.input = b.out.name
	feeder.joined.Take()
	if err := b.feed(feeder); err != nil {
		return err
	}
	return feeder.endEntry(b)
}

// feed may leave the feeder in the middle of an entry.
func (b *Batch) feed(feeder *Feeder) error {
	defer b.clear()
	if b.branch == nil {
		b.branch = b.out.Sink.Branch(b.wait)
	}
	copied := b.copied
	for i, lines := range b.ranges {
		if lines.role == AsSelected && feeder.joins {
			if err := feeder.endEntry(b); err != nil {
				return err
			}
		}
		if i < len(b.details) {
			feeder.line.details = b.details[i]
		}
		text := copied
		if lines.start.Offset < b.piece.Offset {
			copied = copied[lines.size:]
		} else {
			text = b.piece.Data[lines.start.Offset-b.piece.Offset:]
		}
		if err := feeder.feed(lines, text, b.parsed, b); err != nil {
			return err
		}
	}
	return nil
}

// flush returns when the lines so far have been merged.
func (b *Batch) flush(feeder *Feeder) error {
	if err := b.feed(feeder); err != nil {
		return err
	}
	return b.mergeInTurn()
}

func (b *Batch) mergeInTurn() error {
	if err := b.wait(); err != nil {
		return err
	}
	return b.branch.Merge()
}

// line implements [lineReceiver].
func (b *Batch) line(line *Line) error { return b.branch.Line(line) }

// spansFailed implements [lineReceiver].
func (b *Batch) spansFailed(start blocks.Position, cause error) error {
	if err := b.mergeInTurn(); err != nil {
		return err
	}
	return b.out.report(b.piece.Exact(start).Line+1, cause)
}

// inTurn implements [lineReceiver].
func (b *Batch) inTurn(start blocks.Position, f func(number int64)) error {
	if err := b.mergeInTurn(); err != nil {
		return err
	}
	f(b.out.Number(b.piece.Exact(start).Line + 1))
	return nil
}
