package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// A Header is the line of a log that names the columns of the lines below it, as #Fields does in
// the W3C's extended format. It is immutable.
type Header struct {
	line    []byte
	columns [][]byte
}

const w3cFields = "#Fields:"

// ParseHeader returns nil if a line is no header.
func ParseHeader(line []byte) *Header {
	if !ascii.HasPrefix(line, w3cFields) {
		return nil
	}
	h := &Header{line: bytes.Clone(line)}
	for name := range bytes.FieldsSeq(h.line[len(w3cFields):]) {
		h.columns = append(h.columns, bytes.Trim(name, `"`))
	}
	return h
}

// Name implements [Format].
func (h *Header) Name() string { return "W3C extended log" }

// Parse implements [Format].
func (h *Header) Parse(p *Parser, line []byte) bool {
	if ascii.At(line, 0) == '#' {
		return true
	}
	i := 0
	for _, name := range h.columns {
		i += ascii.Count(line[i:], ascii.IsBlank)
		if i == len(line) {
			break
		}
		var v fields.Value
		v, i = fields.CutWord(line, i)
		p.Fields.Put(name, v)
	}
	return true
}

// NextChange returns the start of the first of some whole lines that is another header, or len(text).
func (h *Header) NextChange(text []byte, terminator byte) int {
	for start := 0; ; {
		next := bytes.Index(text[start:], []byte(w3cFields))
		if next < 0 {
			return len(text)
		}
		start += next
		end := start + bytes.IndexByte(text[start:], terminator)
		if (start == 0 || text[start-1] == terminator) && !h.Is(text[start:end]) {
			return start
		}
		start = end
	}
}

// Is reports whether a line is this header. A nil header is no line.
func (h *Header) Is(line []byte) bool { return h != nil && bytes.Equal(line, h.line) }
