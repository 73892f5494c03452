package stage

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/ranges"
	"github.com/sgrep/sgrep/internal/stage/selector"
	"github.com/sgrep/sgrep/internal/stage/units"
	"github.com/sgrep/sgrep/search"
)

// A reading gets the blocks of one input after another, and gives them to its run.
type reading struct {
	*Searcher
	input  blocks.Reader
	worker *units.Worker // the run's, which also looks for the ranges
	run    *run
	misses int // the number of inputs in a row that have had no selected line

	// For the present input.
	ctx      context.Context
	sink     Sink
	source   logs.Source
	sector   sectorReader
	unsorted bool
	partial  bool // whether some of it is left out

	// The sources before their names and times are set. They would otherwise be allocated for each input.
	fileSource, streamSource logs.Source
}

func newReading(s *Searcher) *reading {
	r := &reading{Searcher: s, worker: units.NewWorker(&s.spec.units)}
	r.run = newRun(&s.spec, &s.inspector, r.worker)
	seen := logs.NewSeen(&s.spec.plan)
	r.fileSource = logs.Source{Seen: seen, File: r.readWhole}
	r.streamSource = logs.Source{Seen: seen, After: r.readAhead}
	return r
}

// search searches an input to its end, or until the run needs no more.
func (r *reading) search(ctx context.Context, in *Input, sink *Sink) (Result, error) {
	file, origin := r.input.Open(in.Reader)
	defer r.input.Close()
	if file == nil {
		return r.searchOpened(ctx, in, sink, opened{})
	}
	r.input.SetBlockSize(r.sizes.block)
	head := r.input.Next(math.MaxInt64)
	if sink.Accept != nil && !sink.Accept(head) {
		return Result{}, cmp.Or(r.input.MoveTo(0), ErrDeclined)
	}
	result, ruledOut := r.ruleOut(in, head)
	if !ruledOut {
		return r.searchOpened(ctx, in, sink, opened{file: file, origin: origin, head: head})
	}
	if sink.Progress != nil {
		sink.Progress(len(head))
	}
	return result, context.Cause(ctx)
}

// An opened is a file whose first block has been read. The zero value stands for a stream.
type opened struct {
	file   io.ReaderAt
	origin int64
	head   []byte
}

// searchOpened takes an input through all stages.
func (r *reading) searchOpened(ctx context.Context, in *Input, sink *Sink, o opened) (Result, error) {
	r.ctx = ctx
	r.worker.Context = ctx
	r.sink = *sink
	r.unsorted = false
	r.partial = false
	r.run.begin(r.sink, in, o.file, o.origin)
	r.sector = sectorReader{file: o.file, origin: o.origin, buffer: r.sector.buffer}
	var err error
	if o.file != nil {
		r.restart(r.sourceOf(in), in, search.File)
		err = r.readFile(in, o.head)
	} else {
		r.restart(r.streamSource, in, search.Stream)
		err = r.readStream(in)
	}
	if err = cmp.Or(err, context.Cause(ctx)); err == nil {
		err = r.run.finish(r.input.Err)
	}
	result, err := r.run.end(err, r.partial)
	result.Unsorted = r.unsorted
	if result.Skipped && r.spec.NULs == FromItsSector && o.file != nil {
		result.Bytes = r.sector.lineStart(result.Bytes, r.run.sniff, r.run.terminator[0])
	}

	r.misses++
	if result.Selected > 0 {
		r.misses = 0
	}
	r.seen.Add(r.source.Seen)
	r.ctx = nil
	r.worker.Context = nil
	r.sink = Sink{}
	r.sector.file = nil
	return result, err
}

// restart forgets all lines.
func (r *reading) restart(source logs.Source, in *Input, kind search.Input) {
	r.source = source
	r.source.Name = in.Name
	r.source.Changed = in.Changed
	r.source.Seen.Reset()
	r.worker.Reset(kind)
	r.worker.Log.Reset(r.source)
}

func (r *reading) readWhole() (*io.SectionReader, error) {
	size, err := r.input.Size()
	return r.input.Section(r.ctx, max(size, r.input.Offset())), err
}

func (r *reading) readAhead(offset int64) (io.Reader, error) {
	return io.MultiReader(r.run.textAfter(offset), r.input.Ahead()), r.idle()
}

func (r *reading) idle() error {
	if r.sink.Idle == nil {
		return nil
	}
	return r.sink.Idle()
}

func (r *reading) useSizes(s sizes) {
	r.input.SetBlockSize(s.block)
	r.run.useSizes(s)
}

func (r *reading) searchNext(data []byte) error {
	b := r.inspector.Inspect(data)
	if b.NUL < 0 && r.input.Err == nil && r.run.hasSectors() && !r.run.result.Binary {
		if after := r.sector.findNUL(r.input.Offset(), r.run.sniff); after >= 0 {
			b.NUL = len(data) + after
		}
	}
	return r.run.searchBlock(b, nil)
}

// toNextSector returns how much must be read for the next block to start a sector, if that matters.
func (r *reading) toNextSector() int64 {
	if !r.run.hasSectors() {
		return 0
	}
	return restOfSector(r.input.Offset(), r.run.sniff)
}

// readStream searches whatever each read brings, at once.
func (r *reading) readStream(in *Input) (err error) {
	if in.From > 0 { // it belongs to the part that has its start
		return selector.ErrFinished
	}
	if conn, ok := in.Reader.(interface{ SetReadDeadline(time.Time) error }); ok {
		defer context.AfterFunc(r.ctx, func() { _ = conn.SetReadDeadline(time.Now()) })()
	}
	r.streams.Add(1)
	defer r.streams.Add(-1)
	if in.Outline != nil {
		err = r.readOutlinedStream(in.Outline)
	} else if in.Earlier != nil {
		err = r.worker.Log.RecallHeader(in.Earlier)
	}
	more := func() bool { return err == nil && r.input.Err == nil && r.ctx.Err() == nil }
	for watch := (stopwatch{trial: r.sizes.trial}); more(); {
		var oneOfMany bool
		oneOfMany, err = r.prepareRead()
		if err != nil {
			return err
		}
		data := r.input.Next(r.spec.MaxLineSize) // a line past the limit must not escape notice by fitting in one read
		if in.Overlap == nil || r.spec.Threads < 2 || oneOfMany {
			err = r.searchNext(data)
			continue
		}
		watch.read(len(data))
		err = r.searchNext(data)
		if watch.searched() && more() && !r.worker.Log.InOrder() && !r.run.result.Binary {
			team := streamTeam{chunkSearch: newChunkSearch(r.ctx, r.Searcher, r.run), input: &r.input, overlap: in.Overlap}
			err = team.search()
		}
	}
	return err
}

// prepareRead is called before a read that may wait. It shrinks the buffers of a stream that is one of very many.
func (r *reading) prepareRead() (oneOfMany bool, _ error) {
	err := r.idle()
	if int(r.streams.Load()) <= maxLargeBuffers+r.spec.Threads {
		r.useSizes(r.sizes)
		return false, err
	}
	r.useSizes(r.sizes.small())
	return true, cmp.Or(err, r.run.shrink())
}

// readFile searches a file. Most end within the first block, and are never asked
// for their size.
func (r *reading) readFile(in *Input, head []byte) error {
	r.useSizes(r.sizes)
	finders := r.spec.finders(in)
	partial := len(finders) > 0 && r.spec.units.Kind().Local()
	if !partial && in.From > 0 {
		return selector.ErrFinished
	}
	if r.input.Err != nil && (!partial || !errors.Is(r.input.Err, io.EOF)) {
		return r.searchNext(head)
	}
	// Asked before the sink gets a line, which may take any time.
	size, err := r.input.Size()
	switch {
	case err != nil:
		return err
	case partial && size >= int64(len(head)): // or else it lies about its size
		return r.readRanges(in, finders, size, bytes.IndexByte(head[:min(r.sizes.sniff, len(head))], 0))
	case in.From > 0:
		return selector.ErrFinished
	}
	if err := r.searchNext(head); err != nil {
		return err
	}
	if in.Outline != nil {
		return r.readOutlined(in.Outline, size)
	}
	return r.readRest(size, math.MaxInt64)
}

// readRanges searches the parts of a file that the finders want. It may have a NUL near its start, or else -1.
func (r *reading) readRanges(in *Input, finders []ranges.Finder, size int64, earlyNUL int) error {
	counter := blocks.Counter{Inspector: &r.inspector, Threads: r.threads, BlockSize: r.sizes.block}
	content := r.input.Section(r.ctx, size)
	file := ranges.Open(r.ctx, content, r.worker, &r.spec.plan, counter)
	wanted, err := file.Find(finders)
	r.unsorted = file.Unsorted
	asWhole := r.spec.PartsAsWhole && len(finders) == 1 && (in.From > 0 || in.To > 0)
	r.partial = len(wanted) != 1 || wanted[0].To-wanted[0].From < size && !asWhole
	if err != nil || len(wanted) == 0 {
		return cmp.Or(err, selector.ErrFinished)
	}
	for _, part := range wanted {
		if part.From == 0 {
			r.restart(r.fileSource, in, search.File) // it learns again as it goes
		} else {
			err = r.run.skipTo(file, part)
		}
		if err := cmp.Or(err, r.run.sawNUL(int64(earlyNUL)), r.input.MoveTo(part.From)); err != nil {
			return err
		}
		input.Expect(content, part.From, part.To)
		end := part.To
		if end == size {
			end = math.MaxInt64 // the file may yet grow
		}
		if err := r.readRest(part.To, end); err != nil || !errors.Is(r.input.Err, io.EOF) {
			return err
		}
	}
	return nil
}

// readRest searches a file from where the run is up to the offset end. Its size is
// only a hint for cutting chunks: the file ends where a read says so, as it may
// have grown.
func (r *reading) readRest(size, end int64) (err error) {
	for chunked, skimAt := false, int64(0); r.input.Err == nil && r.ctx.Err() == nil && err == nil; {
		if r.input.Offset() >= skimAt {
			skimAt, err = r.trySkim(size)
			chunked = false
		}
		if !chunked && err == nil && r.toNextSector() == 0 {
			chunked, err = r.tryChunks(min(size, skimAt))
		}
		switch left := end - r.input.Offset(); {
		case err != nil:
		case left == 0:
			r.input.Err = io.EOF
		default:
			err = r.searchNext(r.input.Next(min(left, cmp.Or(r.toNextSector(), left))))
		}
	}
	if err == nil && errors.Is(r.input.Err, io.EOF) && r.input.Offset() < size {
		// It is either shorter now, or one of those that lie about their size.
		if now, _ := r.input.Size(); now < size {
			r.input.Err = ErrTruncated
		}
	}
	return err
}

// tryChunks searches the whole blocks that are left of a file on several threads, unless
// they are too few or no other thread is free. It reports whether it did.
func (r *reading) tryChunks(size int64) (chunked bool, _ error) {
	chunks := (size - r.input.Offset()) / int64(r.sizes.block)
	if chunks < blocks.MinChunks || r.worker.Log.InOrder() {
		return false, nil
	}
	acquired := r.threads.Acquire((chunks - 1) / (blocks.MinChunks / 2))
	if acquired == 0 {
		return false, nil
	}
	if err := searchFileChunks(newChunkSearch(r.ctx, r.Searcher, r.run), r.input.Section(r.ctx, size), chunks, acquired); err != nil {
		return true, err
	}
	return true, r.input.MoveTo(r.run.position().Offset)
}
