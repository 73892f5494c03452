package search

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search/internal/backtrack"
	"github.com/sgrep/sgrep/search/internal/table"
)

const backtrackerName = "backtracker"

// A whole line first goes straight to the backtracker, with quickSteps for each byte and for
// its start. That is enough for ordinary lines, and spares them a pass of the DFA.
const (
	quickStepsPerByte = 16
	quickStepsPerLine = 256
)

// A confirmingEngine has the backtracker decide the lines that may match. The backtracker needs
// a line whole, so one that spans pieces is collected, up to the limit on its length.
//
// Whether a line is given up on must not depend on the engine or on the pieces. So a line gets
// all its steps, and can fail, only if the DFA and all prefilters let it pass.
type confirmingEngine struct {
	candidates *dfaEngine // for a looser pattern
	matcher    *backtrack.Matcher

	midLine   bool
	line      []byte // the line that spans pieces, cut one byte past the limit
	candidate bool   // whether the DFA has accepted that
}

func (e *confirmingEngine) reset() {
	e.midLine = false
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

func (e *confirmingEngine) describe() Engine {
	d := e.candidates.describe()
	d.Name += ", then a " + backtrackerName + " on the lines that pass"
	d.Reason = "no automaton can decide back-references, look-around, atomic groups, calls or verbs"
	d.Cost = fmt.Sprintf("exponential, so a line is given up on past %d million steps or %d MiB",
		backtrack.MaxSteps/1_000_000, backtrack.MaxLine>>20)
	return d
}

func (e *confirmingEngine) next(text []byte) (int, error) {
	terminator := e.candidates.plan.end.Terminator
	for pos, filtered := 0, 0; pos < len(text); {
		if pos >= filtered && !e.midLine {
			from, to := e.candidates.candidates(text[pos:])
			filtered = pos + to
			pos += vector.LastIndexByte(text[pos:pos+from], terminator) + 1
		}
		length := bytes.IndexByte(text[pos:], terminator)
		if length < 0 {
			e.collect(text[pos:])
			break
		}
		end := pos + length
		if matches, err := e.decide(text[pos : end+1]); matches || err != nil {
			return end, err
		}
		pos = end + 1
	}
	return -1, nil
}

// decide takes a line, or the rest of one, with its terminator.
func (e *confirmingEngine) decide(rest []byte) (matches bool, _ error) {
	plan := e.candidates.plan
	if !e.midLine && len(rest) <= backtrack.MaxLine {
		e.matcher.Reset(plan.end.Trim(rest[:len(rest)-1]), quickStepsPerByte*len(rest)+quickStepsPerLine)
		if start, _, err := e.matcher.Find(0, backtrack.Preferred); err == nil {
			return start >= 0, nil
		}
	}

	e.collect(rest)
	defer e.reset()
	switch {
	case !e.candidate:
		return false, nil
	case len(e.line) > backtrack.MaxLine+1:
		return false, backtrack.ErrLineTooLong
	}
	line := e.line[:len(e.line)-1]
	e.matcher.Reset(plan.end.Trim(line), backtrack.MaxSteps)
	start, _, err := e.matcher.Find(0, backtrack.Preferred)
	if err != nil && slices.ContainsFunc(plan.prefilters, func(p prefilter) bool { return p.filter != nil && !p.filter.Passes(line) }) {
		return false, nil
	}
	return start >= 0, err
}

// collect takes a part of a line.
func (e *confirmingEngine) collect(part []byte) {
	const limit = backtrack.MaxLine + 2 // with the terminator, and one more
	if len(part) == 0 {
		return
	}
	if !e.midLine {
		e.candidates.reset()
	}
	e.midLine = true
	e.candidate = e.candidate || e.candidates.scanner.Scan(part) >= 0
	if len(e.line)+len(part) > limit/16 && cap(e.line) < limit {
		// Growing step by step would leave several times the limit as garbage.
		e.line = append(make([]byte, 0, limit), e.line...)
	}
	e.line = append(e.line, part[:min(len(part), limit-len(e.line))]...)
}
