package templates

import (
	"bytes"
	"strconv"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/table"
)

// An exampleColumn shows a part of each template's first line.
type exampleColumn struct {
	table.Column
	kind       table.Kind
	appendText func(e *Example, text []byte) []byte
}

// exampleColumns returns those after the template. A terminal has no room for the line, and gets only where that is.
func (c *collector) exampleColumns() (columns []exampleColumn) {
	named, numbered := c.census.named, c.format.Numbers
	add := func(wanted bool, name string, kind table.Kind, appendText func(*Example, []byte) []byte) {
		if wanted {
			columns = append(columns, exampleColumn{table.Column{Name: name, Verbatim: true}, kind, appendText})
		}
	}
	switch {
	case c.report.Screen != nil:
		add(named || numbered, "first at", table.Text, func(e *Example, text []byte) []byte {
			return bytes.TrimSuffix(e.appendPrefix(text), []byte{':'})
		})
	case c.format.Syntax == output.Text:
		add(true, "first", table.Text, func(e *Example, text []byte) []byte { return append(e.appendPrefix(text), e.Line...) })
	default:
		add(true, "first", table.Text, func(e *Example, text []byte) []byte { return append(text, e.Line...) })
		add(named, "@file", table.Text, func(e *Example, text []byte) []byte { return append(text, e.Input...) })
		add(numbered, "@line", table.Number, func(e *Example, text []byte) []byte { return strconv.AppendInt(text, e.Number, 10) })
	}
	return columns
}

func newTable(r *ranking, further []exampleColumn) *table.Table {
	columns := []table.Column{{Name: "count", Numbers: true}, {Name: "template", Verbatim: true}}
	first := len(columns)
	for _, column := range further {
		columns = append(columns, column.Column)
	}
	cells := make([]table.Cell, len(columns))
	rows := func(yield func(table.Row) error) error {
		return r.each(func(t *Template) error {
			cells[0] = table.CountCell(cells[0].Text, t.Count)
			cells[1] = table.TextCell(t.Text)
			for i, column := range further {
				cell := &cells[first+i]
				*cell = table.Cell{Kind: column.kind, Text: column.appendText(&t.First, cell.Text[:0])}
			}
			return yield(table.Row{Cells: cells})
		})
	}
	return &table.Table{Columns: columns, Rows: rows}
}
