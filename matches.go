package sgrep

import (
	"bytes"
	"context"
	"errors"
	"iter"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/search"
)

// A Match is a selected line, or a line of its context. The caller may keep it.
type Match struct {
	// Input is the name of the file, URL or reader. That of a member of an archive is
	// "archive!member".
	Input string

	Number  int64         // of the line, from 1
	Offset  int64         // of the line in the decoded input
	Text    []byte        // the line, without its terminator
	Spans   []search.Span // where the patterns match in Text
	Context bool          // whether it is context, and not selected
}

// Matches searches the inputs, and yields their selected lines and context. Files, readers and
// downloads come in the order of the inputs, and the files of a directory in the order of their
// names. The lines of sockets and followed files come as they arrive.
//
// An error for one input is an [*InputError], and the search goes on. If ctx ends the search,
// the last thing yielded is its cause. The search runs ahead of the loop by a bounded amount
// of memory, but each line is held whole. To leave the loop ends it.
func (s *Searcher) Matches(ctx context.Context, inputs ...Input) iter.Seq2[Match, error] {
	return func(yield func(Match, error) bool) {
		config := s.configFor(inputs, output.Options{Format: output.Format{Syntax: output.Packed, Numbers: true}})
		running, stop := context.WithCancel(ctx)
		console := &channelConsole{events: make(chan event), left: make(chan struct{}), warn: s.warn}
		go func() {
			defer close(console.events)
			if _, err := pipeline.New(config, console).Execute(running); err != nil {
				console.send(event{err: err})
			}
		}()
		defer func() {
			close(console.left)
			stop()
			for range console.events { // no input is in use once it is closed
				continue
			}
		}()
		if yieldEvents(console.events, config.Pattern.Terminator(), yield) && ctx.Err() != nil {
			yield(Match{}, context.Cause(ctx))
		}
	}
}

// yieldEvents reports whether the loop has taken them all.
func yieldEvents(events <-chan event, terminator byte, yield func(Match, error) bool) bool {
	var partial []byte // a line that goes on in the next event
	for e := range events {
		if e.err != nil && !yield(Match{}, e.err) {
			return false
		}
		for data := e.packed; len(data) > 0; {
			line, rest, ended := bytes.Cut(data, []byte{terminator})
			data = rest
			partial = append(partial, line...)
			if !ended {
				break
			}
			u := output.Unpack(partial)
			partial = nil
			if !yield(Match{Input: u.Input, Number: u.Number, Offset: u.Offset, Text: u.Text, Spans: u.Spans, Context: !u.Selected}, nil) {
				return false
			}
		}
	}
	return true
}

// An event is some output, or an error.
type event struct {
	packed []byte
	err    error
}

// errLeft ends the search of a loop that has been left.
var errLeft = errors.New("no more matches are wanted")

// A channelConsole hands the pipeline's output to the goroutine of the loop.
type channelConsole struct {
	events chan event
	left   chan struct{} // closed when the loop has ended
	warn   warner
}

func (c *channelConsole) send(e event) (sent bool) {
	select {
	case <-c.left:
		return false
	default:
	}
	c.events <- e
	return true
}

func (c *channelConsole) Write(p []byte) (int, error) {
	if !c.send(event{packed: bytes.Clone(p)}) {
		return 0, errLeft
	}
	return len(p), nil
}

func (c *channelConsole) Flush() error { return nil }

func (c *channelConsole) Report(m output.Message) {
	if err := c.warn.errorOf(m); err != nil {
		c.send(event{err: err})
	}
}
