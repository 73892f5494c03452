package ranges

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/record"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/units"
)

// A File is one whose lines are looked at here and there, to find where to cut it. After
// an error it has no more lines.
type File struct {
	// Unsorted tells that it was seen to break the promise of [Sorted].
	Unsorted bool

	ctx        context.Context
	content    *io.SectionReader
	counter    blocks.Counter
	worker     *units.Worker
	plan       *logs.Plan
	terminator byte
	step       int64 // the least stretch that is worth a read of its own
	reader     *bufio.Reader
	err        error

	// The lines from which the format is learnt cannot be read out of order, so they stay
	// together: they end at learnt, with this context, and have these timestamps.
	learning      bool
	learnt        int64
	learntContext logs.Context
	early         []probe

	doubted   bool // whether a line was seen whose time cannot be told
	uncounted func() int64
}

// maxEarly bounds the early timestamps. Some logs must be read in order to their ends.
const maxEarly = 1 << 14

// A probe is what was seen of a line.
type probe struct {
	offset, end int64
	time        time.Time
	stamped     bool
	edge        bool // whether a unit starts there
}

// Open has a worker, whose reader has been reset, learn the format of a file. The reads of that must fail once ctx ends.
func Open(ctx context.Context, content *io.SectionReader, w *units.Worker, plan *logs.Plan, counter blocks.Counter) *File {
	f := &File{
		ctx:        ctx,
		content:    content,
		counter:    counter,
		worker:     w,
		plan:       plan,
		terminator: plan.Terminator,
		step:       int64(min(counter.BlockSize, stamp.MaxReach)),
		reader:     bufio.NewReaderSize(nil, stamp.MaxReach),
		learning:   w.Log.Learning(),
		uncounted:  func() int64 { return 0 },
	}
	if !f.learning {
		return f
	}
	f.learnt = content.Size()
	for line := range f.lines(0, content.Size()) {
		if line.stamped {
			f.early = append(f.early[:min(len(f.early), maxEarly)], line)
		}
		if !w.Log.Learning() && !w.Log.InRow() {
			f.learnt = line.end
			break
		}
	}
	f.learning = false
	f.learntContext = *w.Log.Above()
	return f
}

// lines yields the lines that start at the offset from or after, and before to.
func (f *File) lines(from, to int64) iter.Seq[probe] {
	return func(yield func(probe) bool) {
		pos := max(from-1, 0)
		f.reader.Reset(io.NewSectionReader(f.content, pos, f.content.Size()-pos))
		for ended := from == 0 || from >= to; !ended && pos < to && f.err == nil; { // the line before
			var part []byte
			part, ended = f.readPart(pos)
			pos += int64(len(part))
		}
		var above *record.Role // nil if that line was not read
		for from < to && pos < to && f.err == nil {
			line, role, ok := f.readLine(pos)
			line.edge = above != nil && role.Starts(*above) || !role.DependsOnAbove() && role.Starts(record.Role{})
			if !ok || !yield(line) {
				return
			}
			pos = line.end
			above = &role
		}
	}
}

// readPart returns the next part of a line, which is at an offset, and whether the line ends with it.
func (f *File) readPart(pos int64) (part []byte, ended bool) {
	part, err := f.reader.ReadSlice(f.terminator)
	switch {
	case err == nil, errors.Is(err, bufio.ErrBufferFull):
	case !errors.Is(err, io.EOF):
		f.err = err
	case pos+int64(len(part)) < f.content.Size():
		f.err = blocks.ErrTruncated
	}
	return part, !errors.Is(err, bufio.ErrBufferFull)
}

// readLine reads the line at an offset. It also fails if the timestamps cannot be learnt, which the
// search of the first range then finds too.
func (f *File) readLine(pos int64) (line probe, _ record.Role, ok bool) {
	line = probe{offset: pos, end: pos}
	for ended := false; !ended; {
		var part []byte
		part, ended = f.readPart(line.end)
		line.end += int64(len(part))
		f.worker.SkimPart(bytes.TrimSuffix(part, []byte{f.terminator}))
	}
	var (
		read *logs.Line
		err  error
	)
	if f.learning {
		read, err = f.worker.Log.Read(nil, pos, line.end)
		f.worker.Log.Entry()
	} else {
		read = f.worker.Log.Skim(nil, pos)
	}
	if _, unlearnt := errors.AsType[*logs.TimeError](err); !unlearnt {
		f.err = cmp.Or(f.err, err)
	}
	s := &read.Stamp
	line.time = s.Time
	line.stamped = s.Known
	f.doubted = f.doubted || s.Doubt != nil && !s.Known
	return line, f.worker.Role([]byte{f.terminator}, read), err == nil && f.err == nil
}

// edge returns the first place at or after offset where the file can be cut.
func (f *File) edge(offset int64) int64 {
	if offset <= 0 {
		return 0
	}
	return f.edgeAfter(max(offset, f.learnt), 0)
}

// edgeAfter returns the edge from offset on that has n others before it.
func (f *File) edgeAfter(offset, n int64) int64 { return f.edgeBetween(offset, f.content.Size(), n) }

// edgeBetween is edgeAfter that looks no further than a limit.
func (f *File) edgeBetween(offset, limit, n int64) int64 {
	for line := range f.lines(offset, limit) {
		if !line.edge {
			continue
		}
		if n == 0 {
			return line.offset
		}
		n--
	}
	return limit
}

// lookBack reads ever more of what is before offset, until it has n wanted lines or is
// back at those that taught the format. It returns the first and the last.
func (f *File) lookBack(offset, n int64, wanted func(probe) bool) (first, last probe, ok bool) {
	for span, from := f.step, offset; from > f.learnt; span *= 2 {
		from = max(offset-span, f.learnt)
		found := int64(0)
		for line := range f.lines(from, offset) {
			if !wanted(line) {
				continue
			}
			if found == 0 {
				first = line
			}
			last = line
			found++
		}
		if found >= n {
			return first, last, true
		}
	}
	return first, last, false
}
