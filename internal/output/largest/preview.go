package largest

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/quantity"
	"github.com/sgrep/sgrep/internal/output/table"
)

// preview returns the value and the first line of each of the largest entries so far, without its colours.
// The value has a column of its own, as a narrow screen shows only the ends of a line.
func (c *collector) preview() *table.Table {
	kinds := quantity.Kind(c.kinds.Load())
	rows := func(yield func(table.Row) error) error {
		var shown []byte // the key of the last entry that was
		return c.ranking.each(func(key, text []byte) error {
			if len(text) == 0 || bytes.Equal(key, shown) {
				return nil
			}
			shown = append(shown[:0], key...)
			line, _, _ := bytes.Cut(text, []byte{'\n'})
			line = withoutSequences(bytes.TrimRight(line, "\r"))
			value := table.QuantityCell(nil, quantity.Quantity{Amount: valueOfKey(key), Kind: kinds}, c.reader.TimeUnit)
			return yield(table.Row{Cells: []table.Cell{value, table.TextCell(line)}})
		})
	}
	return &table.Table{Columns: []table.Column{{Numbers: true}, {}}, Rows: rows, Headless: true}
}

// withoutSequences takes out those for colours and links.
func withoutSequences(line []byte) (plain []byte) {
	for {
		before, sequence, found := bytes.Cut(line, []byte{'\x1b'})
		plain = append(plain, before...)
		switch {
		case !found:
			return plain
		case ascii.At(sequence, 0) == ']':
			_, line, _ = bytes.Cut(sequence, []byte("\x1b\\"))
		default:
			parameters := ascii.Count(sequence, func(c byte) bool { return !ascii.IsLetter(c) })
			line = sequence[min(parameters+1, len(sequence)):]
		}
	}
}
