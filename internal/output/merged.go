package output

import (
	"cmp"
	"sync"
	"time"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

const (
	releaseInterval = 50 * time.Millisecond
	maxPiece        = 64 << 10 // of text, in one record of the timeline
)

// Merged is the report that prints the lines of all inputs in order of time. Lines of the same
// time stay in the order of the inputs.
type Merged struct{}

// Needs implements [Report]. Until the backlog has been searched, any line may be the oldest.
func (Merged) Needs(opts *Options) Needs {
	claim := conflict.Claim{Option: "merge", Needs: conflict.NoContext | conflict.WholeInputs, Denies: conflict.InputsApart | conflict.OnlyReport}
	return Needs{Claim: claim, Detail: WholeLines, Times: true, Fields: opts.Format.Fields, Update: releaseInterval, AfterBacklog: true}
}

// Start implements [Report].
func (Merged) Start(_ *Options, console Console) Collector {
	write := func(r spool.Record) error {
		_, err := console.Write(r.Value)
		return err
	}
	return &merger{Console: console, Timeline: NewTimeline(write)}
}

type merger struct {
	Console
	*Timeline
	key     spool.TimeKey // of the line under way
	batches sync.Pool     // of *timedText
}

func (m *merger) NewSink(w *Writer, opts *Options) Sink {
	timed := *opts
	timed.Format.timed = true
	w.w = &timedWriter{out: w, merger: m, terminator: opts.Format.lineEnd()}
	return newLineOrLastSink(w, &timed)
}

func (m *merger) Update() error { return cmp.Or(m.Release(time.Now()), m.Flush()) }

// add puts text on the timeline. Any of it before its first mark goes on with a long line.
func (m *merger) add(batch *timedText) error {
	defer m.batches.Put(batch)
	for at, marks := 0, batch.marks; at < len(batch.text); {
		end := min(len(batch.text), at+maxPiece)
		for ; len(marks) > 0 && marks[0].at <= at; marks = marks[1:] {
			m.key = marks[0].key
		}
		if len(marks) > 0 {
			end = min(end, marks[0].at)
		}
		if err := m.Add(m.key, batch.text[at:end]); err != nil {
			return err
		}
		at = end
	}
	return nil
}

// A timedText is printed lines on their way to the merger.
type timedText struct {
	text  []byte
	marks []timeMark
}

// A timedWriter takes a writer's output, and passes it to the merger together with its times.
type timedWriter struct {
	out        *Writer
	merger     *merger
	terminator byte
}

func (w *timedWriter) Write(p []byte) (int, error) {
	batch, reused := w.merger.batches.Get().(*timedText)
	if !reused {
		batch = new(timedText)
	}
	batch.text = append(batch.text[:0], p...)
	batch.marks = append(batch.marks[:0], w.out.times...)
	size := cap(batch.text) + timeMarkSize*cap(batch.marks)
	return len(p), w.out.pass(size, p[len(p)-1] == w.terminator, func() error { return w.merger.add(batch) })
}

// A timedFormatter marks the output of another with the time of each line.
type timedFormatter struct {
	out   *Buffer
	inner Formatter
}

func (p *timedFormatter) Line(line *delivery.Line) (withheld bool) {
	var key spool.TimeKey // a line without a time comes first
	if t, known := line.Time(); known {
		key = spool.KeyOf(t)
	}
	if last := len(p.out.times) - 1; last < 0 || p.out.times[last].key != key {
		p.out.times = append(p.out.times, timeMark{at: len(p.out.buf), key: key})
	}
	return p.inner.Line(line)
}
