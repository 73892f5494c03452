package stage

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"math"
	"sync"
	"time"

	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/search"
)

// An Input is a reader, and what else a search may be told of it.
type Input struct {
	io.Reader

	// Changed is when it was last written to. A timestamp without a year takes
	// the latest that does not put it after then. Zero means now.
	Changed time.Time

	// From and To, unless that is zero, keep the search to a part of a file. Each
	// moves on to the start of a line or record, so that parts that meet give the
	// sink what one search would, but for context and [Options.MaxCount]. A reader
	// that is not a file belongs wholly to the part that starts at 0.
	From, To int64

	// Alone spares the reading of what lies before From, unless line numbers need it. A NUL
	// there then does not make the part binary, but for one at the very start of the file.
	Alone bool
}

// A part is the stretch of a file that is searched.
type part struct {
	from, to int64
	first    int64    // where a search of all parts would start
	time     lineTime // of the line before it
}

// bisects reports whether only the window of time is read of a file.
func (s *spec) bisects() bool { return s.query.Sorted && s.query.windowed() && !s.Passthru }

// findPart settles which part of a file a run is to search. Unless that starts at 0, the
// run has then learnt the format of the timestamps.
func findPart(ctx context.Context, r *run, f *io.SectionReader, in *Input) (part, error) {
	prober := newProber(ctx, r.searcher, r.matchers, f)
	p := part{from: prober.edge(in.From), to: f.Size()}
	if in.To > 0 {
		p.to = prober.edge(in.To)
	}
	if r.spec.bisects() {
		since, until, sorted := prober.window()
		doubted := prober.doubted || r.matchers.timestamps.Undecided() // the samples then prove nothing
		r.result.Unsorted = !sorted && !doubted
		if sorted && !doubted {
			p = part{from: max(p.from, since), to: min(p.to, until), first: since}
		}
	}
	if in.Alone {
		p.first = p.from
	}
	switch {
	case p.from == 0:
		r.forgetTimestamps(stamp.Source{Changed: in.Changed, File: true}) // it learns again as it goes
	case p.from < p.to && r.matchers.timestamps != nil:
		p.time = prober.timeBefore(p.from)
	}
	r.matchers.reset(search.File)
	return p, prober.err
}

// enter puts a run at the start of the part, as if it had read all before. It returns that
// position, and if it has not counted the lines before it, a function that does.
func (p part) enter(ctx context.Context, r *run, f *io.SectionReader, head []byte) (start position, uncounted func() int64, err error) {
	s := r.searcher
	start.offset = p.from
	nul := int64(-1) // a NUL further up makes the part binary, if a search of all parts would meet it
	switch {
	case s.spec.Numbers && r.selector.wantsLines:
		start.line, nul, err = s.survey(ctx, f, 0, p.from)
	default:
		uncounted = sync.OnceValue(func() int64 {
			lines, _, _ := s.survey(ctx, f, 0, p.from) // a failure only makes a message's number too low
			return lines
		})
		if s.spec.Binary != BinaryIsText {
			_, nul, err = s.survey(ctx, f, p.first, p.from)
		}
	}
	if early := bytes.IndexByte(head[:min(s.sizes.sniff, len(head))], 0); early >= 0 {
		nul = int64(early)
	}

	r.moveTo(start)
	r.text.dropBefore(start.offset)
	r.selector.next = start
	r.assembler.time = p.time
	if p.time.doubt != nil {
		before, _, _ := s.survey(ctx, f, 0, p.time.source) // a failure only makes a message's number too low
		r.assembler.time.source = before + 1
		if uncounted != nil {
			r.assembler.time.source -= uncounted()
		}
	}
	if err == nil && nul >= 0 && s.spec.Binary != BinaryIsText {
		r.result.Binary = true
		r.result.BinaryAt = nul
		err = errFinished
		if s.spec.Binary != SkipBinary {
			err = r.turnBinary()
		}
	}
	return start, uncounted, err
}

// survey counts the lines between two offsets, on all threads that are free, and
// finds the first NUL there or -1.
func (s *Searcher) survey(ctx context.Context, f io.ReaderAt, from, to int64) (lines, nul int64, err error) {
	if from == to {
		return 0, -1, nil
	}
	var mu sync.Mutex // guards from and the results
	blocks := (to - from) / int64(s.sizes.block)
	nul = math.MaxInt64
	s.threads.run(s.threads.acquire((blocks-1)/minChunks), func() {
		buffer := make([]byte, s.sizes.block)
		mu.Lock()
		defer mu.Unlock()
		for from < to && err == nil {
			offset := from
			data := buffer[:min(int64(len(buffer)), to-from)]
			from += int64(len(data))
			mu.Unlock()
			readErr := readFull(f, data, offset)
			b := s.newBlock(data)
			mu.Lock()
			lines += int64(b.lines)
			if b.nul >= 0 {
				nul = min(nul, offset+int64(b.nul))
			}
			err = cmp.Or(err, readErr, context.Cause(ctx))
		}
	})
	if nul == math.MaxInt64 {
		nul = -1
	}
	return lines, nul, err
}
