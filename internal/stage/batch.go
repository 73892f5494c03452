package stage

const (
	// A batch holds at most maxBatchRanges ranges and maxBatchCopy bytes of earlier
	// chunks. The lines past those go to the sink in order, on one thread.
	maxBatchRanges = 64 << 10
	maxBatchCopy   = 256 << 10
)

// A batch is the lines that the selector has picked while it dealt with one chunk. Any
// thread can give them to the batch's branch of the sink.
type batch struct {
	out    *delivery
	wait   func() error // returns when all earlier batches have been merged
	branch Branch       // nil until it is needed

	piece  piece // the chunk
	ranges []lineRange
	times  []unixTime // of each range, if they are wanted
	copied []byte     // the lines that start before the chunk, end to end; they come first
}

func (b *batch) empty() bool { return len(b.ranges) == 0 }

func (b *batch) clear() {
	b.ranges = b.ranges[:0]
	b.times = b.times[:0]
	b.copied = b.copied[:0]
}

// add takes lines that lie in the chunk, and reports whether it had room.
func (b *batch) add(lines lineRange, time unixTime) bool {
	if len(b.ranges) == maxBatchRanges || lines.start.offset < b.piece.offset {
		return false
	}
	b.push(lines, time)
	return true
}

func (b *batch) push(lines lineRange, time unixTime) {
	b.ranges = append(b.ranges, lines)
	if b.out.feeder.spec.Times {
		b.times = append(b.times, time)
	}
}

// addCopy is add for one line, without its terminator, that the backlog has.
func (b *batch) addCopy(start position, line []byte, role role, time unixTime) bool {
	lines := lineRange{start: start, size: int32(len(line) + 1), role: role, single: true}
	if start.offset >= b.piece.offset {
		return b.add(lines, time)
	}
	if len(b.ranges) == maxBatchRanges || len(b.copied)+len(line) >= maxBatchCopy {
		return false
	}
	b.push(lines, time)
	b.copied = append(b.copied, line...)
	b.copied = append(b.copied, b.piece.terminator)
	return true
}

// format gives the lines to the branch.
func (b *batch) format(feeder *lineFeeder) error {
	defer b.clear()
	if b.branch == nil {
		b.branch = b.out.sink.Branch(b.wait)
	}
	copied := b.copied
	for i, lines := range b.ranges {
		if i < len(b.times) {
			feeder.line.time = b.times[i]
		}
		text := copied
		if lines.start.offset < b.piece.offset {
			copied = copied[lines.size:]
		} else {
			text = b.piece.data[lines.start.offset-b.piece.offset:]
		}
		if err := feeder.feed(lines, text, b); err != nil {
			return err
		}
	}
	return nil
}

// flush returns when the lines so far have been merged.
func (b *batch) flush(feeder *lineFeeder) error {
	if err := b.format(feeder); err != nil {
		return err
	}
	return b.mergeInTurn()
}

func (b *batch) mergeInTurn() error {
	if err := b.wait(); err != nil {
		return err
	}
	return b.branch.Merge()
}

// line implements [lineReceiver].
func (b *batch) line(line *Line) error { return b.branch.Line(line) }

// spansFailed implements [lineReceiver].
func (b *batch) spansFailed(start position, cause error) error {
	if err := b.mergeInTurn(); err != nil {
		return err
	}
	return b.out.report(b.piece.exact(start).line+1, cause)
}
