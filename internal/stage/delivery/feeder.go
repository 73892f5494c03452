package delivery

import (
	"bytes"
	"math"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/search"
)

// A lineRange is some whole lines in memory that have the same role.
type lineRange struct {
	start  blocks.Position
	size   int32 // with the last terminator
	role   Role
	single bool // whether it is known to be one line
}

// A lineReceiver is where a feeder's lines go.
type lineReceiver interface {
	line(*Line) error

	// spansFailed is told of an error in finding the spans of the line just received.
	spansFailed(start blocks.Position, cause error) error

	// inTurn does what [Line.InTurn] has asked for the line just received.
	inTurn(start blocks.Position, f func(number int64)) error
}

// A Feeder turns ranges of lines into one [Line] after another. Each thread has one.
type Feeder struct {
	opts *Options
	size int64 // of the input, once its end is known
	line Line

	joins  bool // whether the lines of one entry go to the receiver as one
	joined joinedLine
}

// NewFeeder takes the thread's matcher for the main pattern, and those whose matches are marked too.
func NewFeeder(opts *Options, main *search.Matcher, marked []*search.Matcher) *Feeder {
	return &Feeder{opts: opts, size: math.MaxInt64, joins: len(opts.Plan.Reported()) > 0, line: Line{plan: opts.Plan, spans: spanFinder{main: main, marked: marked}}}
}

func (f *Feeder) shrink() {
	spans := &f.line.spans
	f.line = Line{plan: f.opts.Plan, input: f.line.input, spans: spanFinder{main: spans.main, marked: spans.marked, queued: spans.queued}}
}

// feed gives the receiver each line of a range, whose bytes text starts with.
func (f *Feeder) feed(lines lineRange, text []byte, parsed *fields.Store, to lineReceiver) error {
	start, role := lines.start, lines.role
	text = text[:lines.size]
	for len(text) > 0 {
		end := len(text) - 1
		if !lines.single {
			end = bytes.IndexByte(text, f.opts.Terminator)
		}
		f.line.show(text[:end])
		if err := f.give(start, role, parsed, to); err != nil {
			return err
		}
		text = text[end+1:]
		role = role.later()
		start = blocks.Position{Offset: start.Offset + int64(end) + 1, Line: start.Line + 1}
	}
	return nil
}

// give gives the receiver f.line, whose text has been set.
func (f *Feeder) give(start blocks.Position, role Role, parsed *fields.Store, to lineReceiver) error {
	f.line.parsed = parsed
	if f.joins {
		return f.giveJoined(start, role, to)
	}
	return f.giveLine(start, role, to)
}

func (f *Feeder) giveLine(start blocks.Position, role Role, to lineReceiver) error {
	line := &f.line
	line.Offset = start.Offset
	line.Selected = role == AsSelected || role == AsContinuation
	line.Function = role == AsFunction
	line.Continues = role == AsContinuation
	line.Terminated = start.Offset+line.Len() < f.size
	if f.opts.Numbers {
		line.Number = start.Line + 1
	}
	if err := to.line(line); err != nil {
		return err
	}
	if err := line.text.Err(); err != nil {
		return err
	}
	if asked := line.inTurn; asked != nil {
		line.inTurn = nil
		if err := to.inTurn(start, asked); err != nil {
			return err
		}
	}
	if line.spans.err != nil {
		return to.spansFailed(start, line.spans.err)
	}
	return nil
}
