package stage

import (
	"bytes"
	"math"

	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// Where matches are rare, most of a search is the kernel's copy of the text. To skim a file is to map one
// window after another, and to rule out the stretches of whole lines that have no match. What lies between
// those is read and searched as usual, so no later stage ever touches a map.
//
//	|            window             |            window             |
//	|read|  no match  |read| no match |read|        no match      |read|

const (
	// minWindows is the number from which a file is skimmed.
	minWindows = 8

	// retryWindows is how many are read as usual before skimming is tried again.
	retryWindows = 32

	// A window is looked at in so many slices. Skimming ends at one of which more than maxReadSlices must be read.
	windowSlices  = 128
	maxReadSlices = 16
)

// A window is the work on a part of a file that is skimmed.
type window struct {
	stretches []stretch
	last      bool // whether it shows that skimming does not pay, or it could not be looked at
}

// skimSteps are those of one thread.
type skimSteps struct {
	*chunkWorker
	file    blocks.Mapped
	start   int64    // the offset of the first window
	size    int      // of each
	reading *reading // that searches in order
}

// selectsOnlyMatches reports whether the lines that the main pattern matches are all that is selected or read.
func (s *spec) selectsOnlyMatches() bool {
	return s.units.Filters.OnlyMain() && s.plan.Needs == 0 && s.units.Kind().Local() && !s.units.Records && !s.Invert
}

// canSkim reports whether a line without a match matters to nothing but the count of lines.
func (s *spec) canSkim() bool { return s.selectsOnlyMatches() && s.Before == 0 && s.After == 0 }

// trySkim skims a file of some size from where the run is, for as long as that pays. It returns the offset
// at which it is worth another try.
func (r *reading) trySkim(size int64) (next int64, err error) {
	windowSize := int64(r.sizes.window)
	if windowSize == 0 || size-r.input.Offset() < minWindows*windowSize || !r.spec.canSkim() {
		return math.MaxInt64, nil
	}
	// It pays only if the lines so far were well within what ends it.
	if r.run.selector.Selected() <= (1+r.input.Offset()/windowSize)*maxReadSlices/4 {
		file, ok := blocks.MappedOf(&r.input)
		if !ok || !file.Pays((r.input.Offset()+size)/2, (r.sizes.window+1)/2) { // a file's first pages are small anyway
			return math.MaxInt64, nil
		}
		err = r.skim(file, (size-r.input.Offset())/windowSize)
	}
	return r.input.Offset() + retryWindows*windowSize, err
}

// skim works on up to so many windows, on this thread and on those that are free.
func (r *reading) skim(file blocks.Mapped, windows int64) error {
	shared, start := newChunkSearch(r.ctx, r.Searcher, r.run), r.input.Offset()
	acquired := r.threads.Acquire(windows - 1)
	schedule := blocks.NewFileSchedule[window](windows, 1+acquired)
	r.threads.Run(acquired, func() {
		shared.withWorker(func(w *chunkWorker) {
			steps := &skimSteps{chunkWorker: w, file: file, start: start, size: r.sizes.window, reading: r}
			schedule.Work(r.ctx, steps, new(blocks.Chunks[window]))
		})
	})
	return shared.err
}

// Scan implements [blocks.Steps].
func (s *skimSteps) Scan(next *blocks.Chunk[window]) {
	w, offset := &next.Work, s.start+next.Index*int64(s.size)
	*w = window{stretches: w.stretches[:0]}
	if !s.file.Look(offset, s.size, func(data []byte) { s.skim(w, data, offset) }) {
		*w = window{last: true}
		s.equip(s.searcher) // its matcher may have been stopped anywhere
	}
}

// skim finds the stretches in the bytes of a window, whose first line may have started earlier.
func (s *skimSteps) skim(w *window, data []byte, offset int64) {
	terminator := s.searcher.inspector.Terminator
	sliceSize := max(len(data)/windowSlices, 1)
	end := vector.LastIndexByte(data, terminator) + 1
	toRead := 0
	for from := bytes.IndexByte(data, terminator) + 1; from < end && !w.last; {
		to := min(from+sliceSize, end) - 1
		to += bytes.IndexByte(data[to:], terminator) + 1
		block, isText := s.searcher.inspector.InspectText(data[from:to])
		if isText && !mayMatch(s.units.Filters.Main, block.Data) {
			w.add(stretch{from: offset + int64(from), to: offset + int64(to), lines: int64(block.Lines), notUTF8: block.NotUTF8})
		} else {
			toRead += max(to-from, 1)
		}
		w.last = toRead > maxReadSlices*sliceSize || to <= from // the second if the file has changed
		from = to
	}
	w.last = w.last || len(w.stretches) == 0
}

func (w *window) add(next stretch) {
	last := len(w.stretches) - 1
	if last < 0 || w.stretches[last].to != next.from {
		w.stretches = append(w.stretches, next)
		return
	}
	joined := &w.stretches[last]
	joined.to = next.to
	joined.lines += next.lines
	joined.notUTF8 = joined.notUTF8 || next.notUTF8
}

// Select implements [blocks.Steps].
func (s *skimSteps) Select(c *blocks.Chunk[window]) (more bool) {
	for _, next := range c.Work.stretches {
		more, s.err = s.reading.passOver(next)
		if !more || s.err != nil {
			return false
		}
	}
	return !c.Work.last
}

// passOver searches up to a stretch, and goes on after it. It reports false if the file is not as it was when it was mapped.
func (r *reading) passOver(s stretch) (same bool, err error) {
	for err == nil && r.input.Err == nil && r.input.Offset() < s.from {
		err = r.searchNext(r.input.Next(s.from - r.input.Offset()))
	}
	if err != nil || r.input.Err != nil || r.run.finder.MidLine() {
		return false, err
	}
	r.run.passOver(s)
	return true, r.input.MoveTo(s.to)
}

// Format implements [blocks.Steps]. A window has no output of its own.
func (*skimSteps) Format(*blocks.Chunk[window]) error { return nil }

// Merge implements [blocks.Steps].
func (*skimSteps) Merge(*blocks.Chunk[window]) error { return nil }
