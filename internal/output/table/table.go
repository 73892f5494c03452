// Package table puts out the rows of a report in one of three forms: parted by tabs for a pipe, as an
// object of JSON each, or drawn for a terminal with a header, aligned columns, units and bars.
package table

import (
	"strconv"
	"time"

	"github.com/sgrep/sgrep/internal/logs/quantity"
)

// A Table is the result of a report.
type Table struct {
	Columns []Column

	// Rows yields all rows each time that it is called, until yield fails. A row is valid until the next.
	Rows func(yield func(Row) error) error

	Headless bool // whether a terminal gets no header
	ShowsEnd bool // whether the last rows matter most, if not all fit the screen
}

// A Column describes the cells at one place of each row.
type Column struct {
	Name string // in the header, and in JSON

	// Numbers aligns the cells to the right, and keeps them whole on a narrow screen.
	Numbers bool

	// Bar shows their amounts as bars at the end of the rows. Only one column may have it.
	Bar bool

	// Verbatim gives a pipe the text as it is. Otherwise tabs, line ends and backslashes are escaped.
	Verbatim bool

	// Layout is how a terminal shows times. The default is [time.DateTime].
	Layout string
}

// A Row has a cell for each column, or else a note.
type Row struct {
	Cells []Cell
	Note  string // a line that only a terminal gets
}

// A Kind is a type of cell.
type Kind uint8

// The kinds.
const (
	Missing Kind = iota // empty, and null in JSON
	Text
	Bare    // text that JSON takes without quotes, if it is a valid value there
	Number  // whose text is decimal digits
	Instant // a time
)

// A Unit tells a terminal what an amount is.
type Unit uint8

// The units.
const (
	Plain Unit = iota
	Seconds
	Bytes
	Share // of one
)

// A Cell is one value.
type Cell struct {
	Kind Kind
	Text []byte

	// A number also has these, which only a terminal uses.
	Amount float64
	Unit   Unit

	Time time.Time // of an instant
}

// TextCell returns the cell for a text, which it does not copy.
func TextCell(text []byte) Cell { return Cell{Kind: Text, Text: text} }

// CountCell returns the cell for a whole number. Its digits overwrite the buffer.
func CountCell(buffer []byte, n int64) Cell {
	return Cell{Kind: Number, Text: strconv.AppendInt(buffer[:0], n, 10), Amount: float64(n)}
}

// QuantityCell returns the cell for a number, a size, or a duration in some unit. Its digits overwrite the buffer.
func QuantityCell(buffer []byte, q quantity.Quantity, timeUnit time.Duration) Cell {
	cell := Cell{Kind: Number, Text: q.Amount.Append(buffer[:0]), Amount: q.Amount.Float()}
	switch q.Kind &^ quantity.Plain {
	case quantity.Size:
		cell.Unit = Bytes
	case quantity.Duration:
		cell.Unit = Seconds
		cell.Amount *= timeUnit.Seconds()
	default: // a plain number, or one of several kinds
	}
	return cell
}
