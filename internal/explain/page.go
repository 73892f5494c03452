// Package explain draws what --explain and --trace show: a search's plan, an
// algorithm's steps, and the counts of all four.
//
// In a grid each byte has a column and is spelled in ASCII, so that nothing
// depends on how wide a terminal takes a character to be. Elsewhere, text from
// outside is quoted or escaped.
package explain

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/fatih/color"
)

// A Page is where to draw. Its writer keeps any error for its owner to report, as
// a bufio.Writer does.
type Page struct {
	Out    io.Writer
	Width  int // in columns of the terminal
	Colour bool
}

// minWidth leaves room for a label and a few cells.
const minWidth = 32

func (p Page) width() int { return max(p.Width, minWidth) }

func (p Page) printf(format string, args ...any) { _, _ = fmt.Fprintf(p.Out, format, args...) }

// A cell is some ASCII in a grid. The zero cell is blank.
type cell struct {
	text   string
	colour color.Attribute // color.Reset for none
}

// A grid is the layout of rows that stand under each other.
type grid struct {
	Page
	label, cell int // the widths of a row's label and, with its gap, of a cell
}

// columns returns the number of cells that fit in a row.
func (g grid) columns() int { return max((g.width()-g.label)/g.cell, 1) }

func (g grid) row(label string, cells []cell) {
	line := fmt.Sprintf("%-*s", g.label, label)
	for _, c := range cells {
		text := c.text
		if g.Colour && c.colour != color.Reset {
			style := color.New(color.Bold, c.colour)
			style.EnableColor()
			text = style.Sprint(text)
		}
		line += text + strings.Repeat(" ", g.cell-len(c.text))
	}
	g.printf("%s\n", strings.TrimRight(line, " "))
}

// paragraph writes text beside a label, broken between words where it can be.
func (g grid) paragraph(label, text string) {
	g.wrap(label, text, func(line string) (end, next int) {
		if i := strings.LastIndexByte(line, ' '); i > 0 {
			return i, i + 1
		}
		return betweenCharacters(line)
	})
}

// quotation writes text in quotes beside a label, and loses no space where it breaks.
func (g grid) quotation(label string, text []byte) {
	g.wrap(label, fmt.Sprintf("%q", text), betweenCharacters)
}

// wrap writes text beside a label, in lines that fit the page. cut is given a line that
// is one byte too long, and says where to break it. Widths are counted in bytes, since
// no character is wider than its UTF-8 is long.
func (g grid) wrap(label, text string, cut func(line string) (end, next int)) {
	for room := g.width() - g.label; len(text) > room; label = "" {
		end, next := cut(text[:room+1])
		g.printf("%-*s%s\n", g.label, label, text[:end])
		text = text[next:]
	}
	g.printf("%-*s%s\n", g.label, label, text)
}

func betweenCharacters(line string) (end, next int) {
	end = len(line) - 1
	for !utf8.RuneStart(line[end]) {
		end--
	}
	return end, end
}

// byteWidth is the most that spell returns.
const byteWidth = 2

// spell returns a byte as itself if it is visible ASCII, and else as two characters.
func spell(c byte) string {
	switch {
	case c == ' ':
		return "sp"
	case c == '\t':
		return `\t`
	case c == '\n':
		return `\n`
	case c == '\r':
		return `\r`
	case c < ' ' || c > '~':
		return fmt.Sprintf("%02x", c)
	}
	return string(c)
}

func digits(n int) int { return len(fmt.Sprint(n)) }

// counted returns n with a noun that forms its plural with an s.
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
