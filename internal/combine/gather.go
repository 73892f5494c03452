package combine

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/spool"
	"github.com/sgrep/sgrep/internal/wire"
)

// errNoPart is only a warning, as for the log of a run that was retried. The numbers of the shards tell whether any is missing.
var errNoPart = errors.New("passed over, as it holds no partial result")

// A line is one of a partial result, and where it was found.
type line struct {
	partial.Line
	input  []byte
	number int64 // in that
}

func (l *line) place() string { return fmt.Sprintf("%s:%d", l.input, l.number) }

// A pile has the lines of all inputs, sorted by their shard and their number. As a report, it is given them by a search.
type pile struct {
	mu         sync.Mutex
	sorter     *spool.Sorter
	first      partial.ID // of the first line; zero if there is none
	key, value []byte
}

func newPile() *pile { return &pile{sorter: spool.NewSorter(budget.PartLines)} }

func (p *pile) add(l *line) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.first.Count == 0 {
		p.first = l.Shard
	}
	p.key = binary.BigEndian.AppendUint64(p.key[:0], uint64(l.Shard.Count<<32|l.Shard.Index))
	p.key = binary.BigEndian.AppendUint64(p.key, uint64(l.Number))
	p.value = wire.AppendCount(wire.AppendText(wire.AppendFlag(p.value[:0], l.Last), l.input), l.number)
	p.value = append(p.value, l.Data...)
	return p.sorter.Add(p.key, p.value)
}

// each yields lines that are valid until the next.
func (p *pile) each(yield func(*line) error) error {
	var (
		l line
		r wire.Reader
	)
	return p.sorter.Each(func(record spool.Record) error {
		shard := int64(binary.BigEndian.Uint64(record.Key))
		l.Shard = partial.ID{Index: shard & math.MaxUint32, Count: shard >> 32}
		l.Number = int64(binary.BigEndian.Uint64(record.Key[8:]))
		r.Reset(record.Value)
		l.Last = r.Flag()
		l.input = r.Text()
		l.number = r.Count(math.MaxInt64)
		l.Data = r.Rest()
		return yield(&l)
	})
}

func (p *pile) close() { p.sorter.Close() }

// Needs implements [output.Report].
func (*pile) Needs(*output.Options) output.Needs {
	return output.Needs{Detail: output.SelectedParts, Numbers: true}
}

// Start implements [output.Report].
func (p *pile) Start(_ *output.Options, console output.Console) output.Collector {
	newSink := func(w *output.Writer, _ *output.Options) output.Sink { return &sink{out: w, pile: p} }
	return output.Direct{Console: console, Sinks: newSink}
}

// A sink puts the lines of partial results on the pile. It passes over all others, as a job's log may have any.
type sink struct {
	out  *output.Writer
	pile *pile
	line line

	// These are about the present input.
	found, damaged     bool
	others, firstOther int64
}

func (s *sink) Begin(in *input.Input) {
	*s = sink{out: s.out, pile: s.pile, line: s.line}
	s.line.input = append(s.line.input[:0], in.Name...)
}

func (s *sink) Lines() stage.Sink { return stage.Sink{Line: s.take} }

func (s *sink) take(given *delivery.Line) error {
	s.line.number = given.Number
	text := given.From(0)
	rest, err := s.line.Cut(text)
	if errors.Is(err, partial.ErrNoLine) {
		s.passOver(text)
		return nil
	}
	s.found = true
	for ; err == nil; rest, err = s.line.Cut(rest) { // a line may have lost its end
		if err := s.pile.add(&s.line); err != nil {
			return err
		}
	}
	if !errors.Is(err, partial.ErrNoLine) && !s.damaged {
		s.damaged = true
		s.report(given.Number, err, true)
	}
	return nil
}

func (s *sink) passOver(text []byte) {
	if len(bytes.TrimSpace(text)) == 0 {
		return
	}
	if s.others == 0 {
		s.firstOther = s.line.number
	}
	s.others++
}

func (s *sink) End(stage.Result) output.Tally {
	switch {
	case s.others == 0:
	case !s.found:
		s.report(0, errNoPart, false)
	default:
		s.report(s.firstOther, &OtherLinesError{Count: s.others}, false)
	}
	return output.Tally{}
}

func (s *sink) report(number int64, err error, failure bool) {
	s.out.Report(output.Message{Input: string(s.line.input), Line: number, Err: err, Failure: failure})
}

// An OtherLinesError is the warning for an input that has more than partial results.
type OtherLinesError struct{ Count int64 }

func (e *OtherLinesError) Error() string {
	return fmt.Sprintf("passed over this and any other line that is of no partial result, %d in all", e.Count)
}
