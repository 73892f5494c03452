package sgrep

import (
	"context"
	"errors"
	"iter"
	"time"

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

	// Function tells that it is the context that [Options.ShowFunction] asks for. It then has no Spans.
	Function bool

	// Fields has the value of each of [Options.Fields] that the line has. A string is without
	// its quotes and escapes, and an object or an array is its JSON.
	Fields map[string]string

	// Time is that of the line or its record, under [Options.Merge]. It is zero for the lines
	// before an input's first timestamp.
	Time time.Time
}

// Matches searches the inputs, and yields their selected lines and context. Files, readers and
// downloads come in the order of the inputs, and the files of a directory in the order of their
// names. The lines of sockets and followed files come as they arrive. [Options.Merge] and
// [Files.Order] give other orders.
//
// An error for one input is an [*InputError], and the search goes on. If ctx ends the search,
// the last thing yielded is its cause. The search runs ahead of the loop by a bounded amount
// of memory, but each line is held whole. To leave the loop ends it.
func (s *Searcher) Matches(ctx context.Context, inputs ...Input) iter.Seq2[Match, error] {
	return func(yield func(Match, error) bool) {
		console := &channelConsole{events: make(chan event), left: make(chan struct{}), warn: s.warn}
		config := s.configFor(inputs, matchReport{merge: s.merge, give: console.give})
		config.Output.Format.Numbers = true
		plan, err := resolve(config)
		if err != nil {
			yield(Match{}, err)
			return
		}
		running, stop := context.WithCancel(ctx)
		go func() {
			defer close(console.events)
			if _, err := pipeline.New(plan, console).Execute(running); err != nil {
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
		if yieldEvents(console.events, yield) && ctx.Err() != nil {
			yield(Match{}, context.Cause(ctx))
		}
	}
}

// yieldEvents reports whether the loop has taken them all.
func yieldEvents(events <-chan event, yield func(Match, error) bool) bool {
	for e := range events {
		if e.err != nil && !yield(Match{}, e.err) {
			return false
		}
		for _, m := range e.matches {
			if !yield(m, nil) {
				return false
			}
		}
	}
	return true
}

// An event is some matches, or an error.
type event struct {
	matches []Match
	err     error
}

// errLeft ends the search of a loop that has been left.
var errLeft = errors.New("no more matches are wanted")

// A channelConsole hands matches and errors to the goroutine of the loop.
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

func (c *channelConsole) give(matches []Match) error {
	if !c.send(event{matches: matches}) {
		return errLeft
	}
	return nil
}

// Write gets nothing, as matches are not printed.
func (c *channelConsole) Write(p []byte) (int, error) { return len(p), nil }

func (c *channelConsole) Flush() error { return nil }

func (c *channelConsole) Report(m output.Message) {
	if err := c.warn.errorOf(m); err != nil {
		c.send(event{err: err})
	}
}
