package output

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/width"
)

// A Screen is a terminal that a chart is drawn on.
type Screen struct {
	// Size returns its columns and rows, which may change.
	Size func() (width, height int)

	// ASCII tells that it may not show other characters.
	ASCII bool
}

// A Chart is a console that prints totals when the search ends: as a table, or at a terminal
// with bars. There it can also draw them meanwhile.
type Chart struct {
	Console
	Totals *Totals
	Top    int64   // how many values are printed, unless the totals are a histogram
	Screen *Screen // nil for a table
	Format *Format

	drawn int // the rows of the last drawing, which the next replaces
}

// Report implements [Console].
func (c *Chart) Report(m Message) {
	c.erase()
	c.Console.Report(m)
}

func (c *Chart) erase() {
	if c.drawn > 0 {
		fmt.Fprintf(c.Console, "\r\x1b[%dA\x1b[J", c.drawn) // the console keeps its error
		c.drawn = 0
	}
}

// Finish prints all rows.
func (c *Chart) Finish() error {
	if c.Screen == nil {
		return c.printTable()
	}
	c.erase()
	return c.draw(func(line []byte) error {
		_, err := c.Write(line)
		return err
	})
}

// Redraw shows as many rows as fit the screen: the first values, or the last steps.
func (c *Chart) Redraw() error {
	_, height := c.Screen.Size()
	var lines [][]byte
	err := c.draw(func(line []byte) error {
		switch {
		case len(lines) < height-1:
			lines = append(lines, bytes.Clone(line))
		case c.Totals.Histogram != nil && len(lines) > 0:
			lines = append(lines[1:], bytes.Clone(line))
		}
		return nil
	})
	if err != nil {
		return err
	}
	c.erase()
	c.drawn = len(lines)
	_, _ = c.Write(bytes.Join(lines, nil)) // Flush tells of a failure
	return c.Flush()
}

func (c *Chart) printTable() error {
	var line []byte
	write := func(r row) error {
		if c.Totals.Histogram != nil {
			line = strconv.AppendInt(append(append(line[:0], r.label...), '\t'), r.count, 10)
		} else {
			line = append(append(strconv.AppendInt(line[:0], r.count, 10), '\t'), r.label...)
		}
		_, err := c.Write(append(line, c.Format.Terminator))
		return err
	}
	if h := c.Totals.Histogram; h != nil {
		return (&stepRows{Histogram: *h, layout: time.RFC3339, maxGap: -1, yield: write}).of(c.Totals)
	}
	return c.Totals.topRows(c.Top, write)
}

// rows returns a function that yields the rows of a drawing.
func (c *Chart) rows(height int) (func(yield func(row) error) error, error) {
	if c.Totals.Histogram == nil {
		return func(yield func(row) error) error { return c.Totals.topRows(c.Top, yield) }, nil
	}
	h := *c.Totals.Histogram
	if h.Step == 0 {
		span, err := c.Totals.span()
		if err != nil {
			return nil, err
		}
		h.Step = pickStep(span, max(height-2, 8))
	}
	layout := time.DateTime
	switch {
	case h.Step%day == 0:
		layout = time.DateOnly
	case h.Step%time.Minute == 0:
		layout = "2006-01-02 15:04"
	}
	return func(yield func(row) error) error {
		return (&stepRows{Histogram: h, layout: layout, maxGap: int64(height), yield: yield}).of(c.Totals)
	}, nil
}

// draw goes through the rows twice: for the widths and the scale, and to print them.
func (c *Chart) draw(printLine func([]byte) error) error {
	columns, height := c.Screen.Size()
	rows, err := c.rows(height)
	if err != nil {
		return err
	}
	b := bars{screen: c.Screen, style: &c.Format.Palette.number}
	err = rows(func(r row) error {
		_, used := fitLabel(r.label, columns*3/5)
		b.labels = max(b.labels, used)
		b.most = max(b.most, r.count)
		return nil
	})
	if err != nil {
		return err
	}
	b.digits = len(strconv.FormatInt(b.most, 10))
	b.room = columns - b.labels - b.digits - len("    ") - 1
	return rows(func(r row) error { return printLine(b.line(r)) })
}

// bars is the layout of a drawing. A row is a label, a count and a bar.
type bars struct {
	screen               *Screen
	style                *style
	labels, digits, room int // widths
	most                 int64
}

func (b *bars) line(r row) []byte {
	if r.gap > 0 {
		return fmt.Appendf(nil, "  ... %d empty steps\n", r.gap)
	}
	label, used := fitLabel(r.label, b.labels)
	line := fmt.Appendf(nil, "%s%*s  %*d", label, b.labels-used, "", b.digits, r.count)
	if r.count > 0 && b.room > 0 {
		line = b.style.wrap(append(line, "  "...), b.bar(r.count))
	}
	return append(line, '\n')
}

// bar shows at least a sliver of any count.
func (b *bars) bar(count int64) string {
	eighths := max(int(8*float64(b.room)*float64(count)/float64(b.most)), 1)
	if b.screen.ASCII {
		return strings.Repeat("#", max(eighths/8, 1))
	}
	return strings.Repeat("█", eighths/8) + []string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}

// fitLabel returns a value as a terminal can show it in so many columns, and how many it takes.
func fitLabel(value []byte, columns int) (label string, used int) {
	const ellipsis = "..."
	value = value[:min(len(value), 8*columns+8)]
	label = strings.ReplaceAll(string(AppendEscaped(nil, string(value))), "\t", "  ")
	cut, usedAtCut := 0, 0
	for i, r := range label {
		if used <= columns-len(ellipsis) {
			cut = i
			usedAtCut = used
		}
		used += columnsOf(r)
		if used > columns {
			return label[:cut] + ellipsis, usedAtCut + len(ellipsis)
		}
	}
	return label, used
}

func columnsOf(r rune) int {
	switch kind := width.LookupRune(r).Kind(); {
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
		return 2
	}
	return 1
}
