package table

import (
	"time"

	"github.com/sgrep/sgrep/internal/output"
)

// tabSeparated is the form of rows for a pipe.
type tabSeparated struct {
	columns    []Column
	terminator byte
}

func (t tabSeparated) append(line []byte, cells []Cell) []byte {
	for i := range cells {
		if i > 0 {
			line = append(line, '\t')
		}
		switch cell := &cells[i]; {
		case cell.Kind == Instant:
			line = cell.Time.AppendFormat(line, time.RFC3339Nano)
		case cell.Kind == Number, t.columns[i].Verbatim:
			line = append(line, cell.Text...)
		default:
			line = output.AppendTabSeparated(line, cell.Text, t.terminator)
		}
	}
	return append(line, t.terminator)
}

// objects is the form of rows in JSON. It has what goes before each value.
type objects [][]byte

func newObjects(columns []Column) objects {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	return output.JSONKeys(names)
}

func (keys objects) append(line []byte, cells []Cell) []byte {
	line = append(line, '{')
	for i := range cells {
		line = append(line, keys[i]...)
		switch cell := &cells[i]; cell.Kind {
		case Missing:
			line = append(line, "null"...)
		case Text:
			line = output.AppendJSONString(line, cell.Text)
		case Bare:
			line = output.AppendJSONValue(line, cell.Text)
		case Number:
			line = append(line, cell.Text...)
		case Instant:
			line = append(cell.Time.AppendFormat(append(line, '"'), time.RFC3339Nano), '"')
		}
	}
	return append(line, "}\n"...)
}
