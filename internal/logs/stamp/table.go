package stamp

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

const (
	// The header of a table is among its first maxTitleLines lines.
	maxTitleLines = 8

	maxColumnName = 64
)

// A table is what the header of CSV or TSV says about the column that has the times. It is zero for other logs.
type table struct {
	separator byte
	column    int // from 0
	name      []byte
}

// readHeader returns the zero table unless a line has only names, of which one is that of a time.
func readHeader(line []byte) table {
	if ascii.HasAnyPrefix(line, "{", "[", " ") {
		return table{}
	}
	for _, separator := range []byte("\t;,") {
		if t := findTimeColumn(line, separator); t.name != nil {
			return t
		}
	}
	return table{}
}

// findTimeColumn takes the name that ranks best. One that only hints at a time must be the only such.
func findTimeColumn(header []byte, separator byte) (t table) {
	names := bytes.Split(header, []byte{separator})
	best, hints := otherName, 0
	for i, name := range names {
		name = bytes.Trim(name, "\" \r\n")
		names[i] = name
		if len(name) > maxColumnName || bytes.ContainsAny(name, `="`) {
			return table{}
		}
		r := rankOfName(name)
		if r < otherName {
			hints++
		}
		if r < best && !isOtherTime(name) {
			best = r
			t = table{separator: separator, column: i, name: bytes.Clone(name)}
		}
	}
	if len(names) < 2 || best > likelyName && hints > 1 {
		return table{}
	}
	if t.column > 0 && bytes.EqualFold(t.name, []byte("time")) && bytes.EqualFold(names[t.column-1], []byte("date")) {
		t.column-- // and the two are read as one
	}
	return t
}

// cell returns a row from the column of the times on. It fails if the row has fewer cells, and then
// reports whether the row goes on: in the next line, or past what is looked at.
func (t *table) cell(row []byte) (_ []byte, ok, goesOn bool) {
	column, quoted := 0, false
	for i, c := range row {
		switch {
		case column == t.column:
			return trimQuote(bytes.TrimLeft(row[i:], " ")), true, false
		case c == '"' && (quoted || i == 0 || row[i-1] == t.separator || row[i-1] == '"'):
			quoted = !quoted
		case c == t.separator && !quoted:
			column++
		}
	}
	return nil, false, quoted || len(row) == MaxReach
}

// read reads the time of a row. If it fails, the line may still have a timestamp as any other line does.
func (t *table) read(f *finder, row []byte, m *match) bool {
	cell, ok, goesOn := t.cell(row[:min(len(row), MaxReach)])
	var found match
	if !ok || !f.readValue(cell, &found) || found.format == &timeAlone {
		m.misfit = goesOn || hasManyDigits(cell[:ascii.Count(cell, func(c byte) bool { return c != t.separator })])
		return false
	}
	*m = found
	m.inField(t.name, sureName, 1)
	m.preferred = false
	return true
}
