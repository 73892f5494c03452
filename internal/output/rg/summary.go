package rg

import (
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
)

// A summariser prints counts and names.
type summariser struct {
	summary output.Summary
	label   label
}

func (s *summariser) Begin(in *input.Input) { s.label.set(in) }

func (s *summariser) End(out *output.Buffer, result stage.Result, tally output.Tally) output.Tally {
	switch selected := result.Selected > 0; {
	case result.Skipped: // what is said of only its start would mislead
		tally.Selected = 0
	case s.summary == output.NameIfSelected && selected, s.summary == output.NameIfUnselected && !selected:
		s.label.printBefore(out, s.label.dialect.LineEnd)
	case s.summary != output.Count && s.summary != output.MatchCount:
	case s.summary == output.Count:
		s.printCount(out, tally.Selected)
	default:
		s.printCount(out, tally.Matches)
	}
	return tally
}

func (s *summariser) printCount(out *output.Buffer, n int64) {
	d := s.label.dialect
	if n == 0 && !d.IncludeZero {
		return
	}
	if s.label.named {
		s.label.printBefore(out, ":")
	}
	out.AddNumber(n)
	out.Add(d.LineEnd)
}
