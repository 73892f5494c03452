package table

import (
	"bytes"
	"fmt"
	"io"

	"github.com/sgrep/sgrep/internal/output"
)

// A line of a drawing that is too wide for the screen must not wrap, or it could not be erased.
const (
	noWrap = "\x1b[?7l"
	wrap   = "\x1b[?7h"
)

// eraseBelow erases the cursor's line, and then the rest of the screen from the next line on. If a screen is
// erased from its first line, tmux adds all of it to its history.
const eraseBelow = "\x1b[K\x1b[B\x1b[J\x1b[A"

// A Screen is a terminal that tables are drawn on.
type Screen struct {
	// Size returns its columns and rows, which may change.
	Size func() (width, height int)

	// ASCII tells that it may not show other characters.
	ASCII bool
}

// Rows returns how many rows of a table can be redrawn. The header, the cursor and the command above take a line each.
func (s *Screen) Rows() int {
	_, height := s.Size()
	return max(height-3, 1)
}

// A Printer is a console that also takes tables. A collector embeds it, so that messages do not
// get into a drawing.
type Printer struct {
	output.Console
	screen *Screen
	format *output.Format
	drawn  []byte // the last drawing, which the next replaces
}

// NewPrinter returns a printer that draws on a screen. If that is nil, it prints rows in the format's syntax.
func NewPrinter(console output.Console, screen *Screen, format *output.Format) *Printer {
	return &Printer{Console: console, screen: screen, format: format}
}

// Report implements [output.Console].
func (p *Printer) Report(m output.Message) {
	p.Erase()
	p.Console.Report(m)
}

// Erase takes away what Redraw has shown.
func (p *Printer) Erase() {
	if len(p.drawn) > 0 {
		fmt.Fprintf(p.Console, "\r\x1b[%dA%s", bytes.Count(p.drawn, []byte{'\n'}), eraseBelow) // the console keeps its error
		p.drawn = nil
	}
}

// Print puts out a whole table, in place of any that Redraw has shown.
func (p *Printer) Print(t *Table) error {
	switch {
	case p.screen != nil:
		return p.draw(t)
	case p.format.Syntax == output.JSONRows:
		return p.writeRows(t, newObjects(t.Columns).append)
	default:
		return p.writeRows(t, tabSeparated{columns: t.Columns, terminator: p.format.Terminator}.append)
	}
}

func (p *Printer) writeRows(t *Table, appendRow func([]byte, []Cell) []byte) error {
	var line []byte
	return t.Rows(func(r Row) error {
		if r.Note != "" {
			return nil
		}
		line = appendRow(line[:0], r.Cells)
		_, err := p.Write(line)
		return err
	})
}

// layouts returns one for a table that fits the screen, one for each part of a wider table, and none if it has no rows.
func (p *Printer) layouts(t *Table) ([]*layout, error) {
	columns, _ := p.screen.Size()
	whole, err := newLayout(t, columns, p.screen.ASCII, &p.format.Palette)
	if err != nil || whole.rows == 0 {
		return nil, err
	}
	parts := whole.parts()
	if len(parts) < 2 {
		return []*layout{whole}, nil
	}
	layouts := make([]*layout, len(parts))
	for i, part := range parts {
		layouts[i], err = newLayout(part, columns, p.screen.ASCII, &p.format.Palette)
		if err != nil {
			return nil, err
		}
	}
	return layouts, nil
}

// draw goes through the rows for the layouts, and again to print them.
func (p *Printer) draw(t *Table) error {
	layouts, err := p.layouts(t)
	p.Erase()
	if err != nil {
		return err
	}
	return write(p, layouts)
}

// write puts an empty line between the parts of a table.
func write(w io.Writer, layouts []*layout) error {
	var line []byte
	for i, l := range layouts {
		if i > 0 {
			line = append(line, '\n')
		}
		line = l.appendHeader(line)
		err := l.table.Rows(func(r Row) error {
			_, err := w.Write(l.appendRow(line, r))
			line = line[:0]
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Redraw shows as many rows as fit the screen, in place of those that it showed before.
func (p *Printer) Redraw(t *Table) error {
	drawing, err := p.drawing(t)
	if err != nil || len(drawing) == 0 {
		return err
	}
	if bytes.Equal(drawing, p.drawn) {
		return nil
	}
	_, _ = io.WriteString(p.Console, noWrap) // Flush tells of a failure
	p.Erase()
	p.drawn = drawing
	_, _ = p.Write(append(drawing, wrap...))
	return p.Flush()
}

// drawing returns the lines for as many rows as fit the screen.
func (p *Printer) drawing(t *Table) ([]byte, error) {
	rows := p.screen.Rows()
	layouts, err := p.excerptLayouts(t, rows)
	if parts := len(layouts); parts > 1 {
		const beside = 2 // each part after the first has an empty line and a header
		layouts, err = p.excerptLayouts(t, max((rows+beside)/parts-beside, 1))
		layouts = layouts[:min(len(layouts), parts, (rows+beside)/(1+beside))]
	}
	if err != nil {
		return nil, err
	}
	var drawing bytes.Buffer
	err = write(&drawing, layouts)
	return drawing.Bytes(), err
}

func (p *Printer) excerptLayouts(t *Table, rows int) ([]*layout, error) {
	shown, err := t.excerpt(rows)
	if err != nil {
		return nil, err
	}
	return p.layouts(shown)
}
