package stage

import (
	"bytes"
	"cmp"
	"errors"
	"math"

	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// A run connects the stages for one search, and takes each block through them in order.
// It owns none of the blocks. Its stages and their buffers serve one search after another.
type run struct {
	searcher *Searcher
	spec     *spec
	sink     Sink
	stamps   stamp.Options

	reader    reader
	matchers  *matchers
	scanner   *scanner
	multiline *multiline // in place of the scanner, if matches may span lines
	assembler assembler
	selector  selector
	delivery  delivery
	doubter   doubter
	text      backlog

	found  findings // scratch
	result Result   // what the blocks have shown
}

func newRun(s *Searcher) *run {
	spec := &s.spec
	r := &run{searcher: s, spec: spec, matchers: newMatchers(spec), stamps: spec.stampOptions()}
	r.reader = reader{searcher: s, run: r}
	r.scanner = newScanner(spec, r.matchers)
	r.delivery = delivery{sink: &r.sink, text: &r.text, feeder: newLineFeeder(spec, r.matchers), skipped: r.reader.uncountedLines}
	r.doubter = doubter{timestamps: r.matchers.timestamps, out: &r.delivery}
	r.selector = selector{spec: spec, text: &r.text, splitter: &r.scanner.splitter, out: &r.delivery}
	r.assembler = assembler{spec: spec, selector: &r.selector, doubter: &r.doubter, tester: lineTester{matchers: r.matchers, invert: spec.Invert, anyLine: spec.query.Records, survey: r.reader.survey}}
	if spec.pattern.Multiline() {
		r.multiline = &multiline{spec: spec, text: &r.text, assembler: &r.assembler, selector: &r.selector, search: newTextSearch(spec)}
		r.assembler.tester.anyLine = true
		line := &r.delivery.feeder.line
		line.spans.queued = &queuedSpans{queue: &r.multiline.queue, line: line, crlf: spec.pattern.CRLF(), joins: spec.JoinLines}
	}
	return r
}

func (r *run) begin(sink Sink) {
	r.sink = sink
	r.result = Result{}
	r.delivery.feeder.size = math.MaxInt64
	r.selector.reset(sink.Line != nil && !r.spec.Any)
	r.assembler.reset()
	r.doubter.told.Store(false)
	if r.multiline != nil {
		r.multiline.reset()
	}
}

// forgetTimestamps has the format of the timestamps learnt anew.
func (r *run) forgetTimestamps(source stamp.Source) {
	if r.matchers.timestamps != nil {
		r.matchers.timestamps.Reset(&r.stamps, source)
	}
}

// end returns the outcome of a search that has ended with err.
func (r *run) end(err error) (Result, error) {
	if errors.Is(err, errFinished) {
		err = nil
	}
	if err == nil {
		err = r.doubter.aboutInput()
	}
	size, skipped := r.delivery.feeder.size, r.reader.skipped
	result := r.result
	result.Selected = r.selector.selected
	result.Hidden = r.selector.hidden
	result.End = min(r.selector.end, size)
	result.Bytes = min(r.text.piece.offset, size) - skipped.offset
	result.Lines = r.text.piece.line - skipped.line
	result.NotUTF8 = result.NotUTF8 && !result.Binary
	r.text.close()
	if r.multiline != nil {
		r.multiline.queue.spill.close()
	}
	r.sink = Sink{}
	return result, err
}

// offset returns how far the input has been searched.
func (r *run) offset() int64 { return r.text.piece.offset }

// moveTo puts the run at the given place in the input, between two pieces.
func (r *run) moveTo(pos position) {
	r.text.piece = piece{offset: pos.offset, line: pos.line, terminator: r.spec.terminator}
}

// request says what a scanner is to find out, if it may list so many units.
func (r *run) request(most int) request {
	s := &r.selector
	req := request{
		countOnly:  !s.wantsLines && r.spec.MaxCount <= 0,
		countLines: s.wantsLines && (r.spec.Numbers || r.spec.Before > 0),
		limit:      most,
		doubter:    &r.doubter,
	}
	if left := r.spec.MaxCount - s.selected; left > 0 && left < int64(most) {
		req.limit = int(left)
	}
	return req
}

// searchBlock searches the next block of the input. If a scanner has been at it, ahead is
// what that found.
func (r *run) searchBlock(b block, ahead *findings) error {
	if r.sink.Progress != nil {
		r.sink.Progress(len(b.data))
	}
	if r.spec.CheckUTF8 && r.selector.selected > 0 {
		r.searcher.found.Store(true)
	}
	r.result.NotUTF8 = r.result.NotUTF8 || b.notUTF8
	if b.nul < 0 || r.result.Binary {
		return r.searchPiece(b.data, b.lines, ahead)
	}

	// The input turns binary in this block. No unit goes on from the text into the rest.
	r.result.Binary = true
	r.result.BinaryAt = r.offset() + int64(b.nul)
	text := b.data[:b.nul]
	if r.result.BinaryAt < int64(r.searcher.sizes.sniff) {
		text = nil
	}
	lines := countLines(text, r.spec.terminator)
	if err := r.searchPiece(text, lines, nil); err != nil {
		return err
	}
	if err := r.turnBinary(); err != nil {
		return err
	}
	return r.searchPiece(b.data[len(text):], b.lines-lines, nil)
}

// turnBinary makes the rest of the input binary, and with it the line under way.
func (r *run) turnBinary() error {
	r.assembler.mustSplit = r.multiline == nil // which may have earlier lines still to give
	switch r.spec.Binary {
	case SkipBinary:
		if err := r.endText(nil); err != nil {
			return err
		}
		return cmp.Or(r.conclude(true), errFinished)
	case SplitBinary:
	default:
		r.selector.hiddenFrom = r.offset()
	}
	return nil
}

// searchPiece searches the next bytes of the input, which hold so many terminators.
func (r *run) searchPiece(data []byte, lines int, ahead *findings) error {
	p := &r.text.piece
	p.data = data
	end := position{p.end(), p.line + int64(lines)}
	var (
		rest []byte
		err  error
	)
	if r.multiline != nil {
		err = r.multiline.searchPiece(end.line, ahead)
	} else {
		rest, err = r.searchLines(lines, ahead)
	}
	if err == nil && len(rest) > 0 {
		r.assembler.tester.feed(rest)
	}
	if err == nil {
		err = r.assembler.checkSize(end.offset, end.line+1)
	}
	if err == nil {
		err = r.selector.keep()
	}
	if err != nil && r.selector.selected > 0 {
		end = p.exact(r.selector.next) // what was read beyond does not count
	}
	r.moveTo(end)
	if err == nil && r.spec.Any && r.mayEndEarly() && r.assembler.alreadySelected() {
		r.selector.selected++
		return errFinished
	}
	return err
}

// mayEndEarly reports whether a line can count before its end. Where binary input is
// skipped, a NUL later in the line would undo its match. A file can be read on to see
// that, and a stream is judged by what has arrived.
func (r *run) mayEndEarly() bool {
	return r.spec.Binary != SkipBinary || r.text.file == nil && !r.result.Binary
}

// searchLines deals with the lines that end in the piece, and returns the rest of it.
// Whole units go through the scanner, and other lines through the assembler.
func (r *run) searchLines(lines int, found *findings) (rest []byte, err error) {
	p := &r.text.piece
	pos := position{p.offset, p.line}
	for last := p.line + int64(lines); pos.line < last && err == nil; found = nil {
		index := int(pos.offset - p.offset)
		if found == nil && (r.assembler.tester.midLine || r.matchers.learning()) {
			pos, err = r.assembleUpTo(pos, index+1)
			continue
		}
		if found == nil {
			found = &r.found
			r.scanner.scan(p.data, index, int(last-pos.line), r.request(len(r.scanner.hits.ends)), found)
		}
		pos, err = r.apply(pos, found)
	}
	return p.data[pos.offset-p.offset:], err
}

// assembleUpTo gives the assembler the lines from pos on that start before the given index
// of the piece. It returns the position after them.
func (r *run) assembleUpTo(pos position, limit int) (_ position, err error) {
	p := &r.text.piece
	for pos.offset < p.offset+int64(limit) && err == nil {
		rest := p.data[pos.offset-p.offset:]
		rest = rest[:bytes.IndexByte(rest, p.terminator)+1]
		pos = position{pos.offset + int64(len(rest)), pos.line + 1}
		err = r.assembler.endLine(rest, pos)
	}
	return pos, err
}

// apply deals with the lines from pos up to found.resume, and returns the position there.
func (r *run) apply(pos position, found *findings) (_ position, err error) {
	pos, err = r.assembleUpTo(pos, found.from)
	if err != nil {
		return pos, err
	}
	// A record ends such a search with the line that decides it, and only the assembler
	// knows which that is.
	byLine := r.spec.query.Records && found.selected > 0 && r.selector.stopsAt(pos.offset+1)
	if found.from < found.to && !byLine {
		if err := r.assembler.closeUnit(); err != nil {
			return pos, err
		}
		r.assembler.time = r.withLineNumber(found.lastTime)
		r.assembler.mustSplit = false
		pos, err = r.selectFound(pos, found)
	}
	if err != nil {
		return pos, err
	}
	return r.assembleUpTo(pos, found.resume)
}

// withLineNumber turns a scanner's time into one for the assembler.
func (r *run) withLineNumber(t lineTime) lineTime {
	if p := &r.text.piece; r.doubter.matters(t.doubt) {
		t.source = p.line + int64(countLines(p.data[:t.source], p.terminator)) + 1
	}
	return t
}

// selectFound gives the selector the whole units that start at pos, and returns their end.
func (r *run) selectFound(pos position, found *findings) (position, error) {
	s, base := &r.selector, r.text.piece.offset
	for i, u := range found.units {
		if i < len(found.times) {
			r.delivery.time = found.times[i]
		}
		start := position{base + int64(u.start), pos.line + int64(u.linesBefore)}
		if start.offset > s.next.offset {
			if err := s.passAll(start); err != nil {
				return pos, err
			}
		}
		s.next = start // with the line that the scanner has counted
		if err := s.take(position{base + int64(u.end), start.line + int64(u.lines)}, true); err != nil {
			return pos, err
		}
	}
	s.selected += int64(found.selected - len(found.units)) // those that were only counted
	end := position{base + int64(found.to), pos.line + int64(found.lines)}
	err := s.passAll(end)
	return end, err
}

// finish ends a last line that has no terminator.
func (r *run) finish(scratch []byte) error {
	r.delivery.feeder.size = r.offset()
	if !r.assembler.tester.midLine && (r.multiline == nil || !r.multiline.midLine) {
		return r.endText(nil)
	}
	scratch[0] = r.spec.terminator
	return r.endText(scratch[:1])
}

// endText searches a terminator that the input lacks, if any, and settles the matches that were
// waiting for more text.
func (r *run) endText(terminator []byte) error {
	if r.multiline != nil {
		r.multiline.size = r.offset()
	} else if terminator == nil {
		return nil
	}
	return r.searchPiece(terminator, len(terminator), nil)
}

// conclude ends the last unit. If the input was complete, it must have had timestamps.
func (r *run) conclude(complete bool) error {
	if err := r.assembler.closeUnit(); err != nil {
		return err
	}
	if r.matchers.timestamps != nil && complete && !r.selector.full {
		if err := r.matchers.timestamps.Err(); err != nil {
			return &StampError{err}
		}
	}
	return nil
}
