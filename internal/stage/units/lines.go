package units

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/stage/blocks"
)

// withinLines is the kind for lines and records, where no match spans two lines.
type withinLines struct{}

func (withinLines) NewFinder(w *Worker, to *Output) Finder {
	return &lineFinder{assembler: newAssembler(w, to), scanner: newScanner(w)}
}

func (withinLines) NewScanner(w *Worker) Scanner { return newScanner(w) }

func (withinLines) Local() bool { return true }

// A lineFinder has a scanner decide the whole units of a piece, and the assembler the other lines.
type lineFinder struct {
	*assembler
	scanner *scanner
	found   Findings
}

func (f *lineFinder) Reset() { f.reset() }

func (f *lineFinder) Split() { f.mustSplit = true }

func (f *lineFinder) MidLine() bool { return f.midLine }

func (f *lineFinder) EndAt(int64) bool { return false }

func (f *lineFinder) Search(lines int, found *Findings) (err error) {
	if cap(f.found.units) > 2*len(f.hits) { // the sizes have been made smaller
		f.found = Findings{}
	}
	p := &f.out.Text.Piece
	pos, last := blocks.Position{Offset: p.Offset, Line: p.Line}, p.Line+int64(lines)
	for ; pos.Line < last && err == nil; found = nil {
		index := int(pos.Offset - p.Offset)
		if found == nil && (f.midLine || f.Log.InOrder()) {
			pos, err = f.assembleUpTo(pos, index+1)
			continue
		}
		if found == nil {
			found = &f.found
			f.scanner.scan(p, index, int(last-pos.Line), f.out.Selector.Wants(len(f.hits), f.spec.Numbers), f.out.Warned, found)
		}
		pos, err = f.apply(pos, found)
	}
	if err != nil {
		return err
	}
	if rest := p.Data[pos.Offset-p.Offset:]; len(rest) > 0 {
		f.addPart(rest)
	}
	return f.checkSize(p.End(), last+1)
}

// assembleUpTo gives the assembler the lines from pos on that start before the given index
// of the piece. It returns the position after them.
func (f *lineFinder) assembleUpTo(pos blocks.Position, limit int) (_ blocks.Position, err error) {
	p := &f.out.Text.Piece
	for pos.Offset < p.Offset+int64(limit) && err == nil {
		rest := p.Data[pos.Offset-p.Offset:]
		rest = rest[:bytes.IndexByte(rest, p.Terminator)+1]
		pos = blocks.Position{Offset: pos.Offset + int64(len(rest)), Line: pos.Line + 1}
		err = f.endLine(rest, pos)
	}
	return pos, err
}

// apply deals with the lines from pos up to found.resume, and returns the position there. It stops
// early if the scanner has assumed another format than the log has there.
func (f *lineFinder) apply(pos blocks.Position, found *Findings) (_ blocks.Position, err error) {
	pos, err = f.assembleUpTo(pos, found.from)
	if err != nil || found.last.Header != f.Log.Header() || f.Log.InOrder() {
		found.Parsed.Clear()
		return pos, err
	}
	// A record ends such a search with the line that decides it, and only the assembler
	// knows which that is.
	byLine := f.spec.Records && found.selected > 0 && f.out.Selector.StopsAt(pos.Offset+1)
	if found.from < found.to && !byLine {
		if err := f.Flush(); err != nil {
			return pos, err
		}
		f.inherit(found.last)
		f.mustSplit = false
		pos, err = f.selectFound(pos, found)
	}
	if err != nil {
		return pos, err
	}
	return f.assembleUpTo(pos, found.resume)
}

// inherit gives the next line the context that a scanner has found, whose source is an index.
func (f *lineFinder) inherit(c logs.Context) {
	if p := &f.out.Text.Piece; c.Doubt != nil {
		c.Source = p.Exact(blocks.Position{Offset: p.Offset + c.Source}).Line + 1
	}
	*f.Log.Above() = c
}

// selectFound gives the selector the whole units that start at pos, and returns their end.
func (f *lineFinder) selectFound(pos blocks.Position, found *Findings) (blocks.Position, error) {
	s, out, base := f.out.Selector, f.out.Delivery, f.out.Text.Piece.Offset
	out.Details.Header = found.last.Header
	out.Parsed = &found.Parsed
	defer func() { out.Parsed = nil }()
	for i, u := range found.units {
		if i < len(found.details) {
			out.Details = found.details[i]
		}
		start := blocks.Position{Offset: base + int64(u.start), Line: pos.Line + int64(u.linesBefore)}
		if err := s.TakeUnit(start, blocks.Position{Offset: base + int64(u.end), Line: start.Line + int64(u.lines)}); err != nil {
			return pos, err
		}
	}
	s.Count(int64(found.selected - len(found.units)))
	end := blocks.Position{Offset: base + int64(found.to), Line: pos.Line + int64(found.lines)}
	return end, s.PassAll(end)
}
