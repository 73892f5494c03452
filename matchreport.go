package sgrep

import (
	"cmp"
	"errors"
	"time"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// A matchReport is the report that gives lines to a Go program, as values.
type matchReport struct {
	merge bool
	give  func([]Match) error
}

func (r matchReport) Needs(opts *output.Options) output.Needs {
	if r.merge {
		return output.Merged{}.Needs(opts)
	}
	return output.Lines{}.Needs(opts)
}

func (r matchReport) Start(_ *output.Options, console output.Console) output.Collector {
	if !r.merge {
		return output.Direct{Console: console, Sinks: r.sinks(r.give)}
	}
	m := &matchMerger{give: r.give}
	m.Direct = output.Direct{Console: console, Sinks: r.sinks(m.add)}
	m.timeline = output.NewTimeline(m.take)
	return m
}

func (r matchReport) sinks(deliver func([]Match) error) func(*output.Writer, *output.Options) output.Sink {
	return func(w *output.Writer, opts *output.Options) output.Sink {
		s := &matchSink{out: w, opts: opts, deliver: deliver, timed: r.merge}
		w.Pending = s.passBatch
		return s
	}
}

// maxMergedLine keeps a record within what a timeline can hold.
const maxMergedLine = 1 << 30

var errLongMergedLine = errors.New("sgrep: a line of more than 1 GiB cannot be merged")

// A matchMerger puts matches in order of time. They may not fit in memory, so its timeline has
// them in a form that can go to a temporary file.
type matchMerger struct {
	output.Direct
	give     func([]Match) error
	timeline *output.Timeline
	record   []byte
	ready    matchBatch
}

func (m *matchMerger) add(matches []Match) error {
	for i := range matches {
		var key spool.TimeKey
		if t := matches[i].Time; !t.IsZero() {
			key = spool.KeyOf(t)
		}
		m.record = appendMatch(m.record[:0], &matches[i])
		if len(m.record) > maxMergedLine {
			return errLongMergedLine
		}
		if err := m.timeline.Add(key, m.record); err != nil {
			return err
		}
	}
	return nil
}

func (m *matchMerger) take(r spool.Record) error {
	match := readMatch(r.Value)
	if spool.TimeKey(r.Key) != (spool.TimeKey{}) {
		match.Time = spool.TimeOf(r.Key)
	}
	m.ready.add(match)
	if m.ready.size < batchSize {
		return nil
	}
	return m.giveReady()
}

func (m *matchMerger) giveReady() error {
	if len(m.ready.matches) == 0 {
		return nil
	}
	return m.give(m.ready.take().matches)
}

func (m *matchMerger) Update() error { return cmp.Or(m.timeline.Release(time.Now()), m.giveReady()) }

func (m *matchMerger) Finish(total output.Tally) error {
	return cmp.Or(m.timeline.Finish(total), m.giveReady())
}

func (m *matchMerger) Close() { m.timeline.Close() }
