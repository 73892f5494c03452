package backtrack

import (
	"bytes"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A line is the text that is being matched.
type line struct {
	text   []byte
	enc    charset.Encoding
	strays strayFinder // in all of the line, as text may be cut
	sawEnd bool        // whether what was asked of it might have had another answer if it went on
	open   bool        // whether it may go on, so that nothing is decided once its end has been seen
}

// at returns the index into a [guard] for what comes at pos.
func (l *line) at(pos int) int {
	if pos < len(l.text) {
		return int(l.text[pos])
	}
	l.sawEnd = true
	return endOfLine
}

// previous returns the start of the character before pos.
func (l *line) previous(pos int) int {
	if l.text[pos-1] < utf8.RuneSelf {
		return pos - 1
	}
	_, size := l.enc.DecodeLast(l.text[:pos])
	return pos - size
}

func (l *line) hasText(text []byte, pos int) bool {
	end := pos + len(text)
	if pos < 0 || end > len(l.text) || l.text[pos] != text[0] {
		return false
	}
	return len(text) == 1 || bytes.Equal(l.text[pos:end], text)
}

// missed notes that a text is not at pos, perhaps only because the rest of it is still to come.
func (l *line) missed(text []byte, pos int) {
	if l.open && bytes.HasPrefix(text, l.text[pos:]) {
		l.sawEnd = true
	}
}

// reach notes that the character at pos is looked at, and returns pos.
func (l *line) reach(pos int) int {
	if pos == len(l.text) {
		l.sawEnd = true
	}
	return pos
}

// runEnd returns the position after all the characters of a class from pos on.
func (l *line) runEnd(c *class, pos int) int {
	if !c.nearlyAll {
		return c.SkipAll(l.text, pos)
	}
	end := len(l.text)
	if l.enc == charset.UTF8 {
		end = min(end, l.strays.next(pos))
	}
	if c.except >= 0 {
		if i := bytes.IndexByte(l.text[pos:end], byte(c.except)); i >= 0 {
			return pos + i
		}
	}
	return end
}

// skipUpTo passes over at most so many characters of a class, and returns how many are left of those.
func (l *line) skipUpTo(c *class, pos int, most int32) (_ int, left int32) {
	for ; most > 0 && l.reach(pos) < len(l.text); most-- {
		if c.Bytes[l.text[pos]] == charset.In {
			pos++
			continue
		}
		next := c.Skip(l.text, pos)
		if next < 0 {
			break
		}
		pos = next
	}
	return pos, most
}

// sides returns what lies on both sides of pos.
func (l *line) sides(p *Program, pos int) (before, after syntax.Side) {
	if pos > 0 {
		before = p.sides[l.text[pos-1]]
		if before == syntax.Sides {
			before = p.source.SideBefore(l.text[:pos])
		}
	}
	if l.reach(pos) < len(l.text) {
		after = p.sides[l.text[pos]]
		if after == syntax.Sides {
			after = p.source.SideAfter(l.text[pos:])
		}
	}
	return before, after
}

// skipFolded returns the position after want at pos, in any case, or -1.
func (l *line) skipFolded(want []byte, pos int, fold charset.Fold) int {
	enc := fold.Encoding()
	for len(want) > 0 {
		if l.reach(pos) == len(l.text) {
			return -1
		}
		a, wantSize := enc.Decode(want)
		b, size := enc.Decode(l.text[pos:])
		bothASCII := a < utf8.RuneSelf && b < utf8.RuneSelf
		if a != b && (bothASCII && a|0x20 != b|0x20 || !fold.Equal(a, b)) {
			return -1
		}
		want = want[wantSize:]
		pos += size
	}
	return pos
}

// afterAccents returns the position after any combining accents at pos.
func (l *line) afterAccents(pos int) int {
	for l.reach(pos) < len(l.text) {
		r, size := l.enc.Decode(l.text[pos:])
		if !charset.Accents().Has(r) {
			break
		}
		pos += size
	}
	return pos
}

// skipUnaccented is skipFolded for text with any accents.
func (l *line) skipUnaccented(want []byte, pos int, fold charset.Fold) int {
	for a := range l.enc.Chars(string(want)) {
		if charset.Accents().Has(a) {
			continue
		}
		if l.reach(pos) == len(l.text) {
			return -1
		}
		b, size := l.enc.Decode(l.text[pos:])
		if !fold.Equal(charset.Base(a), charset.Base(b)) {
			return -1
		}
		pos = l.afterAccents(pos + size)
	}
	return pos
}
