package totals

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/table"
)

// A Screen is a terminal that a chart is drawn on.
type Screen = table.Screen

// A chart is a console on which rows are drawn with bars.
type chart struct {
	output.Console
	screen   *Screen
	palette  *output.Palette
	showsEnd bool // whether the last rows matter most, if not all fit
	drawn    int  // the rows of the last drawing, which the next replaces
}

// Report implements [output.Console].
func (c *chart) Report(m output.Message) {
	c.erase()
	c.Console.Report(m)
}

func (c *chart) erase() {
	if c.drawn > 0 {
		fmt.Fprintf(c.Console, "\r\x1b[%dA\x1b[J", c.drawn) // the console keeps its error
		c.drawn = 0
	}
}

func (c *chart) drawAll(rows rows) error {
	c.erase()
	return c.draw(rows, func(line []byte) error {
		_, err := c.Write(line)
		return err
	})
}

// redraw shows as many rows as fit the screen.
func (c *chart) redraw(rows rows) error {
	_, height := c.screen.Size()
	var lines [][]byte
	err := c.draw(rows, func(line []byte) error {
		switch {
		case len(lines) < height-1:
			lines = append(lines, bytes.Clone(line))
		case c.showsEnd && len(lines) > 0:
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

// draw goes through the rows twice: for the widths and the scale, and to print them.
func (c *chart) draw(rows rows, printLine func([]byte) error) error {
	columns, _ := c.screen.Size()
	b := bars{screen: c.screen, palette: c.palette}
	err := rows(func(r row) error {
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
	palette              *output.Palette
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
		line = b.palette.AppendAsNumber(append(line, "  "...), b.bar(r.count))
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
	label = strings.ReplaceAll(string(output.AppendEscaped(nil, string(value))), "\t", "  ")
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
