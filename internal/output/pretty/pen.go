package pretty

import (
	"encoding/binary"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/output"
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
	if !p.quoted && len(text) <= fields.PieceSize && isPrintable(text, ' ') {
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

// isPrintable reports whether all bytes are from the lowest to the tilde.
func isPrintable(text []byte, lowest byte) bool {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	if len(text) < 8 {
		for _, c := range text {
			if c < lowest || c > '~' {
				return false
			}
		}
		return true
	}
	below := ones * uint64(lowest)
	word := binary.LittleEndian.Uint64(text[len(text)-8:])
	others := (word - below) | (word + ones) | word
	for ; len(text) > 8; text = text[8:] {
		word := binary.LittleEndian.Uint64(text)
		others |= (word - below) | (word + ones) | word
	}
	return others&highs == 0
}
