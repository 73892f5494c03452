package stage

import (
	"bytes"
	"math"
)

// A lineRange is some whole lines in memory that have the same role.
type lineRange struct {
	start  position
	size   int32 // with the last terminator
	role   role
	single bool // whether it is known to be one line
}

// A lineReceiver is where a feeder's lines go.
type lineReceiver interface {
	line(*Line) error

	// spansFailed is told of an error in finding the spans of the line just received.
	spansFailed(start position, cause error) error
}

// A lineFeeder turns ranges of lines into one [Line] after another. Each thread has one.
type lineFeeder struct {
	spec *spec
	size int64 // of the input, once its end is known
	line Line
}

func newLineFeeder(spec *spec, m *matchers) *lineFeeder {
	return &lineFeeder{spec: spec, size: math.MaxInt64, line: Line{paths: spec.Fields, spans: spanFinder{matchers: m}}}
}

// shrink lets go of all buffers.
func (f *lineFeeder) shrink() {
	f.line = Line{paths: f.spec.Fields, spans: spanFinder{matchers: f.line.spans.matchers, queued: f.line.spans.queued}}
}

// feed gives the receiver each line of a range, whose bytes text starts with.
func (f *lineFeeder) feed(lines lineRange, text []byte, to lineReceiver) error {
	start, role := lines.start, lines.role
	text = text[:lines.size]
	for len(text) > 0 {
		end := len(text) - 1
		if !lines.single {
			end = bytes.IndexByte(text, f.spec.terminator)
		}
		f.line.show(text[:end])
		if err := f.give(start, role, to); err != nil {
			return err
		}
		text = text[end+1:]
		role = role.later()
		start = position{start.offset + int64(end) + 1, start.line + 1}
	}
	return nil
}

// give gives the receiver f.line, whose text has been set.
func (f *lineFeeder) give(start position, role role, to lineReceiver) error {
	line := &f.line
	line.Offset = start.offset
	line.Selected = role != asContext
	line.Continues = role == asContinuation
	line.Terminated = start.offset+line.Len() < f.size
	if f.spec.Numbers {
		line.Number = start.line + 1
	}
	if err := to.line(line); err != nil {
		return err
	}
	if err := line.text.Err(); err != nil {
		return err
	}
	if line.spans.err != nil {
		return to.spansFailed(start, line.spans.err)
	}
	return nil
}
