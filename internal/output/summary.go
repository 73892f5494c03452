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
func (s Summary) Needs(opts *Options) Needs {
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
	if s.countsMatches(opts) {
		needs.Detail = MatchesCount
	}
	return needs
}

// countsMatches reports whether the matches are needed. A dialect has them among the figures of any summary.
func (s Summary) countsMatches(opts *Options) bool {
	return s == MatchCount || opts.CountMatches && opts.Format.Dialect != nil
}

// Start implements [Report].
func (s Summary) Start(_ *Options, console Console) Collector {
	newSink := func(w *Writer, opts *Options) Sink {
		return &summarySink{summary: s, out: w, opts: opts, syntax: newSummariser(s, opts)}
	}
	return Direct{Console: console, Sinks: newSink}
}

type summarySink struct {
	summary Summary
	out     *Writer
	opts    *Options
	syntax  Summariser
	matches MatchCounter
}

func (s *summarySink) Begin(in *input.Input) { s.syntax.Begin(in) }

func (s *summarySink) Lines() stage.Sink {
	if !s.summary.countsMatches(s.opts) {
		return stage.Sink{}
	}
	f := &s.opts.Format
	return stage.Sink{
		Line: (&countBranch{format: f, counter: &s.matches}).Line,
		Branch: func(func() error) stage.Branch {
			return &countBranch{format: f, counter: new(MatchCounter), parent: &s.matches}
		},
	}
}

func (s *summarySink) End(result stage.Result) Tally {
	tally := s.matches.TakeTally(result)
	if s.summary == Count && s.opts.Last > 0 {
		tally.Selected = min(tally.Selected, s.opts.Last)
	}
	tally = s.syntax.End(&s.out.Buffer, result, tally)
	if s.summary == FirstAnswer && tally.Selected > 0 {
		s.out.InOrder(func() error { return ErrAnswered })
	}
	_ = s.out.flush() // the writer keeps its error
	return tally
}

type countBranch struct {
	format          *Format
	counter, parent *MatchCounter
}

func (b *countBranch) Line(line *delivery.Line) error {
	b.counter.countAs(b.format, line)
	return nil
}

func (b *countBranch) Merge() error {
	b.parent.Merge(b.counter)
	return nil
}
