package sgrep

import (
	"bytes"
	"slices"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

const (
	// batchSize is how many bytes of matches are gathered before they are passed on. A branch
	// keeps up to branchSize before it waits for its turn.
	batchSize  = 128 << 10
	branchSize = budget.ChunkOutput

	// About what a Match takes beside its text, and what each of its spans and fields does.
	matchOverhead = 128
	spanSize      = 16
	fieldOverhead = 64
)

// A matchBatch is matches on their way to the loop.
type matchBatch struct {
	matches []Match
	size    int // in bytes
}

func (b *matchBatch) add(matches ...Match) {
	b.matches = append(b.matches, matches...)
	for i := range matches {
		m := &matches[i]
		b.size += matchOverhead + len(m.Text) + spanSize*len(m.Spans)
		for _, value := range m.Fields {
			b.size += fieldOverhead + len(value)
		}
	}
}

// take empties the batch.
func (b *matchBatch) take() (taken matchBatch) {
	taken = *b
	*b = matchBatch{}
	return taken
}

// A matchSink makes a [Match] of each line of one worker's inputs.
type matchSink struct {
	out     *output.Writer
	opts    *output.Options
	deliver func([]Match) error // is called in the order of the output
	timed   bool

	name    string
	batch   matchBatch
	tooLong atomic.Bool // whether a line of the present input was, for its fields

	caughtUp bool      // whether it is live and past its backlog, so that no line is held
	held     [][]Match // under Last, the latest units
}

func (s *matchSink) Begin(in *input.Input) { s.name = in.Name }

func (s *matchSink) Lines() stage.Sink {
	if s.opts.Last > 0 {
		return stage.Sink{Line: s.hold}
	}
	return stage.Sink{
		Line:   func(line *delivery.Line) error { return s.add(s.matchOf(line)) },
		Branch: func(wait func() error) stage.Branch { return &matchBranch{sink: s, wait: wait} },
	}
}

// matchOf may be called on any thread.
func (s *matchSink) matchOf(line *delivery.Line) Match {
	text := bytes.NewBuffer(make([]byte, 0, line.Len()))
	_, _ = line.WriteTo(text) // the search tells of a failure
	m := Match{Input: s.name, Number: line.Number, Offset: line.Offset, Text: text.Bytes(), Context: !line.Selected, Function: line.Function}
	if line.Selected != s.opts.Format.Invert && !line.Function {
		m.Spans = slices.Collect(line.Spans())
	}
	if t, known := line.Time(); known && s.timed {
		m.Time = t
	}
	if s.opts.Format.Fields != nil {
		m.Fields = s.fieldsOf(line)
	}
	return m
}

func (s *matchSink) fieldsOf(line *delivery.Line) map[string]string {
	values, err := line.Fields()
	if err != nil {
		s.tooLong.Store(true)
	}
	byPath := make(map[string]string, len(values))
	for i := range min(len(values), len(s.opts.Format.Fields)) { // a report may want further ones
		if values[i].Kind != fields.Missing {
			byPath[s.opts.Format.Fields[i]] = string(values[i].AppendText(nil))
		}
	}
	return byPath
}

func (s *matchSink) add(matches ...Match) error {
	s.batch.add(matches...)
	if s.batch.size >= batchSize {
		s.passBatch()
	}
	return s.out.Err()
}

func (s *matchSink) passBatch() { s.pass(s.batch.take()) }

func (s *matchSink) pass(batch matchBatch) {
	if len(batch.matches) > 0 {
		_ = s.out.Pass(batch.size, func() error { return s.deliver(batch.matches) }) // the writer keeps its error
	}
}

func (s *matchSink) hold(line *delivery.Line) error {
	switch m, newest := s.matchOf(line), len(s.held)-1; {
	case s.caughtUp:
		return s.add(m)
	case line.Continues && newest >= 0:
		s.held[newest] = append(s.held[newest], m)
	default:
		s.held = append(s.held, []Match{m})
	}
	if int64(len(s.held)) > s.opts.Last {
		s.held[0] = nil
		s.held = s.held[1:]
	}
	return nil
}

func (s *matchSink) release() {
	for _, unit := range s.held {
		_ = s.add(unit...) // the writer keeps its error
	}
	s.held = nil
}

// CatchUp implements [output.Holder].
func (s *matchSink) CatchUp() {
	s.caughtUp = true
	s.release()
}

func (s *matchSink) End(result stage.Result) output.Tally {
	s.release()
	s.passBatch()
	if s.tooLong.Swap(false) {
		s.out.Report(output.Message{Input: s.name, Err: fields.ErrTooLong, Failure: true})
	}
	if result.Hidden && !s.opts.SkipBinary {
		s.out.ReportBinary(s.name)
	}
	return output.Tally{Selected: result.Selected}
}

// A matchBranch makes the matches of a part of a large file, on any thread.
type matchBranch struct {
	sink  *matchSink
	wait  func() error
	batch matchBatch
}

func (b *matchBranch) Line(line *delivery.Line) error {
	b.batch.add(b.sink.matchOf(line))
	if b.batch.size < branchSize {
		return nil
	}
	if err := b.wait(); err != nil {
		return err
	}
	return b.Merge()
}

func (b *matchBranch) Merge() error {
	b.sink.passBatch()
	b.sink.pass(b.batch.take())
	return b.sink.out.Err()
}
