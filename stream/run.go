package stream

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search"
)

// A run is one search: the loop that every kind of input goes through. It is
// given the input block by block, and owns none of the blocks.
type run struct {
	*Searcher
	sink       Sink
	terminator byte
	matcher    *search.Matcher
	buffer     []byte // for blocks that are read one after the other
	ends       []int  // for the matcher's hits
	judge      *judge // nil without a query
	backlog    backlog
	line       Line
	progress
}

// progress is the part of a run that starts afresh with each search.
type progress struct {
	piece      []byte  // the part of a block that is being handled
	places     []place // of its matching lines, if they are known
	base       int64   // the offset of piece; between pieces, of the next one
	lines      int64   // the number that ended before piece
	size       int64   // of the input, once its end is known
	binaryFrom int64   // a line that ends here or later is binary
	position           // of the selection
	lead
	result    Result
	unchunked bool // whether the rest of the file is read block by block
	done      bool
	err       error
	spansErr  error // from the spans of the line that the sink has now
}

func (r *run) begin(s *Searcher, sink Sink, changed time.Time) {
	if r.Searcher == nil {
		r.Searcher, r.terminator, r.matcher = s, s.pattern.Terminator(), s.pattern.NewMatcher()
		if r.line.run = r; s.opts.Query != nil {
			r.judge = newJudge(s.opts.Query)
		}
	}
	if r.sink = sink; s.opts.Any {
		r.sink.Line = nil
	}
	r.progress = progress{binaryFrom: math.MaxInt64, size: math.MaxInt64}
	if s.opts.Passthru && r.sink.Line != nil {
		r.after = s.opts.After
	}
	if r.judge != nil {
		r.judge.reset(changed)
	}
}

// equip gives the run buffers of the given sizes, unless it has them.
func (r *run) equip(s sizes) {
	if r.backlog.limit = s.held; len(r.buffer) != s.block {
		r.buffer, r.ends = make([]byte, s.block), make([]int, s.hits)
	}
}

// travelLight cuts down what the run holds while it waits, as one of a crowd.
func (r *run) travelLight() {
	r.equip(lightSizes())
	r.fail(r.backlog.shrink())
	if r.matcher.Shrink(); r.judge != nil {
		r.judge.shrink()
	}
	r.piece, r.line = nil, Line{run: r}
}

func (r *run) end() (Result, error) {
	r.backlog.close()
	r.sink = Sink{}
	result := r.result
	result.End, result.Bytes, result.Lines = min(result.End, r.size), min(r.base, r.size)-r.skipped, r.lines-r.linesSkipped
	result.NotUTF8 = result.NotUTF8 && !result.Binary
	return result, r.err
}

// fail ends the search with err, unless that is nil.
func (r *run) fail(err error) {
	if err != nil && r.err == nil {
		r.err, r.done = err, true
	}
}

func (r *run) count(data []byte) int {
	lines, _ := vector.Survey(data, r.terminator)
	return lines
}

// scan searches the next bytes of the input, which hold that many terminators.
func (r *run) scan(data []byte, lines int) {
	for len(data) > 0 && !r.done {
		room := r.ends
		if left := r.opts.MaxCount - r.result.Selected; left > 0 && left < int64(len(room)) && !r.opts.Invert && r.judge == nil {
			room = room[:left] // find no more than are wanted
		}
		hits, read, err := r.matcher.Scan(data, room)
		if err != nil && r.opts.Invert {
			room[hits] = read - 1 // so that it is not selected either way
			hits++
		}
		ended := lines
		if read < len(data) {
			ended = r.count(data[:read])
		}
		r.choose(data[:read], ended, room[:hits])
		if err != nil && !r.done && !r.full {
			r.giveUp(r.lines, err)
		}
		data, lines = data[read:], lines-ended
	}
	// Where binary input is skipped, a NUL later in the line would undo the match.
	// A file can be read on to see; a stream is judged by what has arrived.
	settled := r.opts.Binary != SkipBinary || r.backlog.file == nil && r.binaryFrom == math.MaxInt64
	if r.opts.Any && !r.done && !r.opts.Invert && r.judge == nil && settled && r.matcher.Matched() {
		r.result.Selected, r.done = 1, true
	}
}

// finish ends a last line that has no terminator.
func (r *run) finish() {
	if r.size = r.base; r.next < r.size {
		r.buffer[0] = r.terminator
		r.scan(r.buffer[:1], 1)
	}
}

// giveUp handles an error that the matcher met in the line with that number.
func (r *run) giveUp(number int64, err error) {
	number += r.countSkipped()
	limit, ok := errors.AsType[*search.LimitError](err)
	switch {
	case !ok:
		r.fail(err)
	case r.sink.GaveUp == nil:
		r.fail(fmt.Errorf("line %d: %w", number, err))
	default:
		r.fail(r.sink.GaveUp(number, limit))
	}
}
