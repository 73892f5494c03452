package output

import (
	"cmp"
	"encoding/binary"
	"io"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// A lastSink holds back an input's lines, and prints only its last few units. When a live input
// has no more of a backlog, it prints those, and from then on each line as it comes.
type lastSink struct {
	sink    *lineSink
	printer linePrinter
	printed buffer // by that, for the newer generation
	holding bool
	live    bool  // whether it has caught up. Such a sink has only one input.
	dropped int64 // units

	// When the newer has enough units, the older is dropped.
	older, newer *generation
}

// A generation is the output of some units.
type generation struct {
	text   spool.Spool
	starts spool.Spool // for each unit, its offset in text and the input's matches before it
	units  int64
}

const unitStartSize = 16

func (g *generation) reset() {
	g.text.Reset()
	g.starts.Reset()
	g.units = 0
}

func newLastSink(sink *lineSink) *lastSink {
	s := &lastSink{sink: sink, older: new(generation), newer: new(generation)}
	s.printed = buffer{w: s, limit: smallBuffer}
	s.printer = newLinePrinter(&s.printed, sink.opts, &sink.label)
	return s
}

// Write takes what has been printed.
func (s *lastSink) Write(p []byte) (int, error) { return s.newer.text.Write(p) }

func (s *lastSink) Begin(in *input.Input) {
	s.sink.Begin(in)
	s.printer.series = series{}
	s.printed.err = nil
	s.holding = !s.live
	s.dropped = 0
}

func (s *lastSink) Lines() stage.Sink { return stage.Sink{Line: s.line} }

func (s *lastSink) line(line *stage.Line) error {
	if !s.holding {
		return s.sink.line(line)
	}
	if !line.Continues {
		if err := s.beginUnit(); err != nil {
			return err
		}
	}
	return s.printer.print(line)
}

func (s *lastSink) beginUnit() error {
	if s.newer.units == s.sink.opts.Last {
		if err := s.printed.flush(); err != nil {
			return err
		}
		s.dropped += s.older.units
		s.older.reset()
		s.older, s.newer = s.newer, s.older
	}
	var start [unitStartSize]byte
	binary.LittleEndian.PutUint64(start[:], uint64(s.newer.text.Len()+int64(len(s.printed.buf))))
	binary.LittleEndian.PutUint64(start[8:], uint64(s.printer.counter.matches))
	s.newer.units++
	_, err := s.newer.starts.Write(start[:])
	return err
}

// CatchUp implements [Holder].
func (s *lastSink) CatchUp() {
	s.live = true
	s.stopHolding()
}

func (s *lastSink) stopHolding() {
	if !s.holding {
		return
	}
	s.holding = false
	if err := s.release(); err != nil && s.sink.out.err == nil {
		s.sink.out.Report(Message{Input: s.sink.label.plain, Err: err, Failure: true})
	}
	s.older.reset()
	s.newer.reset()
}

// release prints the newer generation, after as much of the older as it takes.
func (s *lastSink) release() error {
	if err := s.printed.flush(); err != nil || s.newer.units == 0 {
		return err
	}
	skipped := max(s.older.units-(s.sink.opts.Last-s.newer.units), 0)
	s.dropped += skipped
	first, from := s.older, skipped
	if skipped == s.older.units {
		first = s.newer
		from = 0
	}
	var start [unitStartSize]byte
	if _, err := first.starts.ReadAt(start[:], from*unitStartSize); err != nil {
		return err
	}
	offset := int64(binary.LittleEndian.Uint64(start[:]))
	lines := s.printer.series
	lines.counter.matches -= int64(binary.LittleEndian.Uint64(start[8:]))

	text := io.Reader(io.NewSectionReader(&first.text, offset, first.text.Len()-offset))
	if first == s.older {
		text = io.MultiReader(text, io.NewSectionReader(&s.newer.text, 0, s.newer.text.Len()))
	}
	err := s.sink.merge(&lines, nil)
	_, copyErr := io.Copy(blockWriter{&s.sink.out.buffer}, text)
	return cmp.Or(err, copyErr)
}

// A blockWriter adds to a buffer.
type blockWriter struct{ out *buffer }

func (w blockWriter) Write(p []byte) (int, error) {
	w.out.addBlock(p)
	return len(p), w.out.err
}

func (s *lastSink) End(result stage.Result) Tally {
	s.stopHolding()
	result.Selected -= s.dropped
	return s.sink.End(result)
}

// A Holder is a sink that holds lines back until an input's end.
type Holder interface {
	// CatchUp is for a live input whose backlog has been searched. The sink prints what it holds,
	// and holds nothing more of that input.
	CatchUp()
}
