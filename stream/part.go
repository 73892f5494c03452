package stream

import (
	"bytes"
	"context"
	"io"
	"math"
	"sync"
	"time"
)

// An Input is a reader, and what else a search may be told of it.
type Input struct {
	io.Reader

	// Changed is when it was last written to. A time stamp without a year takes
	// the latest that does not put it after then. Zero means now.
	Changed time.Time

	// From and To, unless that is zero, keep the search to a part of a file. Each
	// moves on to the start of a line or record, so that parts that meet give the
	// sink what one search would, but for context and [Options.MaxCount]. A reader
	// that is not a file belongs wholly to the part that starts at 0.
	From, To int64
}

// lead is what lies before the part that a run searches.
type lead struct {
	skipped      int64 // bytes
	linesSkipped int64 // as far as they are in the run's own count
	linesUnseen  int64 // those that are not
	uncounted    bool  // whether neither is known yet
}

// narrow settles which part of a file is searched, and puts the run at its start
// as if it had read all before. It returns where the part ends, or math.MaxInt64
// for the file's own end.
func (r *run) narrow(ctx context.Context, f *io.SectionReader, in *Input) (end int64) {
	p := r.newProber(ctx, f)
	from, to := p.edge(in.From), f.Size()
	if in.To > 0 {
		to = p.edge(in.To)
	}
	first := int64(0) // where a search of all parts would start
	if r.bisects() {
		since, until, sorted := p.window()
		if r.result.Unsorted = !sorted; sorted {
			first, from, to = since, max(from, since), min(to, until)
		}
	}
	if r.judge != nil && r.judge.clock != nil {
		if from > 0 && from < to {
			r.judge.clock.time, r.judge.clock.known = p.timeBefore(from)
		}
		if from == 0 {
			r.judge.reset(in.Changed) // it learns again, as it goes
		}
	}
	if r.fail(p.err); from >= to || r.done {
		r.done = true
		return to
	}

	r.base, r.next, r.skipped, r.uncounted = from, from, from, true
	r.backlog.dropBefore(from)
	// A NUL further up makes the part binary, if that search would have met it.
	switch {
	case r.opts.Numbers && r.sink.Line != nil:
		lines, nul := r.surveyBetween(ctx, f, 0, from)
		r.lines, r.number, r.linesSkipped, r.uncounted = lines, lines, lines, false
		r.noteEarlierNUL(nul)
	case r.opts.Binary != BinaryIsText:
		_, nul := r.surveyBetween(ctx, f, first, from)
		r.noteEarlierNUL(nul)
	}
	r.noteEarlierNUL(int64(bytes.IndexByte(r.buffer[:min(int64(r.sizes.sniff), f.Size())], 0)))
	if to == f.Size() {
		return math.MaxInt64
	}
	return to
}

func (r *run) bisects() bool {
	return r.judge != nil && r.judge.Sorted && r.judge.windowed() && !r.opts.Passthru
}

// noteEarlierNUL makes all of the part binary, unless the offset is negative.
func (r *run) noteEarlierNUL(offset int64) {
	if offset >= 0 && r.opts.Binary != BinaryIsText {
		r.result.Binary, r.result.BinaryAt, r.binaryFrom = true, offset, 0
		r.done = r.done || r.opts.Binary == SkipBinary
	}
}

// surveyBetween counts the lines between two offsets, on all threads that are free, and
// finds the first NUL there or -1.
func (r *run) surveyBetween(ctx context.Context, f io.ReaderAt, claimed, end int64) (lines, nul int64) {
	if claimed == end {
		return 0, -1
	}
	var mu sync.Mutex
	blocks := (end - claimed) / int64(r.sizes.block)
	nul = math.MaxInt64
	r.workWith(r.hire((blocks-1)/minChunks), func() {
		buffer := make([]byte, r.sizes.block)
		mu.Lock()
		defer mu.Unlock()
		for claimed < end && !r.done {
			at, data := claimed, buffer[:min(int64(len(buffer)), end-claimed)]
			claimed += int64(len(data))
			mu.Unlock()
			err := readFull(f, data, at)
			b := r.survey(data)
			mu.Lock()
			if lines += int64(b.lines); b.nul >= 0 {
				nul = min(nul, at+int64(b.nul))
			}
			r.fail(err)
			r.fail(context.Cause(ctx))
		}
	})
	if nul == math.MaxInt64 {
		nul = -1
	}
	return lines, nul
}

// countSkipped returns what must be added to the number of a line for a message, if
// the lines before the part have not been counted.
func (r *run) countSkipped() int64 {
	if r.uncounted {
		r.uncounted = false
		r.linesUnseen, _ = r.surveyBetween(context.Background(), r.backlog.file, r.backlog.origin, r.backlog.origin+r.skipped)
	}
	return r.linesUnseen
}
