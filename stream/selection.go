package stream

import (
	"bytes"
	"fmt"
	"math"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

// position is how far the selection has come. Each line is dealt with once, in
// order: taken if it is selected, and otherwise passed.
type position struct {
	next   int64 // the offset of the first line not yet dealt with
	number int64 // the number of lines before it, if Options.Numbers is set
	after  int64 // the lines of context still owed to the last selected line
	taken  int64 // the offset after the last selected line
	full   bool  // whether Options.MaxCount is reached

	// The lines that would be context if the next one were selected: there
	// are held of them, from the offset hold up to next.
	hold, held int64
}

// choose deals with the lines that end in piece. There are that many, and those
// that match end at the given indexes.
func (r *run) choose(piece []byte, lines int, matching []int) {
	r.piece = piece
	whole := 0
	if lines > 0 {
		whole = vector.LastIndexByte(piece, r.terminator) + 1
		selected := len(matching)
		if r.opts.Invert {
			selected = lines - selected
		}
		if r.judge != nil {
			r.answer(whole, matching)
		} else if !r.tally(selected) {
			r.deal(0, whole, matching, r.opts.Invert)
		}
		if r.done && r.result.Selected > 0 { // what was read beyond does not count
			whole = int(min(max(r.next, r.taken, r.base)-r.base, int64(whole)))
			piece, lines = piece[:whole], r.count(piece[:whole])
		}
		r.next, r.lines = r.base+int64(whole), r.lines+int64(lines)
		r.number = r.lines
	}
	if r.judge != nil && !r.done {
		r.judge.carry(piece[whole:])
	}
	if r.sink.Line != nil && !r.done {
		r.retain()
	}
	r.base += int64(len(piece))
}

// tally counts the selected lines of a piece without looking at them, if that
// is all that is wanted.
func (r *run) tally(lines int) bool {
	selected := r.result.Selected + int64(lines)
	if r.sink.Line != nil || r.opts.MaxCount > 0 && selected >= r.opts.MaxCount {
		return false
	}
	r.result.Selected = selected
	return true
}

// deal takes or passes each line of piece[pos:whole].
func (r *run) deal(pos, whole int, matching []int, invert bool) {
	if r.sink.Line != nil && r.next < r.base {
		r.checkSize(r.base + int64(bytes.IndexByte(r.piece, r.terminator)))
	}
	for i, end := range matching {
		switch {
		case r.done:
			return
		case invert:
			start := r.lineStart(pos, end)
			r.takeAll(pos, start)
			r.pass(start, end+1, true)
		case i < len(r.places):
			start := int(r.places[i].start)
			r.pass(pos, start, false)
			r.number = r.lines + int64(r.places[i].linesBefore)
			r.take(start, end)
		default:
			start := r.lineStart(pos, end)
			r.pass(pos, start, true)
			r.take(start, end)
		}
		pos = end + 1
	}
	if invert {
		r.takeAll(pos, whole)
	} else {
		r.pass(pos, whole, bytes.IndexByte(r.piece[whole:], r.terminator) >= 0) // if more lines follow
	}
}

// lineEnd returns the index of the terminator of a line in the piece.
func (r *run) lineEnd(start int) int { return start + bytes.IndexByte(r.piece[start:], r.terminator) }

// lineStart returns the index at which a line starts in the piece, from or later.
func (r *run) lineStart(from, end int) int {
	return from + vector.LastIndexByte(r.piece[from:end], r.terminator) + 1
}

func (r *run) takeAll(from, to int) {
	for from < to && !r.done {
		end := r.lineEnd(from)
		r.take(from, end)
		from = end + 1
	}
}

// take selects the line that has piece[from:end] as its last part.
func (r *run) take(from, end int) {
	if r.done || r.full {
		r.pass(from, end+1, true)
		return
	}
	r.result.Selected++
	offset := r.base + int64(end)
	if r.taken = offset + 1; r.result.Selected == r.opts.MaxCount {
		r.full, r.result.End = true, offset+1
	}
	switch {
	case r.sink.Line == nil:
	case offset >= r.binaryFrom:
		r.result.Hidden, r.done = true, true
	default:
		r.emitHeld(math.MaxInt64)
		r.emit(offset, true)
		r.after = r.opts.After
	}
	r.done = r.done || r.full && r.after == 0
}

// pass deals with the lines that end in piece[from:to], which are not selected.
// It counts them only if asked.
func (r *run) pass(from, to int, count bool) {
	for ; r.after > 0 && from < to && !r.done; r.after-- {
		from += bytes.IndexByte(r.piece[from:to], r.terminator) + 1
		if end := r.base + int64(from-1); end < r.binaryFrom {
			r.emit(end, false)
		}
		r.done = r.done || r.full && r.after == 1
	}
	if from == to || r.done || r.sink.Line == nil {
		return
	}
	if r.opts.Before > 0 && r.next < r.binaryFrom {
		r.holdBack(from, to)
	}
	if r.opts.Numbers && count {
		r.number += int64(r.count(r.piece[from:to]))
	}
	r.next = r.base + int64(to)
}

// holdBack adds the lines that end in piece[from:to] to those held as context,
// and lets go of the oldest.
func (r *run) holdBack(from, to int) {
	start, n := to, int64(0)
	for ; n < r.opts.Before && start > from; n++ {
		start = r.lineStart(from, start-1)
	}
	switch {
	case start > from:
		r.hold, r.held = r.base+int64(start), 0
	case r.held == 0:
		r.hold = r.next
	}
	for r.held += n; r.held > r.opts.Before && !r.done; r.held-- {
		r.hold = r.endOfLine(r.hold) + 1
	}
}

// emitHeld gives the sink the lines that are held. Those from the given offset on
// are a selected record's.
func (r *run) emitHeld(record int64) {
	if r.held > 0 {
		r.next, r.number = r.hold, r.number-r.held
	}
	for ; r.held > 0 && !r.done; r.held-- {
		r.line.Continues = r.next > record
		r.emit(r.endOfLine(r.next), r.next >= record)
	}
}

// endOfLine returns the offset of the terminator of the held line that starts at pos.
func (r *run) endOfLine(pos int64) int64 {
	for pos < r.base {
		kept, err := r.backlog.from(pos)
		if err != nil {
			r.fail(err)
			return pos
		}
		if i := bytes.IndexByte(kept, r.terminator); i >= 0 {
			return pos + int64(i)
		}
		pos += int64(len(kept))
	}
	return pos + int64(bytes.IndexByte(r.piece[pos-r.base:], r.terminator))
}

// emit gives the sink the line from r.next up to the offset end.
func (r *run) emit(end int64, selected bool) {
	line, start := &r.line, r.next
	if start >= r.base {
		line.text.Show(r.piece[start-r.base : end-r.base])
		line.whole = true
	} else {
		r.recall(start, end)
	}
	if r.done {
		return
	}
	r.next, r.number = end+1, r.number+1
	if line.Offset, line.Selected, line.Terminated = start, selected, end < r.size; r.opts.Numbers {
		line.Number = r.number
	}
	r.fail(r.sink.Line(line))
	r.fail(line.text.Err())
	if err := r.spansErr; err != nil {
		r.spansErr = nil
		r.giveUp(r.numberOf(end), err)
	}
}

// numberOf returns the number of the line just emitted, which ends at the offset
// end, also where lines are not being counted one by one.
func (r *run) numberOf(end int64) int64 {
	number := r.lines + 1 + int64(r.count(r.piece[:max(end-r.base, 0)]))
	for ; end < r.base && !r.done; end = r.endOfLine(end + 1) {
		number--
	}
	return number
}

// recall makes r.line show a line that starts before the piece.
func (r *run) recall(start, end int64) {
	if kept := r.backlog.end(); end > kept {
		r.fail(r.backlog.add(r.piece[kept-r.base : end-r.base]))
	}
	text, err := r.backlog.from(start)
	r.fail(err)
	if r.line.whole = int64(len(text)) >= end-start; r.line.whole {
		r.line.text.Show(text[:end-start])
	} else {
		r.line.text.Open(&r.backlog, start, end-start)
	}
}

// oldest returns the offset of the first byte that may still go to the sink.
func (r *run) oldest() int64 {
	if r.held > 0 {
		return r.hold
	}
	return r.next
}

// retain puts into the backlog what may be needed after the piece is gone.
func (r *run) retain() {
	end := r.base + int64(len(r.piece))
	if r.next >= r.binaryFrom {
		r.held = 0 // no more lines will go to the sink
		r.backlog.dropBefore(end)
		return
	}
	r.backlog.dropBefore(r.oldest())
	if r.checkSize(end); !r.done {
		r.fail(r.backlog.add(r.piece[r.backlog.end()-r.base:]))
	}
}

// checkSize ends the search if keeping the input up to the offset end would
// take more than the limit.
func (r *run) checkSize(end int64) {
	if r.backlog.file == nil && r.next < r.binaryFrom && end-r.oldest() > r.opts.MaxLineSize {
		if j := r.judge; j != nil && j.fate != closed {
			r.fail(fmt.Errorf("in the record from line %d on: %w", j.first, ErrLineTooLong))
		}
		r.fail(fmt.Errorf("line %d: %w", r.lines+1, ErrLineTooLong))
	}
}
