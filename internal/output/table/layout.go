package table

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/output"
)

const (
	gap       = "  " // between columns
	leastText = 8    // the columns that a text keeps on any screen
	leastBar  = 4    // with less room, there are no bars

	// maxCompared is the number of rows, from the first, whose shortened texts are kept from looking alike.
	maxCompared = 500
)

// A layout is how a table is drawn on a screen of some width.
type layout struct {
	table   *Table
	places  []place
	rows    int
	palette *output.Palette

	room      int  // in a line
	overflows bool // whether the columns need more than that

	ascii   bool
	barRoom int
	most    float64 // the amount of the longest bar
}

// A place is what a layout knows of a column.
type place struct {
	width     int
	whole     int               // the width at which nothing is shortened
	least     int               // that the width may shrink to
	texts     []string          // of the rows that are compared
	shortened map[string]string // for those of them that do not fit
}

func newLayout(t *Table, screenWidth int, ascii bool, palette *output.Palette) (*layout, error) {
	l := &layout{table: t, places: make([]place, len(t.Columns)), palette: palette, ascii: ascii}
	if err := t.Rows(l.measure); err != nil {
		return nil, err
	}
	for i := range l.places {
		p := &l.places[i]
		if !t.Headless {
			p.width = max(p.width, widthOf(l.heading(i)))
		}
		p.whole = p.width
		p.least = max(p.least, min(p.width, leastText))
	}
	l.room = screenWidth - 1 // some terminals wrap after the last column
	l.fit(l.room)
	for i := range l.places {
		p := &l.places[i]
		p.shortened = shortenApart(p.texts, p.width)
	}
	return l, nil
}

func (l *layout) heading(column int) string {
	return l.spelled(shownText([]byte(l.table.Columns[column].Name)))
}

func (l *layout) text(cell *Cell, column *Column) string { return l.spelled(cell.shown(column)) }

// spelled writes a byte that is not UTF-8 as \xHH if the terminal expects UTF-8. It would show all such bytes alike, or not at all.
func (l *layout) spelled(text string) string {
	if l.ascii || utf8.ValidString(text) {
		return text
	}
	var spelled []byte
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			spelled = fmt.Appendf(spelled, `\x%02x`, text[0])
		} else {
			spelled = append(spelled, text[:size]...)
		}
		text = text[size:]
	}
	return string(spelled)
}

func (l *layout) measure(r Row) error {
	l.rows++
	for i := range r.Cells {
		cell, column, p := &r.Cells[i], &l.table.Columns[i], &l.places[i]
		text := l.text(cell, column)
		width := widthOf(text)
		p.width = max(p.width, width)
		if column.Numbers || cell.Kind == Instant {
			p.least = max(p.least, width)
		} else if l.rows <= maxCompared {
			p.texts = append(p.texts, text)
		}
		if column.Bar {
			l.most = max(l.most, math.Abs(cell.Amount))
		}
	}
	return nil
}

// fit narrows the widest columns until all fit. Bars get what is left, which is an eighth of the screen if texts can spare that.
func (l *layout) fit(room int) {
	left := room + len(gap)
	for _, p := range l.places {
		left -= p.width + len(gap)
	}
	wanted := 0
	if l.most > 0 {
		wanted = len(gap) + room/8
	}
	for ; left < wanted; left++ {
		i := l.widest()
		if i < 0 || left >= 0 && (l.places[i].width <= room/3 || l.table.Columns[i].Numbers) {
			break
		}
		l.places[i].width--
	}
	l.overflows = left < 0
	l.barRoom = left - len(gap)
}

// widest returns the index of the widest column that can shrink, or -1.
func (l *layout) widest() int {
	widest := -1
	for i, p := range l.places {
		if p.width > p.least && (widest < 0 || p.width >= l.places[widest].width) {
			widest = i
		}
	}
	return widest
}

func (l *layout) appendHeader(line []byte) []byte {
	if l.table.Headless {
		return line
	}
	for i := range l.places {
		heading, width := l.heading(i), l.places[i].width
		if widthOf(heading) > width {
			heading = head(heading, width-len(ellipsis)) + ellipsis
		}
		line = l.appendCell(line, i, heading)
	}
	return endLine(line)
}

func (l *layout) appendRow(line []byte, r Row) []byte {
	line = append(line, r.Note...)
	var amount float64
	for i := range r.Cells {
		column := &l.table.Columns[i]
		line = l.appendCell(line, i, l.text(&r.Cells[i], column))
		if column.Bar {
			amount = r.Cells[i].Amount
		}
	}
	if amount > 0 && l.barRoom >= leastBar {
		line = l.palette.AppendAsNumber(append(line, gap...), l.bar(amount))
	}
	return endLine(line)
}

func (l *layout) appendCell(line []byte, column int, text string) []byte {
	p := &l.places[column]
	if column > 0 {
		line = append(line, gap...)
	}
	if short, ok := p.shortened[text]; ok {
		text = short
	} else {
		text = shorten(text, p.width, nil)
	}
	padding := strings.Repeat(" ", max(p.width-widthOf(text), 0))
	if l.table.Columns[column].Numbers {
		return append(line, padding+text...)
	}
	return append(line, text+padding...)
}

func endLine(line []byte) []byte {
	return append(bytes.TrimRight(line, " "), '\n')
}

// bar shows at least a sliver of any amount.
func (l *layout) bar(amount float64) string {
	share := 1.0
	if amount < l.most { // both may be infinite
		share = amount / l.most
	}
	eighths := max(int(8*float64(l.barRoom)*share), 1)
	if l.ascii {
		return strings.Repeat("#", max(eighths/8, 1))
	}
	return strings.Repeat("█", eighths/8) + []string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}
