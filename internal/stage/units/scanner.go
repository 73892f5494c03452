package units

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/filters"
	"github.com/sgrep/sgrep/internal/stage/selector"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// Findings are what a scanner has found in a piece. They cover only the units whose own
// bytes decide them, and leave the other lines to the assembler:
//
//	             from                to          resume
//	| assembler  | whole units       | assembler | to be scanned again |
type Findings struct {
	Parsed fields.Store // of the selected lines that a filter has had parsed

	from, to, resume int
	lines            int            // between from and to
	selected         int            // the number of selected units
	units            []unit         // those, unless they are only counted
	details          []logs.Details // of each of those, if they are wanted
	last             logs.Context   // of the last line
	guess            guess          // in place of all else, where matches may span lines
}

// A unit is a selected line or record, by its place in a piece.
type unit struct {
	start, end  int32 // end is the index after its last terminator
	linesBefore int32 // from Findings.from on, if lines are counted
	lines       int32
}

// A scanner selects among the whole units of a piece.
type scanner struct {
	*Worker
	cursor      hitCursor
	filtered    bool // whether more than the main pattern decides
	prefiltered bool // whether the hits are not the main pattern's, but those of a required string
	everyLine   bool // whether there are no hits, as each line would be one
}

func newScanner(w *Worker) *scanner {
	return &scanner{Worker: w, filtered: w.spec.Records || !w.spec.Filters.OnlyMain()}
}

// Scan implements [Scanner].
func (s *scanner) Scan(piece blocks.Piece, lines int, wants selector.Wants, warned *logs.Warned, found *Findings) {
	found.Parsed.Clear()
	if lines > 0 {
		s.scan(&piece, bytes.IndexByte(piece.Data, s.spec.Terminator)+1, lines-1, wants, warned, found)
	}
}

// scan fills in the findings for the lines of a piece from the index start on, of which so
// many end in it. The matchers must be at the start of a line, and are again afterwards.
func (s *scanner) scan(piece *blocks.Piece, start, lines int, wants selector.Wants, warned *logs.Warned, f *Findings) {
	terminator := s.spec.Terminator
	all := piece.Data[:vector.LastIndexByte(piece.Data, terminator)+1]
	text, resume := all[:start+s.Log.NextInOrder(all[start:])], len(all)
	if len(text) < len(all) {
		resume = s.splitter.lineEnd(all, len(text)) + 1
	}
	from, to := s.wholeUnits(text, s.Log.Open(text, start, piece.Offset, &f.Parsed))
	*f = Findings{Parsed: f.Parsed, from: from, to: to, resume: resume, units: f.units[:0], details: f.details[:0]}
	f.Parsed.Clear()
	f.last.Header = s.Log.Header()
	if from == to {
		return
	}
	s.prefiltered = s.Filters.Prefilter != nil && s.Log.Source().Seen.All()
	s.cursor = hitCursor{matcher: s.Filters.Main, ends: s.hits}
	if s.prefiltered {
		s.cursor.matcher = s.Filters.Prefilter
	}
	s.cursor.start(text[:to], from)
	countsHits := wants.OnlyCount && !s.filtered
	s.everyLine = !countsHits && !s.prefiltered && s.spec.Pattern.Empty()
	if s.everyLine {
		s.cursor.start(text[:to], to)
	}
	if countsHits {
		s.countHits(text[:to], f)
	} else {
		s.selectUnits(text[:to], wants, warned, f)
	}

	if f.to == to { // the lines that are left out are then the fewer
		f.lines = lines - blocks.CountLines(all[start:from], terminator) - blocks.CountLines(all[to:], terminator)
	} else {
		f.lines = blocks.CountLines(text[from:f.to], terminator)
	}
	if countsHits && s.spec.Invert {
		f.selected = f.lines - f.selected
	}
	if f.from < f.to {
		f.last = *s.Log.ContextAt(f.to - 1)
	}
}

// wholeUnits returns the stretch of text that can be decided without its neighbours. It
// starts no earlier than from, and leaves out a record at each end.
func (s *scanner) wholeUnits(text []byte, from int) (_, to int) {
	if !s.spec.Records {
		return from, len(text)
	}
	from = s.splitter.firstSureStart(text, from)
	if from == len(text) {
		return from, from
	}
	return from, s.splitter.UnitStart(text, from, len(text)-1)
}

// countHits counts the matching lines without looking for their starts.
func (s *scanner) countHits(text []byte, f *Findings) {
	f.selected = s.cursor.count()
	if end := s.cursor.gaveUpAt; end < len(text) {
		f.to = s.splitter.UnitStart(text, f.from, end)
		f.resume = end + 1
	}
}

// selectUnits goes from one unit that the main pattern selects to the next, and filters
// each. It stops at the limit, and before a unit that it cannot decide.
func (s *scanner) selectUnits(text []byte, wants selector.Wants, warned *logs.Warned, f *Findings) {
	invert := s.spec.Invert
	candidate := filters.Text{Data: text, OneLine: !s.spec.Records, MainPasses: !s.prefiltered}
	var details logs.Details
	counted, lines := f.from, 0 // so many lines end before that index
	for pos := f.from; pos < len(text); {
		wanted := len(s.hits)
		if !s.filtered && !invert {
			wanted = wants.Most - f.selected
		}
		hit := pos
		if !s.everyLine {
			hit = s.cursor.first(pos, wanted)
		}
		if hit == len(text) && !invert {
			return
		}
		start, end := s.nextUnit(text, pos, hit)
		pos = end
		verdict := filters.Accepted
		switch {
		case s.cursor.gaveUpBefore(end):
			verdict = filters.Pending
		case hit < end == invert:
			continue
		case !s.filtered:
		case s.splitter.gaveUp:
			verdict = filters.Pending
		default:
			if s.spec.Details { // before the filters go on to later lines
				details = s.detailsOf(text, start, end)
			}
			candidate.Start = start
			candidate.End = end
			verdict = s.Filters.Passes(&candidate, warned)
		}
		if verdict == filters.Rejected {
			continue
		}
		if verdict == filters.Pending {
			f.to = start
			f.resume = end
			return
		}
		f.selected++
		if wants.OnlyCount {
			continue
		}

		if wants.Lines && counted < start {
			lines += blocks.CountLines(text[counted:start], s.spec.Terminator)
		}
		own := s.splitter.linesIn(text[start:end])
		f.units = append(f.units, unit{start: int32(start), end: int32(end), linesBefore: int32(lines), lines: int32(own)})
		if s.spec.Details {
			f.details = append(f.details, details)
		}
		counted = end
		lines += own
		if f.selected == wants.Most {
			f.to = end
			f.resume = end
			return
		}
	}
}

// detailsOf returns those of the first line of a unit.
func (s *scanner) detailsOf(text []byte, start, end int) logs.Details {
	last := end - 1
	if s.spec.Records {
		last = s.splitter.lineEnd(text, start)
	}
	s.Log.At(start, last) // so that the filters find it parsed
	return s.Log.ContextAt(last).Details
}

// nextUnit returns the next unit from pos on that may be selected: the one with the hit,
// or under Invert and where all have hits, the very next.
func (s *scanner) nextUnit(text []byte, pos, hit int) (start, end int) {
	s.splitter.gaveUp = false
	if s.spec.Invert || s.everyLine {
		return pos, s.splitter.unitEnd(text, s.splitter.lineEnd(text, pos))
	}
	return s.splitter.UnitStart(text, pos, hit), s.splitter.unitEnd(text, hit)
}
