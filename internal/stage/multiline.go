package stage

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search"
)

// A multiline takes the place of the scanner where matches may span lines. It queues the matches,
// and gives the assembler each line once no further match can touch it. Until then the line waits
// in the backlog. The lines that matches join are one unit.
//
//	          next        settled         end
//	| dealt with | can be dealt | must wait |
//
// Under [Query.Records] the order is the reverse: the assembler tells where a record starts, and
// each record is a text of its own to the matcher.
type multiline struct {
	spec      *spec
	text      *backlog
	assembler *assembler
	selector  *selector
	search    textSearch
	queue     matchQueue

	next     position // the first line that the assembler has not had
	searched int64    // that line has no terminator before this offset
	match    int64    // the index of the first match that may touch it
	size     int64    // of the text, once that is known
	midLine  bool     // whether the text so far ends within a line
}

func (m *multiline) reset() {
	m.search.matcher.Reset(m.text, 0)
	m.queue.reset(m.search.width)
	m.next = position{}
	m.searched = 0
	m.match = 0
	m.midLine = false
	m.size = math.MaxInt64
}

// searchPiece deals with what the latest piece settles. So many lines end before its end.
func (m *multiline) searchPiece(lines int64, ahead *findings) (err error) {
	if data := m.text.piece.data; len(data) > 0 {
		m.midLine = data[len(data)-1] != m.spec.terminator
	}
	switch {
	case m.spec.query.Records:
		err = m.searchRecords()
	case ahead != nil && ahead.guess.to > 0:
		err = m.searchAfterGuess(lines, &ahead.guess)
	default:
		m.feed(m.text.piece.end(), false)
		err = m.findAndDeal(lines)
	}
	m.selector.keepFrom = min(m.next.offset, m.search.matcher.Needed())
	return cmp.Or(m.queue.err, err)
}

// feed lets the matcher's text go on to an offset.
func (m *multiline) feed(end int64, last bool) {
	p := &m.text.piece
	end = min(end, m.size)
	start := min(p.offset, end)
	m.search.matcher.Feed(p.data[:end-start], start, last || end == m.size)
}

// find queues the matches that are settled, or as many as fill a page.
func (m *multiline) find() (more bool, _ error) {
	for range queuePage / 4 {
		entry, err := m.search.next()
		if entry == nil {
			return false, err
		}
		m.queue.push(entry)
	}
	return true, nil
}

func (m *multiline) searchAfterGuess(lines int64, g *guess) error {
	p := &m.text.piece
	m.feed(min(g.from+min(guessLead, int64(len(p.data)/4)), p.end()), false)
	if err := m.findAndDeal(lines); err != nil {
		return err
	}
	m.feed(p.end(), false)
	if entries, ok := g.after(m.search.matcher.Settled(), m.search.width); ok {
		for entry := range slices.Chunk(entries, m.search.width) {
			m.queue.push(entry)
		}
		m.search.matcher.SkipTo(g.to)
	}
	return m.findAndDeal(lines)
}

func (m *multiline) findAndDeal(lines int64) error {
	for {
		more, gaveUp := m.find()
		settled := m.search.matcher.Settled()
		if settled == m.size && !more {
			settled = m.text.piece.end() // with the terminator that a last line is given
		}
		if err := m.dealUpTo(settled, lines); err != nil {
			return err
		}
		if !more {
			return m.atLine(m.next.line+1, gaveUp)
		}
	}
}

func (m *multiline) atLine(number int64, err error) error {
	if _, limited := errors.AsType[*search.LimitError](err); limited {
		return fmt.Errorf("line %d: %w", number, err)
	}
	return err
}

// dealUpTo gives the assembler the lines that end before an offset.
func (m *multiline) dealUpTo(limit, lines int64) error {
	for {
		if err := m.passUntouched(limit, lines); err != nil {
			return err
		}
		facts, end, err := m.testLine(limit)
		if facts == nil {
			return err
		}
		touched, joined := m.touches(end.offset)
		facts.main.matched = touched
		facts.startsRecord.matched = false
		if err := m.assembler.takeLine(facts, end); err != nil {
			return err
		}
		switch {
		case !joined:
			err = m.assembler.closeUnit()
		case !m.spec.JoinLines:
			err = m.assembler.deal(m.assembler.verdict(false), false)
		}
		if err != nil {
			return err
		}
		m.moveTo(end)
	}
}

func (m *multiline) moveTo(next position) {
	m.next = next
	m.queue.dropBefore(min(next.offset, m.selector.oldestForSink()))
}

// touches reports whether a match touches the next line, which ends at an offset, and whether one
// goes on into the line after.
func (m *multiline) touches(end int64) (touched, joined bool) {
	q := &m.queue
	m.match = q.firstReaching(m.match, m.next.offset)
	touched = m.match < q.end && q.at(m.match).Start < end
	m.match, joined = q.spans(m.match, end)
	return touched, joined
}

// passUntouched passes the lines of the piece before the next match all at once, unless each
// must be looked at.
func (m *multiline) passUntouched(limit, lines int64) error {
	p := &m.text.piece
	if m.spec.Invert || m.spec.timed() || m.next.offset < p.offset {
		return nil
	}
	m.match = m.queue.firstReaching(m.match, m.next.offset)
	if m.match < m.queue.end {
		limit = min(limit, m.queue.at(m.match).Start)
	}
	from := int(m.next.offset - p.offset)
	to := from + vector.LastIndexByte(p.data[from:max(int(limit-p.offset), from)], p.terminator) + 1
	if to == from {
		return nil
	}
	end := position{offset: p.offset + int64(to)}
	if len(p.data)-to < to-from { // count on the shorter side
		end.line = lines - int64(countLines(p.data[to:], p.terminator))
	} else {
		end.line = m.next.line + int64(countLines(p.data[from:to], p.terminator))
	}
	err := m.selector.passAll(end)
	m.moveTo(end)
	return err
}

// testLine returns what the filters say of the next line, and its end. If that is not before limit,
// it returns no facts.
func (m *multiline) testLine(limit int64) (_ *lineFacts, end position, err error) {
	for m.searched = max(m.searched, m.next.offset); end.offset == 0; {
		if m.searched >= limit {
			return nil, end, nil
		}
		part, err := m.text.between(m.searched, limit)
		if err != nil {
			return nil, end, err
		}
		if i := bytes.IndexByte(part, m.spec.terminator); i >= 0 {
			part = part[:i+1]
			end = position{m.searched + int64(len(part)), m.next.line + 1}
		}
		m.searched += int64(len(part))
	}
	tester := &m.assembler.tester
	if !m.spec.filtered() {
		tester.facts = lineFacts{}
		return &tester.facts, end, nil
	}
	for pos := m.next.offset; ; {
		part, err := m.text.between(pos, end.offset)
		if err != nil {
			return nil, end, err
		}
		pos += int64(len(part))
		if pos < end.offset {
			tester.feed(part)
			continue
		}
		facts, err := tester.finish(part, end.offset)
		if err != nil && !m.selector.full {
			return nil, end, err
		}
		facts.main = outcome{}
		return facts, end, nil
	}
}
