package stage

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"time"

	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/sys/hugepage"
	"github.com/sgrep/sgrep/search"
)

// ErrTruncated ends the search of a file that was cut short meanwhile.
var ErrTruncated = errors.New("the file was truncated while it was being searched")

// ErrDeclined ends the search of a file that [Sink.Accept] does not want.
var ErrDeclined = errors.New("the file was declined")

// A reader reads an input in blocks, and gives them to a run.
type reader struct {
	searcher *Searcher
	run      *run
	buffer   []byte

	ctx     context.Context
	file    file
	origin  int64     // where that was at the start
	stream  lookahead // the input, if that is no file
	readErr error     // that ended the input: io.EOF, unless it failed

	// What lies before the part that is searched. Its lines are counted only if needed.
	skipped   position
	uncounted func() int64 // counts them, if they are not in skipped
}

// read searches the input to its end, or until the run needs no more.
func (r *reader) read(ctx context.Context, input *Input) error {
	*r = reader{searcher: r.searcher, run: r.run, buffer: r.buffer, ctx: ctx}
	defer r.release()
	f, origin := asFile(input.Reader)
	r.run.forgetTimestamps(stamp.Source{Changed: input.Changed, File: f != nil})
	r.file = f
	r.origin = origin
	r.run.text.open(f, origin, r.run.spec)
	var err error
	switch {
	case f != nil:
		r.run.matchers.reset(search.File)
		err = r.readFile(ctx, f, origin, input)
	case input.From > 0:
		return nil
	default:
		r.run.matchers.reset(search.Stream)
		err = r.readStream(ctx, input.Reader)
	}
	if err = cmp.Or(err, context.Cause(ctx)); err != nil {
		return err
	}

	// What was read before an error is searched to its end too.
	complete := errors.Is(r.readErr, io.EOF)
	if err := r.run.finish(r.buffer); err != nil {
		return err
	}
	if err := r.run.conclude(complete); err != nil && (complete || !errors.Is(err, errFinished)) {
		return err
	}
	if !complete {
		return r.readErr
	}
	return nil
}

// release lets go of the input.
func (r *reader) release() {
	r.stream.spill.close()
	r.stream = lookahead{}
	r.file = nil
	r.ctx = nil
}

// survey shows the reader of timestamps the whole of a file, or the lines of a stream from
// an offset on.
func (r *reader) survey(offset int64) error {
	text, timestamps := &r.run.text, r.run.matchers.timestamps
	if r.file != nil {
		return r.surveyFile()
	}
	earlier := io.NewSectionReader(text, offset, max(text.piece.offset-offset, 0))
	rest := io.MultiReader(earlier, bytes.NewReader(text.piece.data[max(offset-text.piece.offset, 0):]))
	if r.readErr == nil {
		rest = io.MultiReader(rest, r.stream.ahead())
	}
	if idle := r.run.sink.Idle; idle != nil {
		if err := idle(); err != nil {
			return err
		}
	}
	return timestamps.SurveyStream(rest, text.piece.terminator)
}

func (r *reader) surveyFile() error {
	pos, err := r.file.Seek(0, io.SeekCurrent)
	if err != nil {
		return err
	}
	size, err := sizeOf(r.file, pos)
	if err != nil {
		return err
	}
	content := io.NewSectionReader(cancellableFile{r.ctx, r.file}, r.origin, max(size, pos)-r.origin)
	return r.run.matchers.timestamps.SurveyFile(content, r.run.spec.terminator)
}

// uncountedLines returns what must be added to the number of a line for a message.
func (r *reader) uncountedLines() int64 {
	if r.uncounted == nil {
		return 0
	}
	return r.uncounted()
}

// useSizes gives the run buffers of the given sizes, unless it has them.
func (r *reader) useSizes(s sizes) {
	r.run.text.limit = s.held
	if len(r.buffer) != s.block {
		r.buffer = hugepage.Make[byte](s.block)
		r.run.scanner.hits = hitCursor{matcher: r.run.matchers.main, ends: make([]int, s.hits)}
		r.run.found = findings{}
	}
}

// shrinkBuffers cuts down what the run holds while it waits, as one of very many.
func (r *reader) shrinkBuffers() error {
	r.useSizes(smallSizes())
	r.run.matchers.each((*search.Matcher).Shrink)
	r.run.delivery.feeder.shrink()
	return r.run.text.shrink()
}

// readBlock reads at least least bytes into buffer, unless the input ends first.
func (r *reader) readBlock(input io.Reader, buffer []byte, least int) []byte {
	const maxEmptyReads = 100 // in a row, with no error either
	n := 0
	for empty := 0; n < least && r.readErr == nil; empty++ {
		var got int
		got, r.readErr = input.Read(buffer[n:])
		if got > 0 {
			n += got
			empty = 0
		} else if r.readErr == nil && empty == maxEmptyReads {
			r.readErr = io.ErrNoProgress
		}
	}
	return buffer[:n]
}

func (r *reader) search(data []byte) error {
	return r.run.searchBlock(r.searcher.newBlock(data), nil)
}

// readStream searches whatever each read brings, at once.
func (r *reader) readStream(ctx context.Context, input io.Reader) (err error) {
	if conn, ok := input.(interface{ SetReadDeadline(time.Time) error }); ok {
		defer context.AfterFunc(ctx, func() { _ = conn.SetReadDeadline(time.Now()) })()
	}
	s := r.searcher
	r.stream.source = input
	s.streams.Add(1)
	defer s.streams.Add(-1)
	for err == nil && r.readErr == nil && ctx.Err() == nil {
		if idle := r.run.sink.Idle; idle != nil {
			err = idle()
		}
		if int(s.streams.Load()) > maxLargeBuffers+s.spec.Threads {
			err = cmp.Or(err, r.shrinkBuffers())
		} else {
			r.useSizes(s.sizes)
		}
		if err == nil {
			// A line past the limit must not escape notice by fitting in one read.
			buffer := r.buffer[:min(int64(len(r.buffer)), s.spec.MaxLineSize)]
			err = r.search(r.readBlock(&r.stream, buffer, 1))
		}
	}
	return err
}

// readFile searches a file. Most end within the first block, and are never asked
// for their size.
func (r *reader) readFile(ctx context.Context, f file, origin int64, input *Input) error {
	r.useSizes(r.searcher.sizes)
	head := r.readBlock(f, r.buffer, len(r.buffer))
	if accept := r.run.sink.Accept; accept != nil && !accept(head) {
		_, err := f.Seek(origin, io.SeekStart)
		return cmp.Or(err, ErrDeclined)
	}
	partial := input.From > 0 || input.To > 0 || r.run.spec.bisects()
	if r.run.multiline != nil { // a match may reach from any part into another
		if input.From > 0 {
			return errFinished
		}
		partial = false
	}
	if r.readErr != nil && (!partial || !errors.Is(r.readErr, io.EOF)) {
		return r.search(head)
	}
	// Asked before the sink gets a line, which may take any time.
	size, err := sizeOf(f, origin+int64(len(head)))
	switch {
	case err != nil:
		return err
	case partial && size-origin >= int64(len(head)): // or else it lies about its size
		return r.readPart(ctx, f, io.NewSectionReader(f, origin, size-origin), head, input)
	case input.From > 0:
		return errFinished
	}
	if err := r.search(head); err != nil {
		return err
	}
	return r.readRest(ctx, f, origin, size, math.MaxInt64)
}

// readPart searches the part of a file that the input or the window of time asks for.
func (r *reader) readPart(ctx context.Context, f file, content *io.SectionReader, head []byte, input *Input) error {
	_, origin, size := content.Outer()
	p, err := findPart(ctx, r.run, content, input)
	if err != nil || p.from >= p.to {
		return cmp.Or(err, errFinished)
	}
	r.skipped, r.uncounted, err = p.enter(ctx, r.run, content, head)
	if err != nil {
		return err
	}
	if _, err := f.Seek(origin+p.from, io.SeekStart); err != nil {
		return err
	}
	r.readErr = nil
	end := p.to
	if end == size {
		end = math.MaxInt64 // the file may yet grow
	}
	return r.readRest(ctx, f, origin, origin+p.to, end)
}

// readRest searches a file from where the run is up to the offset end. Its size is
// only a hint for cutting chunks: the file ends where a read says so, as it may
// have grown.
func (r *reader) readRest(ctx context.Context, f file, origin, size, end int64) error {
	for chunked := false; r.readErr == nil && ctx.Err() == nil; {
		if !chunked {
			var err error
			chunked, err = r.tryChunks(ctx, f, origin, size)
			if err != nil {
				return err
			}
		}
		if r.run.offset() == end {
			r.readErr = io.EOF
			return nil
		}
		buffer := r.buffer[:min(int64(len(r.buffer)), end-r.run.offset())]
		if err := r.search(r.readBlock(f, buffer, len(buffer))); err != nil {
			return err
		}
	}
	if pos := origin + r.run.offset(); errors.Is(r.readErr, io.EOF) && pos < size {
		// It is either shorter now, or one of those that lie about their size.
		if now, _ := sizeOf(f, pos); now < size {
			r.readErr = ErrTruncated
		}
	}
	return nil
}

// tryChunks searches the whole blocks that are left of a file on several threads, unless
// they are too few or no other thread is free. It reports whether it did.
func (r *reader) tryChunks(ctx context.Context, f file, origin, size int64) (chunked bool, _ error) {
	start := origin + r.run.offset()
	chunks := (size - start) / int64(len(r.buffer))
	if chunks < minChunks || r.run.matchers.learning() {
		return false, nil
	}
	acquired := r.searcher.threads.acquire((chunks - 1) / (minChunks / 2))
	if acquired == 0 {
		return false, nil
	}
	if err := searchChunks(ctx, r.run, f, start, chunks, acquired); err != nil {
		return true, err
	}
	_, err := f.Seek(origin+r.run.offset(), io.SeekStart)
	return true, err
}
