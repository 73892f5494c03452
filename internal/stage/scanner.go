package stage

import (
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A unit is a selected line or record, by its place in a piece.
type unit struct {
	start, end  int32 // end is the index after its last terminator
	linesBefore int32 // from findings.from on, if lines are counted
	lines       int32
}

// findings are what a scanner has found in a piece. They cover only the units whose own
// bytes decide them, and leave the other lines to the assembler:
//
//	             from                to          resume
//	| assembler  | whole units       | assembler | to be scanned again |
type findings struct {
	from, to, resume int
	lines            int        // between from and to
	selected         int        // the number of selected units
	units            []unit     // those, unless they are only counted
	times            []unixTime // of each of those, if they are wanted
	lastTime         lineTime   // of the last line, if times are needed
	guess            guess      // in place of all else, where matches may span lines
}

// A request says what a scanner is to find out.
type request struct {
	countOnly  bool     // whether the number of selected units is enough
	countLines bool     // whether unit.linesBefore is needed
	limit      int      // the most units to list
	doubter    *doubter // only to be asked what matters
}

// A scanner selects among the whole units of a piece. It needs nothing from the pieces
// before, so each thread has one, and they work in any order.
type scanner struct {
	spec        *spec
	matchers    *matchers
	hits        hitCursor
	splitter    splitter
	clock       clock
	prefiltered bool // whether the hits are not the main pattern's, but those of a needle in the conditions
	filtered    bool // whether more than the main pattern decides
}

func newScanner(spec *spec, m *matchers) *scanner {
	return &scanner{
		spec:     spec,
		matchers: m,
		hits:     hitCursor{matcher: m.main},
		splitter: newSplitter(spec, m),
		clock:    clock{timestamps: m.timestamps, terminator: spec.terminator},
		filtered: spec.filtered(),
	}
}

// scan fills in the findings for the lines of data from the index start on, of which so
// many end in data. The matchers must be at the start of a line, and are again afterwards.
func (s *scanner) scan(data []byte, start, lines int, req request, f *findings) {
	terminator := s.spec.terminator
	text := data[:vector.LastIndexByte(data, terminator)+1]
	from, to := s.wholeUnits(text, start)
	*f = findings{from: from, to: to, resume: len(text), units: f.units[:0], times: f.times[:0]}
	if from == to {
		return
	}
	s.chooseMatcher()
	s.hits.start(text[:to], from)
	countsHits := req.countOnly && !s.filtered
	if countsHits {
		s.countHits(text[:to], f)
	} else {
		s.selectUnits(text[:to], req, f)
	}

	if f.to == to { // the lines that are left out are then the fewer
		f.lines = lines - countLines(text[start:from], terminator) - countLines(text[to:], terminator)
	} else {
		f.lines = countLines(text[from:f.to], terminator)
	}
	if countsHits && s.spec.Invert {
		f.selected = f.lines - f.selected
	}
	if s.spec.timed() && f.from < f.to {
		f.lastTime = s.lastTime(text[:f.to], start)
	}
}

func (s *scanner) chooseMatcher() {
	where := s.matchers.where
	s.prefiltered = where != nil && where.prefilter != nil && !s.spec.Invert && where.plan.allSeen()
	s.hits.matcher = s.matchers.main
	if s.prefiltered {
		s.hits.matcher = where.prefilter
	}
}

// wholeUnits returns the stretch of text that can be decided without its neighbours. That
// leaves out the lines before the first timestamp, and a record at each end.
func (s *scanner) wholeUnits(text []byte, from int) (_, to int) {
	if s.spec.timed() {
		from = s.clock.start(text, from)
	}
	if !s.spec.query.Records {
		return from, len(text)
	}
	from = s.splitter.firstSureStart(text, from)
	if from == len(text) {
		return from, from
	}
	return from, s.splitter.unitStart(text, from, len(text)-1)
}

// lastTime returns the time of the last line of text.
func (s *scanner) lastTime(text []byte, start int) lineTime {
	if s.clock.seen > len(text) { // it has read the unit at which the scan stopped
		s.clock.start(text, start)
	}
	return *s.clock.timeOf(text, len(text)-1)
}

// countHits counts the matching lines without looking for their starts.
func (s *scanner) countHits(text []byte, f *findings) {
	f.selected = s.hits.count()
	if end := s.hits.gaveUpAt; end < len(text) {
		f.to = s.splitter.unitStart(text, f.from, end)
		f.resume = end + 1
	}
}

// selectUnits goes from one unit that the main pattern selects to the next, and filters
// each. It stops at the limit, and before a unit with a line that is given up on.
func (s *scanner) selectUnits(text []byte, req request, f *findings) {
	counted, lines := f.from, 0 // so many lines end before that index
	for pos := f.from; pos < len(text); {
		wanted := len(s.hits.ends)
		if !s.filtered && !s.spec.Invert {
			wanted = req.limit - f.selected
		}
		hit := s.hits.first(pos, wanted)
		if hit == len(text) && !s.spec.Invert {
			return
		}
		start, end := s.nextUnit(text, pos, hit)
		pos = end
		selected, decided := hit < end != s.spec.Invert, !s.hits.gaveUpBefore(end)
		if selected && decided && s.filtered {
			selected, decided = s.passes(text, start, end, req.doubter)
		}
		if !decided {
			f.to = start
			f.resume = end
			return
		}
		if !selected {
			continue
		}

		f.selected++
		if req.countOnly {
			continue
		}
		if req.countLines && counted < start {
			lines += countLines(text[counted:start], s.spec.terminator)
		}
		own := 1
		if s.splitter.records {
			own = countLines(text[start:end], s.spec.terminator)
		}
		f.units = append(f.units, unit{start: int32(start), end: int32(end), linesBefore: int32(lines), lines: int32(own)})
		if s.spec.Times {
			f.times = append(f.times, s.clock.time.unix())
		}
		counted = end
		lines += own
		if f.selected == req.limit {
			f.to = end
			f.resume = end
			return
		}
	}
}

// nextUnit returns the next unit from pos on that may be selected: the one with the hit,
// or under Invert, the very next.
func (s *scanner) nextUnit(text []byte, pos, hit int) (start, end int) {
	s.splitter.gaveUp = false
	if s.spec.Invert {
		return pos, s.splitter.unitEnd(text, s.splitter.lineEnd(text, pos))
	}
	return s.splitter.unitStart(text, pos, hit), s.splitter.unitEnd(text, hit)
}

// passes applies the filters to the unit text[start:end], unless it cannot be decided.
// A doubt about its time is left to the assembler too.
func (s *scanner) passes(text []byte, start, end int, doubter *doubter) (passes, decided bool) {
	if s.splitter.gaveUp {
		return false, false
	}
	if s.prefiltered {
		if matched, err := anyLineMatches(s.matchers.main, text[start:end]); !matched {
			return false, err == nil
		}
	}
	doubted := false
	if query := &s.spec.query; s.spec.timed() {
		t := s.clock.timeOf(text, s.splitter.lineEnd(text, start))
		doubted = t.doubt != nil && doubter.matters(t.doubt)
		if !doubted && !query.covers(t) {
			return false, true
		}
	}
	for _, filter := range s.matchers.filters {
		matched, err := anyLineMatches(filter.matcher, text[start:end])
		if err != nil || matched == filter.negated {
			return false, err == nil
		}
	}
	if where := s.matchers.where; where != nil {
		if holds, err := where.anyLine(text[start:end]); !holds {
			return false, err == nil
		}
	}
	return !doubted, !doubted
}
