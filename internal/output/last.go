package output

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// A lastSink holds back an input's lines, and prints only its last few units. When a live input
// has no more of a backlog, it prints those, and from then on each line as it comes.
type lastSink struct {
	sink    *lineSink
	printer linePrinter
	printed Buffer // by that, for the newer generation
	holding bool
	live    bool  // whether it has caught up. Such a sink has only one input.
	dropped int64 // units

	// When the newer has enough units, the older is dropped.
	older, newer *generation
}

// A generation is the output of some units.
type generation struct {
	text   spool.Spool
	starts spool.Spool // for each unit, its offset in text and what the input's counter had before it
	times  spool.Spool // for [Merged]: the marks of text
	units  int64
}

const unitStartSize = 32

func (g *generation) reset() {
	g.text.Reset()
	g.starts.Reset()
	g.times.Reset()
	g.units = 0
}

// printFrom adds the text from an offset on to out, each part with its time if it has one.
func (g *generation) printFrom(offset int64, out *Buffer) error {
	var (
		records = bufio.NewReaderSize(io.NewSectionReader(&g.times, 0, g.times.Len()), int(min(g.times.Len(), smallBuffer)))
		text    = bufio.NewReaderSize(io.NewSectionReader(&g.text, offset, g.text.Len()-offset), int(min(g.text.Len(), bufferSize/4)))
		record  [timeMarkSize]byte
		times   []timeMark // of the text at offset
	)
	for offset < g.text.Len() {
		end := g.text.Len()
		if _, err := io.ReadFull(records, record[:]); err == nil {
			end = int64(binary.LittleEndian.Uint64(record[:]))
		} else if !errors.Is(err, io.EOF) {
			return err
		}
		for offset < end {
			part, err := text.Peek(int(min(end-offset, int64(text.Size()))))
			out.addBlock(part, times)
			if err := cmp.Or(err, out.err); err != nil {
				return err
			}
			_, _ = text.Discard(len(part)) // it is in the buffer
			offset += int64(len(part))
		}
		times = append(times[:0], timeMark{key: spool.TimeKey(record[8:])})
	}
	return nil
}

func newLastSink(sink *lineSink) *lastSink {
	s := &lastSink{sink: sink, older: new(generation), newer: new(generation)}
	s.printed = Buffer{w: s, limit: smallBuffer}
	s.printer = newLinePrinter(&s.printed, sink.opts, sink.syntax)
	return s
}

// Write takes what has been printed.
func (s *lastSink) Write(p []byte) (int, error) {
	for _, mark := range s.printed.times {
		var record [timeMarkSize]byte
		binary.LittleEndian.PutUint64(record[:], uint64(s.newer.text.Len()+int64(mark.at)))
		copy(record[8:], mark.key[:])
		if _, err := s.newer.times.Write(record[:]); err != nil {
			return 0, err
		}
	}
	return s.newer.text.Write(p)
}

func (s *lastSink) Begin(in *input.Input) {
	s.sink.Begin(in)
	s.printer.series = series{}
	s.printed.err = nil
	s.holding = !s.live
	s.dropped = 0
}

func (s *lastSink) Lines() stage.Sink { return stage.Sink{Line: s.line} }

func (s *lastSink) line(line *delivery.Line) error {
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
	binary.LittleEndian.PutUint64(start[16:], uint64(s.printer.counter.lines))
	binary.LittleEndian.PutUint64(start[24:], uint64(s.printer.counter.markup))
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
		s.sink.out.Report(Message{Input: s.sink.name, Err: err, Failure: true})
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
	lines.counter.lines -= int64(binary.LittleEndian.Uint64(start[16:]))
	lines.counter.markup -= int64(binary.LittleEndian.Uint64(start[24:]))

	err := cmp.Or(s.sink.merge(&lines, nil, nil), first.printFrom(offset, &s.sink.out.Buffer))
	if err == nil && first == s.older {
		err = s.newer.printFrom(0, &s.sink.out.Buffer)
	}
	return err
}

func (s *lastSink) End(result stage.Result) Tally {
	s.stopHolding()
	result.Selected -= s.dropped
	return s.sink.End(result)
}
