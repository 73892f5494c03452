package search

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search/internal/bitnfa"
	"github.com/sgrep/sgrep/search/internal/dfa"
	"github.com/sgrep/sgrep/search/internal/strset"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A dfaEngine runs the DFA over the lines that pass the filter. A line that
// spans pieces always passes, as the filter cannot resume and the DFA can.
type dfaEngine struct {
	plan *regexPlan
	prefilter
	finder  stringFinder // of the required string
	scanner *dfa.Scanner
	bits    *bitnfa.Matcher // nil until the DFA has too many states
	midLine bool
}

func (e *dfaEngine) reset() {
	e.scanner.Reset()
	e.midLine = false
}

func (e *dfaEngine) shrink() {
	e.scanner.Shrink()
	e.bits = nil
}

func (e *dfaEngine) automaton() table.Automaton {
	if e.filter != nil || e.plan.anchored || e.useBits() {
		return nil
	}
	return e.scanner
}

const dfaName = "lazy DFA"

func (e *dfaEngine) describe() Engine {
	d := Engine{
		Name:   dfaName,
		Reason: "the pattern is more than a list of strings, and a DFA can stop at any byte",
		Cost:   "O(n) while its states fit the cache, and else O(nm)",
	}
	switch {
	case e.required != nil:
		finder := describeFinder(e.finder)
		d.Filter = []string{strconv.Quote(e.required.summary.first[0])}
		d.Skip = finder.Name + " finds the filter"
		d.Cost += "; for the filter, " + finder.Cost
		if finder.Skip != "" {
			d.Skip += ", with " + finder.Skip
		}
	case e.filter != nil:
		d.Filter, d.Skip = e.filter.Describe()
	case e.plan.anchored:
		d.Skip = "a line is left as soon as its start cannot match"
	default:
		d.Reason += "; it requires nothing rare enough for a filter"
	}
	return d
}

func (e *dfaEngine) next(text []byte) (int, error) {
	terminator := e.plan.end.Terminator
	for pos := 0; pos < len(text); {
		start, end := pos, pos
		if !e.midLine {
			from, to := e.candidates(text[pos:])
			start += e.dfaStart(text[pos : pos+from])
			start += vector.LastIndexByte(text[start:pos+from], terminator) + 1
			end += max(to-1, from)
		}
		rest := bytes.IndexByte(text[end:], terminator)
		end += rest + 1
		if rest < 0 {
			end = len(text)
		}
		if i := e.scan(text[start:end]); i >= 0 {
			return start + i, nil
		}
		pos = end
	}
	return -1, nil
}

// useBits reports whether whole lines go to the bit-parallel NFA.
func (e *dfaEngine) useBits() bool {
	if e.bits == nil && e.scanner.HasManyStates() && e.plan.bits() != nil {
		e.bits = e.plan.bits().NewMatcher()
	}
	return e.bits != nil
}

// scan is [dfa.Scanner.Scan], by the bit-parallel NFA where that is quicker.
func (e *dfaEngine) scan(text []byte) int {
	const stride = 4 << 10 // after which the DFA's states are counted again
	terminator := e.plan.end.Terminator
	for pos := 0; pos < len(text); {
		byBits := !e.midLine && e.useBits()
		end := pos
		if !byBits && !e.midLine {
			end = min(pos+stride, len(text)-1)
		}
		rest := bytes.IndexByte(text[end:], terminator)
		end += rest + 1
		switch {
		case rest < 0:
			end = len(text)
			fallthrough
		case !byBits:
			if i := e.step(text[pos:end]); i >= 0 {
				return pos + i
			}
		case e.bits.Matches(e.plan.end.Trim(text[pos : end-1])):
			return end - 1
		}
		pos = end
		e.midLine = rest < 0
	}
	return -1
}

// step is [dfa.Scanner.Scan]. Within a long line, it skips to the next candidate whenever no match is under way.
func (e *dfaEngine) step(text []byte) int {
	const minStride, maxStride = 32, 4 << 10
	if !e.midLine || e.filter == nil || e.plan.confirm || len(text) < maxStride {
		return e.scanner.Scan(text)
	}
	for pos, stride := 0, minStride; pos < len(text); stride = min(2*stride, maxStride) {
		end := pos
		if e.scanner.IsIdle() {
			from, to := e.candidates(text[pos:])
			end += to
			pos += e.dfaStart(text[pos : pos+from])
			stride = minStride
		}
		end = min(end+stride, len(text))
		if i := e.scanner.Scan(text[pos:end]); i >= 0 {
			return pos + i
		}
		pos = end
	}
	return -1
}

// dfaStart returns where the DFA may start in the text before the first candidate,
// unless the candidate's line starts later. The DFA treats that position as the start
// of a line, which is harmless: no match can start within two characters of it.
func (e *dfaEngine) dfaStart(before []byte) int {
	if e.filter == nil || e.plan.confirm {
		return 0
	}
	return max(e.filter.Earliest(before)-2*utf8.UTFMax, 0)
}

// candidates is [filter.Filter.Find], with the string finder if the filter is one string.
func (e *dfaEngine) candidates(text []byte) (from, to int) {
	switch {
	case e.filter == nil:
		return 0, len(text)
	case e.required == nil:
		return e.filter.Find(text)
	}
	from, _ = e.finder.Find(strset.Text{Bytes: text}, 0, &e.required.bounds, false)
	if from < 0 {
		return len(text), len(text)
	}
	return from, from + 1
}
