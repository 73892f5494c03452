package search

import (
	"bytes"
	"fmt"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/internal/sys/window"
	"github.com/sgrep/sgrep/search/internal/backtrack"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A confirmingEngine runs the backtracker on the candidate lines that the DFA
// finds. The backtracker needs a whole line, so a line that spans pieces is
// buffered, up to the limit on its length.
type confirmingEngine struct {
	candidates *dfaEngine
	matcher    *backtrack.Matcher
	end        charset.LineEnd

	line      []byte // the current line, cut one byte past the limit
	candidate bool   // whether the DFA has found it to be a candidate
}

func (e *confirmingEngine) reset() {
	e.candidates.reset()
	e.line = e.line[:0]
	e.candidate = false
}

func (e *confirmingEngine) shrink() {
	e.candidates.shrink()
	e.matcher.Shrink()
	if len(e.line) == 0 {
		e.line = nil
	}
}

func (e *confirmingEngine) automaton() table.Automaton { return nil }

const backtrackerName = "backtracker"

func (e *confirmingEngine) describe() Engine {
	d := e.candidates.describe()
	d.Name += ", then a " + backtrackerName + " on the lines that pass"
	d.Reason = "no automaton can decide back-references, look-around or atomic groups"
	d.Cost = fmt.Sprintf("exponential, so a line is given up on past %d million steps or %d MiB",
		backtrack.MaxSteps/1_000_000, backtrack.MaxLine>>20)
	return d
}

func (e *confirmingEngine) next(text []byte) (int, error) {
	for pos := 0; pos < len(text); {
		at := pos
		if !e.candidate {
			i, _ := e.candidates.next(text[pos:])
			at = pos + i
			e.candidate = i >= 0
			if !e.candidate {
				at = len(text)
			}
		}
		if last := vector.LastIndexByte(text[pos:at], e.end.Terminator); last >= 0 {
			pos += last + 1
			e.line = e.line[:0]
		}
		rest := bytes.IndexByte(text[at:], e.end.Terminator)
		if rest < 0 {
			e.collect(text[pos:])
			break
		}
		end := at + rest
		line := text[pos:end]
		if len(e.line) > 0 {
			e.collect(line)
			line = e.line
		}
		if len(line) > backtrack.MaxLine {
			return end, backtrack.ErrLineTooLong
		}
		e.matcher.Reset(e.end.Trim(line))
		if start, _, err := e.matcher.Find(0, backtrack.Preferred); start >= 0 || err != nil && e.passesFilter(line) {
			return end, err
		}
		e.reset()
		pos = end + 1
	}
	return -1, nil
}

// passesFilter reports whether a line would have passed the prefilter had it come
// in one piece. A line that spans pieces bypasses the prefilter, and that alone
// must not make it fail with a limit error.
func (e *confirmingEngine) passesFilter(line []byte) bool {
	return e.candidates.filter == nil || e.candidates.filter.Passes(line)
}

func (e *confirmingEngine) collect(text []byte) {
	const limit = backtrack.MaxLine + 1
	if len(e.line)+len(text) > limit/16 && cap(e.line) < limit {
		// Growing step by step would leave several times the limit as garbage.
		e.line = append(make([]byte, 0, limit), e.line...)
	}
	e.line = append(e.line, text[:min(len(text), limit-len(e.line))]...)
}

// A backtrackSpanner finds spans with the backtracker.
type backtrackSpanner struct {
	matcher *backtrack.Matcher
	prog    *nfa.Program
	goal    backtrack.Goal

	line    []byte
	tooLong bool
	pos     int
}

func (s *backtrackSpanner) name() string { return backtrackerName }

func (s *backtrackSpanner) Reset(line *window.Window) {
	s.line = nil
	s.pos = 0
	s.tooLong = line.Len() > backtrack.MaxLine
	if !s.tooLong {
		s.line = line.From(0, int(line.Len()))
	}
	s.matcher.Reset(s.line)
}

func (s *backtrackSpanner) Next() (int64, int64, error) {
	if s.tooLong {
		return 0, 0, backtrack.ErrLineTooLong
	}
	for s.pos < len(s.line) {
		start, end, err := s.matcher.Find(s.pos, s.goal)
		if start < 0 || start == len(s.line) {
			return 0, 0, err
		}
		s.pos = end
		if start < end {
			return int64(start), int64(end), nil
		}
		_, size := s.prog.Encoding.Decode(s.line[end:])
		s.pos += size
	}
	return 0, 0, nil
}
