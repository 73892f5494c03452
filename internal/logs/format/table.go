package format

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// A Table says whether a log is a table with a header, and what parts its cells.
type Table uint8

// The kinds of table.
const (
	NoTable Table = iota
	CSV           // with whichever usual separator its header has most of
	TSV
)

// TableByName tells by the name of a file, which may have been rotated or compressed.
func TableByName(name string) Table {
	for {
		extension := path.Ext(name)
		switch strings.ToLower(extension) {
		case ".csv":
			return CSV
		case ".tsv":
			return TSV
		case ".gz", ".bz2", ".xz", ".zst", ".lz4", ".lz", ".z", ".br":
		default:
			if extension == "" || strings.Trim(extension[1:], "0123456789") != "" {
				return NoTable
			}
		}
		name = strings.TrimSuffix(name, extension)
	}
}

// maxTitleRows is how many rows may come above a table's header.
const maxTitleRows = 10

// A HeaderFinder finds the header of a table among its first rows. Exports often have a title above it.
type HeaderFinder struct {
	table     Table // NoTable once it is done
	paths     *fields.Paths
	separator byte // if a row has named it
	rows      int
	found     *Header
}

// NewHeaderFinder takes the options that have the wanted fields, which are a sure sign of the header.
func NewHeaderFinder(table Table, opts *Options) HeaderFinder {
	return HeaderFinder{table: table, paths: &opts.Paths}
}

// Looking reports whether a later row may still be the header.
func (f *HeaderFinder) Looking() bool { return f.table != NoTable }

// Take returns the header that is in force from a line on. It is nil if the log is no table after all.
func (f *HeaderFinder) Take(line []byte) *Header {
	line = bytes.TrimSuffix(line, []byte{'\r'})
	row := bytes.TrimPrefix(line, []byte("\ufeff"))
	if f.found == nil && ascii.HasPrefix(row, `{"`) {
		f.table = NoTable
		return nil
	}
	if named, ok := bytes.CutPrefix(bytes.Trim(row, `"`), []byte("sep=")); ok && len(named) == 1 { // as Excel reads it
		f.separator = named[0]
		row = nil
	}
	h := &Header{line: bytes.Clone(line), separator: f.separatorOf(row)}
	wanted, filled, figures := f.readNames(h, bytes.Clone(row))
	h.provisional = filled < 2 && !wanted
	switch {
	case f.found == nil, f.found.provisional && (!h.provisional || filled == 0):
		f.found = h
	case wanted && !figures && len(h.columns) >= len(f.found.columns):
		f.found = h
	}
	if filled > 0 {
		f.rows++
	}
	if f.found == h && wanted || f.rows > maxTitleRows {
		f.table = NoTable
	}
	return f.found
}

// readNames gives a header the cells of a row as its columns. It tells whether one is a wanted field, how many
// are not empty, and whether one starts with a digit, as names seldom do.
func (f *HeaderFinder) readNames(h *Header, row []byte) (wanted bool, filled int, figures bool) {
	for i := 0; i <= len(row); {
		var v fields.Value
		v, i, _ = cutCell(row, i, h.separator)
		name := bytes.TrimSpace(v.AppendText(nil))
		h.columns = append(h.columns, newHeading(name))
		if len(name) > 0 {
			filled++
			wanted = wanted || f.paths.Wants(name)
			figures = figures || ascii.IsDigit(name[0])
		}
	}
	return wanted, filled, figures
}

func (f *HeaderFinder) separatorOf(row []byte) byte {
	if f.separator != 0 {
		return f.separator
	}
	var counts [256]int
	quoted := false
	for _, c := range row {
		quoted = quoted != (c == '"')
		if !quoted {
			counts[c]++
		}
	}
	if f.table == TSV && (counts['\t'] > 0 || counts[',']+counts[';'] == 0) {
		return '\t'
	}
	return slices.MaxFunc([]byte(",;\t|"), func(a, b byte) int { return counts[a] - counts[b] })
}

// Provisional reports whether a table has had no row that looks like a header.
func (h *Header) Provisional() bool { return h != nil && h.provisional }

// parseRow takes a row whose quoted cells may have line ends.
func (h *Header) parseRow(p *Parser, row []byte) {
	if h.Is(row) || h.provisional {
		p.NoEntry = true
		return
	}
	empty := true
	for column, i := 0, 0; i <= len(row); column++ {
		v, next, open := cutCell(row, i, h.separator)
		h.put(p, column, v)
		empty = empty && len(v.Raw()) == 0
		switch {
		case open:
			p.Fault = Broken
		case column >= len(h.columns) && len(v.Raw()) > 0:
			p.Fault = Misfit
		}
		i = next
	}
	if empty {
		p.NoEntry = true
		p.Fields.Clear()
	}
}

// cutCell returns the cell at an index, and the index of the next, which is past the row's end after the last.
// It also reports whether the row ends within the cell's quotes.
func cutCell(row []byte, i int, separator byte) (_ fields.Value, next int, open bool) {
	for i < len(row) && row[i] == ' ' {
		i++
	}
	if i == len(row) || row[i] != '"' {
		end := endOfCell(row, i, separator)
		return fields.Plain(fields.Bare, row[i:i+len(bytes.TrimRight(row[i:end], " "))]), end + 1, false
	}
	closing := closingCellQuote(row, i+1)
	end := endOfCell(row, closing, separator)
	if closing < len(row) && len(ascii.TrimBlanks(row[closing+1:end])) > 0 { // the quotes are only a part of its text
		return fields.Plain(fields.Bare, row[i:end]), end + 1, false
	}
	return fields.Cell(row[i+1 : closing]), end + 1, closing == len(row)
}

func endOfCell(row []byte, i int, separator byte) int {
	if size := bytes.IndexByte(row[i:], separator); size >= 0 {
		return i + size
	}
	return len(row)
}

// closingCellQuote returns the index of the first quote from an index on that is not doubled, or the row's length.
func closingCellQuote(row []byte, i int) int {
	for {
		i = endOfCell(row, i, '"')
		if ascii.At(row, i+1) != '"' {
			return i
		}
		i += 2
	}
}

// endsInQuotes reports whether a line of a table does, which may start within them.
func (h *Header) endsInQuotes(line []byte, startsInQuotes bool) (open bool) {
	if bytes.IndexByte(line, '"') < 0 || h.provisional {
		return startsInQuotes
	}
	i := 0
	if startsInQuotes {
		closing := closingCellQuote(line, 0)
		open = closing == len(line)
		i = endOfCell(line, closing, h.separator) + 1
	}
	for i <= len(line) {
		_, i, open = cutCell(line, i, h.separator)
	}
	return open
}
