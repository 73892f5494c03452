package units

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search"
)

// acrossLines is the kind for a pattern whose matches may span lines.
type acrossLines struct{}

func (acrossLines) NewFinder(w *Worker, to *Output) Finder {
	m := &multiline{assembler: newAssembler(w, to), search: newTextSearch(w)}
	to.Delivery.UseQueue(&m.queue, w.spec.Pattern.CRLF(), w.spec.JoinLines)
	return m
}

func (acrossLines) NewScanner(w *Worker) Scanner {
	return &guesser{search: newTextSearch(w), records: w.spec.Records}
}

// Local is false, as a match may reach from any part into another.
func (acrossLines) Local() bool { return false }

// A multiline takes the place of the scanner where matches may span lines. It queues the matches,
// and gives the assembler each line once no further match can touch it. Until then the line waits
// in the backlog. The lines that matches join are one unit.
//
//	          next        settled         end
//	| dealt with | can be dealt | must wait |
//
// Under [Spec.Records] the order is the reverse: the assembler tells where a record starts, and
// each record is a text of its own to the matcher.
type multiline struct {
	*assembler
	search textSearch
	queue  delivery.Queue
	rest   []byte // a copy of the last part of a line, as the backlog may reuse its memory

	next        blocks.Position // the first line that the assembler has not had
	searched    int64           // that line has no terminator before this offset
	match       int64           // the index of the first match that may touch it
	size        int64           // of the text, once that is known
	endsMidLine bool            // whether the text so far ends within a line
}

func (m *multiline) Reset() {
	m.reset()
	m.search.matcher.Reset(m.out.Text, 0)
	m.queue.Reset(m.search.width)
	m.next = blocks.Position{}
	m.searched = 0
	m.match = 0
	m.endsMidLine = false
	m.size = math.MaxInt64
}

// Split does nothing, as earlier lines may still be waiting.
func (m *multiline) Split() {}

func (m *multiline) MidLine() bool { return m.endsMidLine }

func (m *multiline) EndAt(size int64) bool {
	m.size = size
	return true
}

// Search deals with what the latest piece settles.
func (m *multiline) Search(inPiece int, ahead *Findings) (err error) {
	lines := m.out.Text.Piece.Line + int64(inPiece) // that end before the piece does
	if data := m.out.Text.Piece.Data; len(data) > 0 {
		m.endsMidLine = data[len(data)-1] != m.spec.Terminator
	}
	switch {
	case m.spec.Records:
		err = m.searchRecords()
	case ahead != nil && ahead.guess.to > 0:
		err = m.searchAfterGuess(lines, &ahead.guess)
	default:
		m.extendTo(m.out.Text.Piece.End(), false)
		err = m.findAndDeal(lines)
	}
	m.out.Selector.KeepFrom(min(m.next.Offset, m.search.matcher.Needed()))
	if err := cmp.Or(m.queue.Err(), err); err != nil {
		return err
	}
	return m.checkSize(m.out.Text.Piece.End(), lines+1)
}

// extendTo lets the matcher's text go on to an offset.
func (m *multiline) extendTo(end int64, last bool) {
	p := &m.out.Text.Piece
	end = min(end, m.size)
	start := min(p.Offset, end)
	m.search.matcher.Feed(p.Data[:end-start], start, last || end == m.size)
}

// find queues the matches that are settled, or as many as fill a page.
func (m *multiline) find() (more bool, _ error) {
	for range delivery.QueuePage / 4 {
		entry, err := m.search.next()
		if entry == nil {
			return false, err
		}
		m.queue.Push(entry)
	}
	return true, nil
}

func (m *multiline) searchAfterGuess(lines int64, g *guess) error {
	p := &m.out.Text.Piece
	m.extendTo(min(g.from+min(guessLead, int64(len(p.Data)/4)), p.End()), false)
	if err := m.findAndDeal(lines); err != nil {
		return err
	}
	m.extendTo(p.End(), false)
	if entries, ok := g.after(m.search.matcher.Settled(), m.search.width); ok && m.search.independent() {
		for entry := range slices.Chunk(entries, m.search.width) {
			m.queue.Push(entry)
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
			settled = m.out.Text.Piece.End() // with the terminator that a last line is given
		}
		if err := m.dealUpTo(settled, lines); err != nil {
			return err
		}
		if !more {
			return m.atLine(m.next.Line+1, gaveUp)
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
		l, ok, err := m.nextLine(limit)
		if !ok {
			return err
		}
		touched, joined := m.touches(l.end.Offset)
		l.starts = false
		if err := m.addLine(&l, touched); err != nil {
			return err
		}
		if m.spec.LinesOfContext && (m.spec.Invert || m.unit.late) || m.hasEnough() && !m.spec.JoinLines {
			joined = false
		}
		switch {
		case !joined && !m.Log.InRow():
			err = m.endUnit()
		case !m.spec.JoinLines:
			err = m.deal(false)
		}
		if err != nil {
			return err
		}
		m.moveTo(l.end)
	}
}

// hasEnough reports whether [Spec.MaxMatches] have ended before the next line.
func (m *multiline) hasEnough() bool { return m.spec.MaxMatches > 0 && m.match >= m.spec.MaxMatches }

func (m *multiline) endUnit() error {
	if err := m.Flush(); err != nil || !m.hasEnough() {
		return err
	}
	return m.out.Selector.SelectNoMore()
}

// addLine gives the assembler a line, which a match may touch.
func (m *multiline) addLine(l *line, touched bool) error {
	if err := m.join(l); err != nil {
		return err
	}
	if touched {
		m.tests.Match()
	}
	return m.test(l, false)
}

func (m *multiline) moveTo(next blocks.Position) {
	m.next = next
	m.queue.DropBefore(min(next.Offset, m.out.Selector.OldestForSink()))
}

// touches reports whether a match touches the next line, which ends at an offset, and whether one
// goes on into the line after.
func (m *multiline) touches(end int64) (touched, joined bool) {
	q := &m.queue
	m.match = q.FirstReaching(m.match, m.next.Offset)
	touched = q.Start(m.match) < end
	m.match, joined = q.Spans(m.match, end)
	return touched, joined
}

// passUntouched passes the lines of the piece before the next match all at once, unless each
// must be looked at.
func (m *multiline) passUntouched(limit, lines int64) error {
	p := &m.out.Text.Piece
	if m.spec.Invert || m.Log.Inherits() || m.next.Offset < p.Offset {
		return nil
	}
	m.match = m.queue.FirstReaching(m.match, m.next.Offset)
	limit = min(limit, m.queue.Start(m.match))
	from := int(m.next.Offset - p.Offset)
	to := from + vector.LastIndexByte(p.Data[from:max(int(limit-p.Offset), from)], p.Terminator) + 1
	if to == from {
		return nil
	}
	end := blocks.Position{Offset: p.Offset + int64(to)}
	if len(p.Data)-to < to-from { // count on the shorter side
		end.Line = lines - int64(blocks.CountLines(p.Data[to:], p.Terminator))
	} else {
		end.Line = m.next.Line + int64(blocks.CountLines(p.Data[from:to], p.Terminator))
	}
	err := m.out.Selector.PassAll(end)
	m.moveTo(end)
	return err
}

// nextLine reads the next line, if it ends before limit.
func (m *multiline) nextLine(limit int64) (_ line, ok bool, _ error) {
	var end blocks.Position
	for m.searched = max(m.searched, m.next.Offset); end.Offset == 0; {
		if m.searched >= limit {
			return line{}, false, nil
		}
		part, err := m.out.Text.Between(m.searched, limit)
		if err != nil {
			return line{}, false, err
		}
		if i := bytes.IndexByte(part, m.spec.Terminator); i >= 0 {
			part = part[:i+1]
			end = blocks.Position{Offset: m.searched + int64(len(part)), Line: m.next.Line + 1}
		}
		m.searched += int64(len(part))
	}
	if m.spec.Filters.OnlyMain() && !m.spec.Records && m.spec.Plan.Needs == 0 {
		return line{end: end}, true, nil
	}
	for pos := m.next.Offset; ; {
		part, err := m.out.Text.Between(pos, end.Offset)
		if err != nil {
			return line{}, false, err
		}
		pos += int64(len(part))
		if pos == end.Offset {
			m.rest = append(m.rest[:0], part...)
			l, err := m.readLine(m.rest, end)
			return l, err == nil, err
		}
		m.addPart(part)
	}
}
