package output

import (
	"errors"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// ErrAnswered ends the run at the first selected line, under [FirstAnswer].
var ErrAnswered = errors.New("a line is selected")

// A Summary is a report that prints at most one line for each input.
type Summary uint8

// The summaries. Where several are asked for, a later one overrides an earlier one.
const (
	Count            Summary = iota + 1 // of the selected lines
	MatchCount                          // of the matches in them
	NameIfSelected                      // if it has a selected line
	NameIfUnselected                    // if it has none
	Nothing                             // but all inputs are searched
	FirstAnswer                         // nothing, and the first selected line ends the run with [ErrAnswered]
)

// Needs implements [Report].
func (s Summary) Needs(*Options) Needs {
	needs := Needs{Claim: conflict.Claim{Needs: conflict.WholeInputs, Denies: conflict.PrintedLines | conflict.OnlyReport}}
	switch s {
	case Count:
		needs.Option = "count"
		needs.Detail = SelectedCount
	case MatchCount:
		needs.Option = "count-matches"
		needs.Needs |= conflict.AllMatches
		needs.Detail = MatchesCount
	case NameIfSelected:
		needs.Option = "files-with-matches"
	case NameIfUnselected:
		needs.Option = "files-without-match"
	case Nothing, FirstAnswer:
		needs.Claim = conflict.Claim{} // only the status tells, and that is the same with any option
	}
	return needs
}

// Start implements [Report].
func (s Summary) Start(_ *Options, console Console) Collector {
	newSink := func(w *Writer, opts *Options) Sink { return &summarySink{summary: s, out: w, opts: opts} }
	return Direct{Console: console, Sinks: newSink}
}

type summarySink struct {
	summary Summary
	out     *Writer
	opts    *Options
	label   label
	matches MatchCounter
}

func (s *summarySink) Begin(in *input.Input) {
	if s.summary == Count || s.summary == MatchCount || s.opts.Format.Syntax == JSON {
		s.label.set(in, s.opts)
	} else {
		s.label.setName(in, &s.opts.Format)
	}
}

func (s *summarySink) Lines() stage.Sink {
	if s.summary != MatchCount {
		return stage.Sink{}
	}
	return stage.Sink{
		Line:   (&countBranch{counter: &s.matches}).Line,
		Branch: func(func() error) stage.Branch { return &countBranch{counter: new(MatchCounter), parent: &s.matches} },
	}
}

func (s *summarySink) End(result stage.Result) Tally {
	tally := s.matches.TakeTally(result)
	switch selected := result.Selected > 0; {
	case s.summary == Count:
		if s.opts.Last > 0 {
			tally.Selected = min(tally.Selected, s.opts.Last)
		}
		s.printCount(tally.Selected)
	case s.summary == MatchCount:
		s.printCount(tally.Matches)
	case s.summary == NameIfSelected && selected, s.summary == NameIfUnselected && !selected:
		s.label.printName(&s.out.buffer, &s.opts.Format)
	case s.summary == FirstAnswer && selected:
		s.out.InOrder(func() error { return ErrAnswered })
	}
	_ = s.out.flush() // the writer keeps its error
	return tally
}

func (s *summarySink) printCount(n int64) {
	if prefix := s.label.prefixes[selectedLine]; len(prefix) > 0 {
		s.label.link.open(&s.out.buffer, 1, 1)
		s.out.addBytes(prefix)
		s.label.link.close(&s.out.buffer)
	}
	s.out.addNumber(n)
	s.out.addByte('\n')
}

type countBranch struct{ counter, parent *MatchCounter }

func (b *countBranch) Line(line *delivery.Line) error {
	b.counter.Count(line)
	return nil
}

func (b *countBranch) Merge() error {
	b.parent.Merge(b.counter)
	return nil
}
