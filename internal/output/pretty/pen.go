package pretty

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A colour is the sequence that turns it on.
type colour string

const (
	plain colour = ""
	dim   colour = "\x1b[2m"
)

// underline adds to a colour.
const underline = "\x1b[4m"

func colourOf(l level.Level) colour {
	switch {
	case l >= level.Fatal:
		return "\x1b[1;35m"
	case l == level.Error:
		return "\x1b[31m"
	case l == level.Warn:
		return "\x1b[33m"
	case l == level.Notice:
		return "\x1b[36m"
	case l == level.Info:
		return "\x1b[32m"
	}
	return "\x1b[34m"
}

// A pen writes texts to a page. It escapes their control characters also for a pipe, as the input has them escaped.
type pen struct {
	page        *output.Page
	coloured    bool
	matchColour string

	colour colour // that is on
	gap    string // that goes before the next part of the row
	parted bool   // whether none is needed
	quoted bool   // whether the text under way is in quotes
}

func (p *pen) add(text string) { *p.page.Buffer = append(*p.page.Buffer, text...) }

// use changes the colour.
func (p *pen) use(c colour) {
	if p.coloured && c != p.colour {
		p.change(c)
	}
}

func (p *pen) change(c colour) {
	if p.colour != plain {
		p.add(output.Reset)
	}
	p.add(string(c))
	p.colour = c
}

// part starts the next part of the first row.
func (p *pen) part() {
	if p.colour != dim {
		p.use(plain)
	}
	if !p.parted {
		p.add(p.gap)
	}
	p.parted = false
}

func (p *pen) newRow(indent string) {
	p.use(plain)
	p.page.EndRow()
	p.page.BeginRow()
	p.add(indent)
}

// writeWords prints the first fields of a list as [appendWords] does, and returns the others.
func (p *pen) writeWords(list []fields.Field) (rest []fields.Field) {
	if p.parted { // the row starts with them
		return list
	}
	buffer, before := p.page.Buffer, p.colour
	size := len(*buffer)
	p.use(dim)
	p.add(p.gap[1:])
	start := len(*buffer)
	*buffer, rest = appendWords(*buffer, list)
	if len(*buffer) == start {
		*buffer = (*buffer)[:size]
		p.colour = before
	} else {
		p.gap = " "
	}
	return rest
}

func (p *pen) writeQuoted(text []byte, marked []bool, c colour) {
	p.use(c)
	p.add(`"`)
	p.quoted = true
	p.write(text, marked, c)
	p.quoted = false
	p.use(c)
	p.add(`"`)
}

// write gives the bytes that are marked the colour of a match. There may be fewer or more flags than bytes.
func (p *pen) write(text []byte, marked []bool, c colour) {
	for len(text) > 0 {
		n, runColour := len(text), c
		if len(marked) > 0 {
			marked = marked[:min(len(marked), n)]
			n = endOfRun(text, marked)
			if marked[0] {
				runColour = colour(p.matchColour)
			}
			marked = marked[min(n, len(marked)):]
		}
		p.use(runColour)
		p.escape(text[:n])
		text = text[n:]
	}
}

// endOfRun returns the index of the first character that is not marked as the first is.
func endOfRun(text []byte, marked []bool) int {
	end := slices.Index(marked, !marked[0])
	if end < 0 {
		end = len(marked)
	}
	for end < len(text) && !utf8.RuneStart(text[end]) {
		end++
	}
	return end
}

func (p *pen) escape(text []byte) {
	buffer := p.page.Buffer
	if len(text) <= fields.PieceSize && isPrintable(text, ' ') && (!p.quoted || vector.NextOf(text, 0, '"', '\\', '"') == len(text)) {
		*buffer = append(*buffer, text...)
		p.page.RowGrew()
		return
	}
	for len(text) > 0 {
		n := 0
		for n < min(len(text), fields.PieceSize) && text[n] >= ' ' && text[n] < 0x7f && text[n] != '"' && text[n] != '\\' {
			n++
		}
		*buffer = append(*buffer, text[:n]...)
		if n < len(text) {
			n += p.escapeChar(text[n:])
		}
		text = text[n:]
		p.page.RowGrew()
	}
}

// escapeChar writes the first character of a text, and returns its size.
func (p *pen) escapeChar(text []byte) (size int) {
	const digits = "0123456789abcdef"
	buffer := p.page.Buffer
	r, size := utf8.DecodeRune(text)
	switch {
	case p.quoted && (r == '"' || r == '\\'):
		*buffer = append(*buffer, '\\', text[0])
	case r == '\t' || !unicode.IsControl(r) && (r != utf8.RuneError || size > 1):
		*buffer = append(*buffer, text[:size]...)
	default:
		for _, c := range text[:size] {
			*buffer = append(*buffer, '\\', 'x', digits[c>>4], digits[c&15])
		}
	}
	return size
}
